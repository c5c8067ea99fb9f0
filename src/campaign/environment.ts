import { createRequire } from "node:module";
import { arch, availableParallelism, cpus, hostname, release, totalmem, type } from "node:os";
import { join } from "node:path";
import { BACK_END_NAMES, isAsl } from "../milp/options.js";
import { loadBackEnd } from "../node/back-ends.js";
import { readManifest } from "../node/package-path.js";
import { flagValues } from "./flags.js";
import type { Method, RunRecord } from "./record.js";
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

/** By the name that `--solver` gives it. A missing solver is the run's to report. */
export async function installedSolverVersion({
  flags,
  command,
}: Method): Promise<Record<string, string>> {
  const given = flagValues(flags, "--solver").at(-1) ?? "";
  const name = isAsl(given) ? given : BACK_END_NAMES.find((each) => each === given);
  if (command || !name || name === "highs" || name === "jslp") return {};
  const version = await loadBackEnd(name).then(
    (backEnd) => backEnd.version,
    () => undefined,
  );
  return version ? { [name]: version } : {};
}

export function describeEnvironment(
  solvers: Record<string, string> = {},
): Pick<RunRecord, "versions" | "machine"> {
  return {
    versions: {
      qlac: readManifest().version,
      node: process.versions.node,
      ...Object.fromEntries(EMBEDDED_SOLVERS.map((name) => [name, installedVersion(name)])),
      ...solvers,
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
