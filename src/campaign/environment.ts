import { createRequire } from "node:module";
import { arch, availableParallelism, cpus, hostname, release, totalmem, type } from "node:os";
import { join } from "node:path";
import { readManifest } from "../node/package-path.js";
import type { RunRecord } from "./record.js";
import { readIfPresent } from "./store.js";

const EMBEDDED_SOLVERS = ["highs", "javascript-lp-solver"];

/** Read from the file, since a package need not export its package.json. */
function installedVersion(name: string): string {
  for (const folder of createRequire(import.meta.url).resolve.paths(name) ?? []) {
    const manifest = readIfPresent(join(folder, name, "package.json"));
    if (manifest) return JSON.parse(manifest).version;
  }
  return "missing";
}

export function describeEnvironment(): Pick<RunRecord, "versions" | "machine"> {
  return {
    versions: {
      qlac: readManifest().version,
      node: process.versions.node,
      ...Object.fromEntries(EMBEDDED_SOLVERS.map((name) => [name, installedVersion(name)])),
    },
    machine: {
      host: hostname(),
      processor: cpus()[0]?.model.trim() ?? "unknown",
      cores: availableParallelism(),
      megabytes: Math.round(totalmem() / 2 ** 20),
      system: `${type()} ${release()} ${arch()}`,
    },
  };
}
