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
import type { Comparison, Plan, ReportedDiagnostic, Result, Values } from "../solve/result.js";
import { solveModel } from "../solve/solve.js";
import { checkOptions, reportingFaults } from "./arguments.js";
import type { Model } from "./load.js";
import { loadedBy, loadedFrom, rememberResult } from "./loaded.js";

export interface Compiled {
  readonly text: string;
  readonly diagnostics: readonly ReportedDiagnostic[];
}

/** Gives what `qlac solve --json` prints. A method that cannot apply gives the status `error`. */
export function solve<V = Values>(
  model: Model,
  options: SolveOptions & { readonly best: number },
): Promise<Result<V, Plan<V>>>;
export function solve<V = Values>(model: Model, options?: SolveOptions): Promise<Result<V>>;
export async function solve(model: Model, options: SolveOptions = {}): Promise<Result> {
  const given = loadedBy(model);
  checkOptions(
    options,
    SOLVE_RULES,
    (chosen, spell) => solveConflict(chosen, spell) ?? idleSolveOption(chosen, spell),
  );
  const loaded = options.with?.length
    ? await reportingFaults(async () => loadedFrom(given, { with: options.with }))
    : given;
  const answer = await solveModel(loaded.model, options, platformHost);
  const result = toResult(withEarlier(loaded.diagnostics, answer));
  rememberResult(result, loaded.model);
  return result;
}

/** Gives what `qlac compare --json` prints. */
export function compare(model: Model, options: CompareOptions = {}): Promise<Comparison> {
  return reportingFaults(async () => {
    const loaded = loadedBy(model);
    checkOptions(options, COMPARE_RULES, compareConflict);
    return toComparison(
      await compareModel(loaded.model, options, platformHost),
      loaded.diagnostics,
    );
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
