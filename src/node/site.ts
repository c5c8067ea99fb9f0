// The playground's files, written to a folder or served.
import { once } from "node:events";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fail } from "../syntax/diagnostic.js";
import { packagePath } from "./package-path.js";

const LOOPBACK = "127.0.0.1";
const OWN_PAGE = "<title>qlac playground</title>";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** The path of each file, by its name on the site. The package holds HiGHS only once. */
function siteFiles(): Map<string, string> {
  const folder = packagePath("dist", "playground");
  const files = new Map(readdirSync(folder).map((name) => [name, join(folder, name)]));
  return files.set("highs.wasm", packagePath("dist", "browser", "highs.wasm"));
}

/** Replaces an earlier copy of the site, but nobody else's files. */
export function writeSite(folder: string): void {
  const files = siteFiles();
  try {
    const page = join(folder, "index.html");
    const isEarlierCopy = existsSync(page) && readFileSync(page, "utf8").includes(OWN_PAGE);
    const clash =
      !isEarlierCopy && [...files.keys()].find((name) => existsSync(join(folder, name)));
    if (clash) throw new Error(`its ${clash} would be lost`);
    mkdirSync(folder, { recursive: true });
    for (const [name, path] of files) copyFileSync(path, join(folder, name));
  } catch (failure) {
    const message = `cannot write the site to ${folder}: ${(failure as Error).message}`;
    fail("cannot-write", message, undefined, "give -o a new or an empty folder");
  }
}

function respond(
  files: ReadonlyMap<string, Buffer>,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const name = request.url!.replace(/^\/|\?.*/g, "") || "index.html";
  const content = files.get(name);
  if (request.method !== "GET" && request.method !== "HEAD") {
    return void response.writeHead(405, { allow: "GET, HEAD" }).end();
  }
  if (!content) return void response.writeHead(404).end();
  const headers = {
    "content-type": TYPES[extname(name)],
    "content-length": content.length,
    "cache-control": "no-cache",
    "x-content-type-options": "nosniff",
  };
  response.writeHead(200, headers).end(content);
}

/** Tries each port in turn, where 0 is any free one. A request never reaches the disk. */
export async function serveSite(ports: readonly number[]): Promise<string> {
  const files = new Map([...siteFiles()].map(([name, path]) => [name, readFileSync(path)]));
  let reason = "";
  for (const port of ports) {
    const server = createServer((request, response) => respond(files, request, response));
    try {
      await once(server.listen(port, LOOPBACK), "listening");
      return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
    } catch (failure) {
      const { code, message } = failure as NodeJS.ErrnoException;
      reason = `port ${port}: ${code === "EADDRINUSE" ? "it is in use" : message}`;
    }
  }
  fail("cannot-listen", `cannot serve on ${reason}`, undefined, "give another with --port");
}
