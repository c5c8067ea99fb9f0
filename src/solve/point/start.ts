// `--start`: a solution to begin from, made out of whatever point was given.
import { beforeDeadline } from "../../convex/deadline.js";
import { liftPoint } from "../../dnf/lift.js";
import { lower } from "../../dnf/lower.js";
import type { Control } from "../../dnf/outcome.js";
import { evaluatePoint, Readings } from "../../model/evaluate.js";
import type { Model } from "../../model/model.js";
import { declaredVariables } from "../../model/values.js";
import { note, type Diagnostic } from "../../syntax/diagnostic.js";
import type { Answer } from "../answer.js";
import { checkOutcome, inModelSense } from "../check.js";
import { conditionOf, heldLiterals } from "../held.js";
import { withBounds } from "../restrict.js";
import { givenPoint, someOf } from "./given.js";

/** One attempt at a repair gets this share of the time that is left, and at most so many ms. */
const REPAIR_SHARE = 0.1;
const LONGEST_REPAIR = 5000;

interface Start {
  /** It solves the model. */
  readonly point?: Float64Array;
  readonly diagnostics: readonly Diagnostic[];
}

function withFixed(model: Model, point: Float64Array, fixesReals: boolean): Model | undefined {
  const fixed = withBounds(model, ({ lower, upper, integer }, j) => {
    if (Number.isNaN(point[j]) || !(integer || fixesReals)) return undefined;
    const value = integer
      ? Math.min(Math.max(Math.round(point[j]), Math.ceil(lower)), Math.floor(upper))
      : Math.min(Math.max(point[j], lower), upper);
    return { lower: value, upper: value };
  });
  return fixed.variables.some((each, j) => each !== model.variables[j]) ? fixed : undefined;
}

/** Of a schedule, this keeps the order of the tasks and lets their times move. */
function withChoicesHeld(model: Model, point: Float64Array, tolerance: number): Model | undefined {
  const readings = new Readings(model, point, tolerance);
  let hasChoice = false;
  const constraints = model.constraints.map(({ condition, origin }) => {
    const parts = heldLiterals(condition, readings).map(conditionOf);
    if (condition.kind === "comparison" || parts.length === 0) return { condition, origin };
    hasChoice = true;
    return { condition: { kind: "and" as const, parts }, origin };
  });
  return hasChoice ? { ...model, constraints } : undefined;
}

/** Restrictions of the model around the point, each looser than the one before. */
function* neighbourhoods(model: Model, point: Float64Array, tolerance: number): Generator<Model> {
  const isPartial = point.some(Number.isNaN);
  const hasReals = model.variables.some(({ integer }, j) => !integer && !Number.isNaN(point[j]));
  const pinned = isPartial && hasReals ? withFixed(model, point, true) : undefined;
  if (pinned) yield pinned;
  const onIntegers = withFixed(model, point, false);
  const held = withChoicesHeld(onIntegers ?? model, point, tolerance);
  if (held && hasReals) yield held;
  if (onIntegers) yield onIntegers;
}

export async function startFrom(
  model: Model,
  given: object,
  solveUntil: (model: Model, deadline: number) => Promise<Answer>,
  { tolerance, deadline }: Control,
): Promise<Start> {
  const { point, strays } = givenPoint(model, given);
  const ignored = `the start gives ${someOf(strays)}, for which the model has no variable`;
  const diagnostics = strays.length > 0 ? [note("start-ignored", ignored)] : [];
  const givenCount = point.filter((value) => !Number.isNaN(value)).length;
  if (givenCount === 0) {
    const message = "the start was dropped: it gives no variable of the model";
    return { diagnostics: [...diagnostics, note("start-dropped", message)] };
  }
  const inTime = <Value>(work: () => Value): Value | undefined => beforeDeadline(deadline, work);
  const isWhole = givenCount === point.length;
  const verdict = isWhole ? inTime(() => evaluatePoint(model, point, tolerance)) : undefined;
  if (verdict?.feasible) return { point, diagnostics };
  if (isWhole && !verdict) {
    const message = "the start was dropped: the time limit passed while it was being checked";
    return { diagnostics: [...diagnostics, note("start-dropped", message)] };
  }

  const declaredCount = declaredVariables(model).length;
  const isPartial = givenCount < declaredCount;
  const flaw = isPartial ? `gives ${givenCount} of ${declaredCount} values` : "is infeasible";
  const span = verdict?.worst?.span;
  for (const neighbourhood of inTime(() => [...neighbourhoods(model, point, tolerance)]) ?? []) {
    const now = performance.now();
    const allowance = Math.min(LONGEST_REPAIR, REPAIR_SHARE * (deadline - now));
    const found = (await solveUntil(neighbourhood, now + allowance)).point;
    if (!found || !inTime(() => evaluatePoint(model, found, tolerance).feasible)) continue;
    const isKept = point.every((value, j) => !(Math.abs(value - found[j]) > tolerance));
    const message = `the start ${flaw}, and was ${isKept ? "completed" : "repaired"}`;
    if (isPartial || !isKept) diagnostics.push(note("start-repaired", message, span));
    return { point: found, diagnostics };
  }
  const message = `the start ${flaw}, and was dropped: no solution was found near it`;
  return { diagnostics: [...diagnostics, note("start-dropped", message, span)] };
}

/** Solves from a solution of the model, and gives nothing worse, whatever use the solver makes of it. */
export async function solveFrom(
  model: Model,
  start: Float64Array,
  control: Control,
  solve: (control: Control) => Promise<Answer>,
): Promise<Answer> {
  const lifted = liftPoint(model, lower(model), start, control.tolerance);
  const answer = await solve(
    lifted.every(Number.isFinite) ? { ...control, start: lifted } : control,
  );
  const { status, stats, diagnostics } = answer;
  if (status !== "limit" && status !== "failed" && status !== "infeasible") return answer;
  const minimised = (value: number | undefined): number => inModelSense(model, value) ?? Infinity;
  const atStart = minimised(evaluatePoint(model, start, control.tolerance).objective);
  if (answer.point && minimised(answer.objective) <= atStart) return answer;
  const bound = Math.min(atStart, inModelSense(model, answer.bound) ?? -Infinity);
  const ending = status === "limit" ? status : "failed";
  const outcome = { status: ending, point: start, bound, stats, diagnostics } as const;
  const message = "the solver found no solution, though the start is one within the tolerance";
  const kept = checkOutcome(model, outcome, control);
  return {
    ...kept,
    stats,
    diagnostics: [
      ...kept.diagnostics,
      ...(status === "infeasible" ? [note("start-kept", message)] : []),
    ],
  };
}
