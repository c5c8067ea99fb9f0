import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { MethodEntry } from "../../src/campaign/campaign-file.js";
import { hashOf } from "../../src/campaign/record.js";
import { packagePath } from "../../src/node/package-path.js";

/** With this as their revision, qlac's runs are made again after a change and the peers' are kept. */
function buildHash(): string {
  const folder = packagePath("dist");
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const scripts = files.filter((file) => file.endsWith(".js")).sort();
  return hashOf(scripts.map((file) => readFileSync(join(folder, file), "utf8")));
}

const revision = buildHash();

const qlac = (name: string, ...flags: string[]): MethodEntry => ({ name, flags, revision });

function backEnd(name: string, solver: string): MethodEntry {
  return { name, flags: ["--target", "milp", "--solver", solver, "--threads", "1"] };
}

function peer(name: string, script: string, ...flags: string[]): MethodEntry {
  return { name, flags, command: [process.execPath, packagePath("bench", "peers", script)] };
}

export const ONE_THREAD = qlac("qlac, 1 thread", "--threads", "1");
export const TWO_THREADS = qlac("qlac, 2 threads", "--threads", "2");
export const DEFAULTS = qlac("qlac, defaults");
export const SHORT_SEARCH = { ...qlac("qlac, 5 s"), timeLimit: 5 };
export const LONG_SEARCH = { ...qlac("qlac, 30 s"), timeLimit: 30 };

export const HIGHS = backEnd("HiGHS (Wasm)", "highs");
export const CBC = backEnd("CBC", "cbc");
export const SCIP = peer("SCIP (Wasm)", "scip-wasm.js");
export const HIGHS_PROGRAM = peer("HiGHS (native)", "milp-program.js", "--form", "highs");
export const SCIP_PROGRAM = peer("SCIP (native)", "milp-program.js", "--form", "scip");
export const Z3_REAL = peer("Z3, reals", "z3.js");
export const Z3_INTEGER = peer("Z3, integers", "z3.js", "--form", "integer");
export const CP_SAT_OR = peer("CP-SAT, or (Wasm)", "cp-sat-wasm.js", "--form", "or");
export const CP_SAT_GLOBAL = peer(
  "CP-SAT, no-overlap (Wasm)",
  "cp-sat-wasm.js",
  "--form",
  "no-overlap",
);
export const CP_SAT_PROGRAMS = ["or", "no-overlap"].map((form) =>
  peer(`CP-SAT, ${form} (native)`, "cp-sat-native.js", "--form", form),
);
export const PLAIN = peer("Plain search", "plain-search.js");

export const isQlac = (method: MethodEntry): boolean => method.revision !== undefined;

export const needsOrTools = (method: MethodEntry): boolean =>
  [SCIP, CP_SAT_OR, CP_SAT_GLOBAL, ...CP_SAT_PROGRAMS].includes(method);

const runs = (program: string, ...args: string[]): boolean => spawnSync(program, args).status === 0;
const hasOrTools = runs("python3", "-c", "import ortools");

/** The peers that the benchmark can do without, and whether each is here. */
const OPTIONAL_PEERS = new Map([
  [PLAIN, existsSync(packagePath("..", "shared", "plain-search.mjs"))],
  [HIGHS_PROGRAM, runs("highs", "--version")],
  [SCIP_PROGRAM, runs("scip", "--version")],
  ...CP_SAT_PROGRAMS.map((method) => [method, hasOrTools] as const),
]);

export const isAvailable = (method: MethodEntry): boolean => OPTIONAL_PEERS.get(method) ?? true;
