import { presolve } from "../../src/dnf/presolve.js";
import type { BackEnd } from "../../src/milp/back-end.js";
import { compileMilp } from "../../src/milp/compile.js";
import { formulate } from "../../src/milp/formulate.js";
import { BACK_END_NAMES, type FormulationName } from "../../src/milp/options.js";
import { solveModel } from "../../src/solve/solve.js";
import { nodeHost } from "../../src/node/host.js";
import type { Diagnostic } from "../../src/syntax/diagnostic.js";
import { modelOf, programOf } from "../support/model.js";
import { lacks } from "../support/programs.js";

export const SOLVABLE_FORMULATIONS = ["bigm", "bigm-lp", "hull", "psplit"] as const;

const PROGRAMS = {
  highs: [],
  jslp: [],
  cbc: ["cbc"],
  glpk: ["glpsol"],
  scip: ["scip"],
  "highs-native": ["highs"],
  "asl:scip": ["scip"],
};
export const BACK_ENDS = [...BACK_END_NAMES, "asl:scip" as const].map((name) => ({
  name,
  isMissing: lacks(...PROGRAMS[name]),
}));

/** A formulation knows nothing of the back end, so not every pair needs a test. */
export function formulationsFor(solver): readonly FormulationName[] {
  if (solver === "highs") return SOLVABLE_FORMULATIONS;
  return solver === "scip" ? ["hull", "indicator"] : ["bigm"];
}

export const SETTINGS = {
  deadline: Infinity,
  tolerance: 1e-6,
  gap: 1e-6,
  absoluteGap: 1e-6,
  careful: false,
  threads: 1,
  options: {},
};

export function compile(text: string, options = {}) {
  return compileMilp(presolve(programOf(text)), options);
}

export async function formulated(text: string, formulation?: FormulationName) {
  return formulate(presolve(programOf(text)), { formulation });
}

/** The checked answer, by the named `solver` or by a back end of the test's own. */
export function solve(text: string, options = {}, backEnd?: BackEnd) {
  const host = backEnd ? { ...nodeHost, loadBackEnd: async () => backEnd } : nodeHost;
  return solveModel(modelOf(text), { target: "milp", ...options }, host);
}

export function codesOf({ diagnostics }: { diagnostics: readonly Diagnostic[] }): string[] {
  return diagnostics.map(({ code }) => code);
}
