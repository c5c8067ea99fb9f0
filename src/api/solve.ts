import { platformHost } from "#platform/host";
import { errorAnswer, toReported, toResult, withEarlier, type Answer } from "../solve/answer.js";
import { compareModel, toComparison, type Runs } from "../solve/compare.js";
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
import type { Model } from "./model.js";
import { loadedBy, loadedFrom, rememberResult, remoteModels, type Loaded } from "./loaded.js";
import { compareIn, solveIn } from "./worker/calls.js";

export interface Compiled {
  readonly text: string;
  readonly diagnostics: readonly ReportedDiagnostic[];
}

/** The model is built again, with exact constants. */
async function solveCertified(loaded: Loaded, options: SolveOptions): Promise<Answer> {
  const { model, diagnostics } = loaded.builder({ ...loaded.options, exact: true });
  if (!model) return errorAnswer(diagnostics.filter(({ severity }) => severity === "error"));
  const pieces: string[] = [];
  const writeCertificate = (text: string): void => void pieces.push(text);
  const answer = await solveModel(model, options, { ...platformHost, writeCertificate });
  return answer.stats.proof ? { ...answer, certificate: pieces.join("") } : answer;
}

/** Gives what `qlac solve --json` prints. A method that cannot apply gives the status `error`. */
export function solve<V = Values>(
  model: Model,
  options: SolveOptions & { readonly best: number },
): Promise<Result<V, Plan<V>>>;
export function solve<V = Values>(model: Model, options?: SolveOptions): Promise<Result<V>>;
export async function solve(model: Model, options: SolveOptions = {}): Promise<Result> {
  checkOptions(
    options,
    SOLVE_RULES,
    (chosen, spell) => solveConflict(chosen, spell) ?? idleSolveOption(chosen, spell),
  );
  const remote = remoteModels.get(model);
  if (remote) {
    const result = await solveIn(remote, options);
    remoteModels.set(result, remote);
    return result;
  }
  const given = loadedBy(model);
  const loaded = options.with?.length
    ? await reportingFaults(async () => loadedFrom(given, { with: options.with }))
    : given;
  const answer = await (options.certificate
    ? solveCertified(loaded, options)
    : solveModel(loaded.model, options, platformHost));
  const result = toResult(withEarlier(loaded.diagnostics, answer));
  rememberResult(result, loaded.model);
  return result;
}

/** Gives what `qlac compare --json` prints. */
export function compare(model: Model, options: CompareOptions = {}): Promise<Comparison> {
  return reportingFaults(async () => {
    checkOptions(options, COMPARE_RULES, compareConflict);
    const remote = remoteModels.get(model);
    if (remote) return compareIn(remote, options);
    const loaded = loadedBy(model);
    const comparisonOf = (runs: Runs): Comparison => toComparison(runs, loaded.diagnostics);
    const onRuns = (soFar: Runs): void => options.onRun?.(comparisonOf(soFar));
    return comparisonOf(await compareModel(loaded.model, options, platformHost, { onRuns }));
  });
}

/** Gives what `qlac compile` writes. Rejects with a `QlacError` if the target cannot state it. */
export function compile(model: Model, options: CompileOptions = {}): Promise<Compiled> {
  return reportingFaults(async () => {
    checkOptions(options, COMPILE_RULES, compileConflict);
    const remote = remoteModels.get(model);
    if (remote) return remote.call<Compiled>("compile", { options });
    const loaded = loadedBy(model);
    const { text, diagnostics } = await compileModel(loaded.model, options);
    return { text, diagnostics: [...loaded.diagnostics, ...diagnostics].map(toReported) };
  });
}
