import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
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

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/** Serves the files of a folder, and notes which of them are fetched. */
export async function serveFolder(
  folder: string,
): Promise<{ url: string; fetched: string[]; stop(): void }> {
  const fetched: string[] = [];
  const server = createServer((request, response) => {
    const name = request.url.slice(1);
    if (!readdirSync(folder).includes(name)) return response.writeHead(404).end();
    fetched.push(name);
    response.writeHead(200, { "content-type": TYPES[extname(name)] });
    return response.end(readFileSync(join(folder, name)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    fetched,
    stop: () => void server.close(),
  };
}
