import { hasFormula } from "../milp/expression.js";
import { BACK_END_NAMES, FORMULATIONS, supports } from "../milp/options.js";
import type { Model } from "../model/model.js";
import { note, type Diagnostic } from "../syntax/diagnostic.js";
import { contradiction } from "./agreement.js";
import { toResult, withEarlier, type Answer } from "./answer.js";
import { DEFAULT_TOLERANCE, type CompareOptions, type SolveOptions } from "./options.js";
import { isDecidedByPresolve, prepare, type Problem } from "./prepare.js";
import type { Comparison } from "./result.js";
import { inTime, outOfTime, solveProblem } from "./solve.js";
import type { Host } from "./target.js";

export interface Run {
  readonly method: string;
  readonly answer: Answer;
}

export interface Runs {
  readonly runs: readonly Run[];
  readonly disagreements: readonly string[];
}

interface Listeners {
  readonly onMethod?: (method: string) => void;
  readonly onRuns?: (soFar: Runs) => void;
}

/** A linear solver can be given a curve only approximately, so a comparison picks a fineness itself. */
const DEFAULT_SEGMENTS = 32;

const ONLY_PRESOLVED = note(
  "decided-by-presolve",
  "presolve decided this model, and it has no MILP without the bounds that presolve found",
);

/** Each method's name and options. All of them get the same tolerances and the same limit. */
function methodsFor({ program }: Problem, options: CompareOptions): Map<string, SolveOptions> {
  const { solvers = [BACK_END_NAMES[0]], formulations = [FORMULATIONS[0]], ...rest } = options;
  const { method, segments, parts, solverOptions, ...shared } = rest;
  const native = { ...shared, method, segments: method === "polytope" ? segments : undefined };
  const methods = new Map<string, SolveOptions>([["native", native]]);
  const { curves } = program;
  for (const formulation of formulations) {
    for (const solver of solvers) {
      const isIndicator = formulation === "indicator";
      if (isIndicator && !supports(solver, "indicators")) continue;
      const isExact = curves.every(hasFormula) && !isIndicator && supports(solver, "curves");
      const fineness = isExact && method !== "polytope" ? segments : (segments ?? DEFAULT_SEGMENTS);
      const milp = { formulation, solver, parts, solverOptions };
      const chosen = { ...shared, ...milp, segments: curves.length > 0 ? fineness : undefined };
      methods.set(`milp ${formulation} ${solver}`, chosen);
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

/** What is left of a model that presolve has decided would get no second opinion from any solver. */
async function solveAsWritten(
  problem: Problem,
  options: SolveOptions,
  host: Host,
): Promise<Answer> {
  const written = prepare(problem.model, { presolves: false });
  const answer = await solveProblem(written, { ...options, presolve: false }, host);
  if (!answer.diagnostics.some(({ code }) => code === "missing-bound")) return answer;
  return withEarlier([ONLY_PRESOLVED], await solveProblem(problem, options, host));
}

/** Runs the methods one after another, so that none slows another down. */
export async function compareModel(
  model: Model,
  options: CompareOptions,
  host: Host,
  { onMethod, onRuns }: Listeners = {},
): Promise<Runs> {
  const problem = inTime(options, () => prepare(model, { presolves: options.presolve }));
  if (!problem)
    return { runs: [{ method: "native", answer: outOfTime(options) }], disagreements: [] };
  const isDecided = options.presolve !== false && isDecidedByPresolve(problem);
  const runs: Run[] = [];
  for (const [method, chosen] of methodsFor(problem, options)) {
    onMethod?.(method);
    const solve = isDecided && chosen.solver ? solveAsWritten : solveProblem;
    runs.push({ method, answer: await solve(problem, chosen, host) });
    onRuns?.({ runs, disagreements: disagreementsAmong(runs, model, options) });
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
