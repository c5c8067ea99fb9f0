import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

interface Manifest {
  readonly version: string;
  readonly dependencies: Readonly<Record<string, string>>;
}

let root: string | undefined;

/** This code runs from src/node/ in tests and from somewhere under dist/ when bundled. */
function findRoot(folder: string): string {
  if (existsSync(join(folder, "package.json"))) return folder;
  if (dirname(folder) === folder) throw new Error("qlac cannot find its own package.json");
  return findRoot(dirname(folder));
}

/** The absolute path of a file of this package, such as `packagePath("stdlib", "lcp.qla")`. */
export function packagePath(...parts: string[]): string {
  root ??= findRoot(dirname(fileURLToPath(import.meta.url)));
  return join(root, ...parts);
}

export function readManifest(): Manifest {
  return JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
}
