import { beforeDeadline } from "../../convex/deadline.js";
import type { Control, Outcome, SolverStats } from "../../dnf/outcome.js";
import { isOver } from "../../dnf/pace.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import type { Model } from "../../model/model.js";
import { Completion } from "../../native/curves/completion.js";
import { finishLocally } from "../../native/curves/finish.js";
import { Incumbent } from "../../native/incumbent.js";
import { note, type Diagnostic } from "../../syntax/diagnostic.js";
import type { Answer, ProgramSolver } from "../answer.js";
import { checkOutcome } from "../check.js";
import { approximate, fitsLimits } from "./approximate.js";

const FIRST_SEGMENTS = 8;
/** The share of the gap that a discrete problem may use; the rest is for the approximation. */
const DISCRETE_GAP_SHARE = 0.25;
/** In milliseconds past the deadline: only the finish makes a solution of a discrete point. */
const LAST_FINISH = 100;

/**
 * Solves the discrete problem on polytopes of the given fineness, or on finer and finer ones. Its
 * optimum is a bound, and the local finish turns its point into a solution of the true problem, so
 * the true optimum lies between the two.
 */
export async function solveByPolytopes(
  model: Model,
  program: DisjunctiveProgram,
  solveProgram: ProgramSolver,
  control: Control,
  fixedSegments?: number,
): Promise<Answer> {
  if (program.curves.length === 0) {
    return checkOutcome(model, await solveProgram(program, control), control);
  }
  const completion = new Completion(program, control.tolerance);
  const incumbent = new Incumbent(program, control.gap);
  const discrete = { ...control, gap: control.gap * DISCRETE_GAP_SHARE };
  let bound = -Infinity;
  let stats: SolverStats = { nodes: 0 };
  let last: { segments: number; deviation: number } | undefined;
  const answerOf = (status: Outcome["status"], diagnostics: readonly Diagnostic[]): Answer => {
    const { point, value } = incumbent;
    const whole = { status, point, bound: Math.min(bound, value), stats, diagnostics };
    const answer = checkOutcome(model, whole, control);
    return last ? { ...answer, approximation: { ...last, error: gapOf(answer) } } : answer;
  };
  for (let segments = fixedSegments ?? FIRST_SEGMENTS; ; segments *= 2) {
    const approximated = beforeDeadline(control.deadline, () => approximate(program, segments));
    if (!approximated) return answerOf("limit", []);
    last = { segments, deviation: approximated.deviation };
    const outcome = await solveProgram(approximated.program, discrete);
    const { point } = outcome;
    stats = { ...outcome.stats, nodes: stats.nodes + outcome.stats.nodes };
    const finish =
      point &&
      beforeDeadline(control.deadline + LAST_FINISH, () => finishLocally(completion, point));
    if (finish?.solution) incumbent.offer(finish.solution);
    if (outcome.status === "infeasible") bound = Infinity;
    else if (outcome.status !== "failed") bound = Math.max(bound, outcome.bound);

    const status = statusAfter(outcome, incumbent, bound);
    const wasSolved = outcome.status === "optimal" || outcome.status === "unbounded";
    const isTooCoarse = status === "limit" && wasSolved;
    const mayRefine = !isOver(control) && !fixedSegments && fitsLimits(program, 2 * segments);
    if (isTooCoarse && mayRefine) continue;
    return answerOf(status, [
      ...outcome.diagnostics,
      ...(isTooCoarse ? [coarseNote(segments)] : []),
    ]);
  }
}

function statusAfter(last: Outcome, incumbent: Incumbent, bound: number): Outcome["status"] {
  if (incumbent.point && bound >= incumbent.cutoff) return "optimal";
  return last.status === "infeasible" || last.status === "failed" ? last.status : "limit";
}

function gapOf({ objective, bound }: Answer): number | undefined {
  return objective === undefined || bound === undefined ? undefined : Math.abs(objective - bound);
}

function coarseNote(segments: number): Diagnostic {
  const message = `${segments} segments are too few to settle the model within the tolerance`;
  const hint = "raise --segments or --tolerance, or solve with the default method";
  return note("approximation-coarse", message, undefined, hint);
}
