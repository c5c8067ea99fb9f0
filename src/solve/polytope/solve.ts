import type { Control, Outcome, SolverStats } from "../../dnf/outcome.js";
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
  for (let segments = fixedSegments ?? FIRST_SEGMENTS; ; segments *= 2) {
    const { program: polyhedral, deviation } = approximate(program, segments);
    const outcome = await solveProgram(polyhedral, discrete);
    stats = { ...outcome.stats, nodes: stats.nodes + outcome.stats.nodes };
    if (outcome.point) {
      const { solution } = finishLocally(completion, outcome.point);
      if (solution) incumbent.offer(solution);
    }
    if (outcome.status === "infeasible") bound = Infinity;
    else if (outcome.status !== "failed") bound = Math.max(bound, outcome.bound);

    const status = statusAfter(outcome, incumbent, bound);
    const wasSolved = outcome.status === "optimal" || outcome.status === "unbounded";
    const isTooCoarse = status === "limit" && wasSolved;
    const hasTime = performance.now() < control.deadline && !control.signal?.aborted;
    if (isTooCoarse && hasTime && !fixedSegments && fitsLimits(program, 2 * segments)) continue;

    const diagnostics = [...outcome.diagnostics, ...(isTooCoarse ? [coarseNote(segments)] : [])];
    const { point, value } = incumbent;
    const whole = { status, point, bound: Math.min(bound, value), stats, diagnostics };
    const answer = checkOutcome(model, whole, control);
    return { ...answer, approximation: { segments, deviation, error: gapOf(answer) } };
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
