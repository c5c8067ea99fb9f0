import { platformHost } from "#platform/host";
import { toReported, toResult, withEarlier } from "../solve/answer.js";
import { compareModel, toComparison } from "../solve/compare.js";
import { compileModel } from "../solve/compile.js";
import {
  compareConflict,
  compileConflict,
  idleSolveOption,
  solveConflict,
} from "../solve/option-conflicts.js";
import { COMPARE_RULES, COMPILE_RULES, SOLVE_RULES } from "../solve/option-rules.js";
import type { CompareOptions, CompileOptions, SolveOptions } from "../solve/options.js";
import type { Comparison, ReportedDiagnostic, Result } from "../solve/result.js";
import { solveModel } from "../solve/solve.js";
import { checkOptions, reportingFaults } from "./arguments.js";
import type { Model } from "./load.js";
import { loadedBy } from "./loaded.js";

export interface Compiled {
  readonly text: string;
  readonly diagnostics: readonly ReportedDiagnostic[];
}

/** Gives what `qlac solve --json` prints. A method that cannot apply gives the status `error`. */
export async function solve(model: Model, options: SolveOptions = {}): Promise<Result> {
  const loaded = loadedBy(model);
  checkOptions(
    options,
    SOLVE_RULES,
    (given, spell) => solveConflict(given, spell) ?? idleSolveOption(given, spell),
  );
  const answer = await solveModel(loaded.model, options, platformHost);
  return toResult(withEarlier(loaded.diagnostics, answer));
}

/** Gives what `qlac compare --json` prints. */
export function compare(model: Model, options: CompareOptions = {}): Promise<Comparison> {
  return reportingFaults(async () => {
    const loaded = loadedBy(model);
    checkOptions(options, COMPARE_RULES, compareConflict);
    return toComparison(await compareModel(loaded.model, options, platformHost), loaded.diagnostics);
  });
}

/** Gives what `qlac compile` writes. Rejects with a `QlacError` if the target cannot state it. */
export function compile(model: Model, options: CompileOptions = {}): Promise<Compiled> {
  return reportingFaults(async () => {
    const loaded = loadedBy(model);
    checkOptions(options, COMPILE_RULES, compileConflict);
    const { text, diagnostics } = await compileModel(loaded.model, options);
    return { text, diagnostics: [...loaded.diagnostics, ...diagnostics].map(toReported) };
  });
}
