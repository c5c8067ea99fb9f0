import { BACK_END_NAMES, FORMULATIONS } from "../milp/options.js";
import type { Model } from "../model/model.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { contradiction } from "./agreement.js";
import { toResult, withEarlier, type Answer } from "./answer.js";
import { DEFAULT_TOLERANCE, type CompareOptions, type SolveOptions } from "./options.js";
import { prepare, type Problem } from "./prepare.js";
import type { Comparison } from "./result.js";
import { solveProblem } from "./solve.js";
import type { Host } from "./target.js";

export interface Run {
  readonly method: string;
  readonly answer: Answer;
}

export interface Runs {
  readonly runs: readonly Run[];
  readonly disagreements: readonly string[];
}

/** A MILP can state a curve only approximately, so a comparison picks a fineness itself. */
const DEFAULT_SEGMENTS = 32;

/** Each method's name and options. All of them get the same tolerances and the same limit. */
function methodsFor({ program }: Problem, options: CompareOptions): Map<string, SolveOptions> {
  const { solvers = [BACK_END_NAMES[0]], formulations = [FORMULATIONS[0]], ...rest } = options;
  const { method, segments, ...shared } = rest;
  const native = { ...shared, method, segments: method === "polytope" ? segments : undefined };
  const methods = new Map<string, SolveOptions>([["native", native]]);
  const milp = {
    ...shared,
    segments: program.curves.length > 0 ? (segments ?? DEFAULT_SEGMENTS) : undefined,
  };
  for (const formulation of formulations) {
    for (const solver of solvers) {
      methods.set(`milp ${formulation} ${solver}`, { ...milp, formulation, solver });
    }
  }
  return methods;
}

function disagreementsAmong(runs: readonly Run[], model: Model, options: CompareOptions): string[] {
  const { tolerance = DEFAULT_TOLERANCE, gap = tolerance } = options;
  const accuracy = Math.max(tolerance, gap);
  return runs.flatMap((first, index) =>
    runs.slice(index + 1).flatMap((second) => {
      const reason = contradiction(first.answer, second.answer, model.objective?.sense, accuracy);
      return reason ? [`${first.method} and ${second.method} disagree: ${reason}`] : [];
    }),
  );
}

/** Runs the methods one after another, so that none slows another down. */
export async function compareModel(
  model: Model,
  options: CompareOptions,
  host: Host,
  onMethod?: (method: string) => void,
): Promise<Runs> {
  const problem = prepare(model);
  const runs: Run[] = [];
  for (const [method, chosen] of methodsFor(problem, options)) {
    onMethod?.(method);
    runs.push({ method, answer: await solveProblem(problem, chosen, host) });
    if (options.signal?.aborted) break;
  }
  return { runs, disagreements: disagreementsAmong(runs, model, options) };
}

export function toComparison(
  { runs, disagreements }: Runs,
  earlier: readonly Diagnostic[],
): Comparison {
  return {
    agree: disagreements.length === 0,
    runs: runs.map(({ method, answer }) => ({ method, ...toResult(withEarlier(earlier, answer)) })),
    disagreements,
  };
}
