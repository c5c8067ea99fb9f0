import { spawn } from "node:child_process";
import { once } from "node:events";
import { chromium, type Browser } from "playwright-core";
import { findProgram } from "./programs.js";

/** Chromium's own calls home are no part of a page. */
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: findProgram("chromium"), args: QUIET });
}

/** Runs `qlac playground` of the given script on a free port. */
export async function servePlayground(qlac: string): Promise<{ url: string; stop(): void }> {
  const server = spawn(process.execPath, [qlac, "playground", "--port", "0"]);
  const [line] = await once(server.stdout, "data");
  return { url: String(line).trim(), stop: () => void server.kill() };
}
