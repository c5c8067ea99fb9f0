// `--best N`: each plan is the optimum of the model without the integer values of those before it.
import { scale, shift, unitForm } from "../../model/affine.js";
import type { Condition, Model } from "../../model/model.js";
import { declaredVariables } from "../../model/values.js";
import { note, warning, type Diagnostic } from "../../syntax/diagnostic.js";
import { withWorkOf, type Answer, type ModelSolver } from "../answer.js";
import { atMostZero, quantityIndices, withConstraints } from "../restrict.js";

const isSettled = ({ status }: Answer): boolean => status === "optimal" || status === "feasible";

/**
 * Some of these integers differ from the point. Those at a bound can move one way only, so one row
 * says that their distances add up to 1 or more. Each of the others may go down or up.
 */
function differsFrom(model: Model, integers: readonly number[], point: Float64Array): Condition {
  const indexOf = quantityIndices(model);
  const atBounds = { indices: [] as number[], coefficients: [] as number[], constant: 1 };
  const parts: Condition[] = [];
  for (const j of integers) {
    const { lower, upper } = model.variables[j];
    if (point[j] === lower || point[j] === upper) {
      const inwards = point[j] === lower ? 1 : -1;
      atBounds.indices.push(indexOf[j]);
      atBounds.coefficients.push(-inwards);
      atBounds.constant += inwards * point[j];
    } else {
      const step = shift(unitForm(indexOf[j]), -point[j]);
      parts.push(atMostZero(shift(step, 1), true), atMostZero(shift(scale(step, -1), 1), true));
    }
  }
  if (atBounds.indices.length > 0) parts.unshift(atMostZero(atBounds, true));
  return { kind: "or", parts };
}

/** Within the gap, a later plan can be better than an earlier one. */
function ranked(model: Model, plans: readonly Answer[]): Answer[] {
  if (!model.objective || model.laterObjectives?.length) return [...plans];
  const sign = model.objective.sense === "minimize" ? 1 : -1;
  return plans.toSorted((one, other) => sign * (one.objective! - other.objective!));
}

function notesOn(found: number, wanted: number, hasIntegers: boolean, last: Answer): Diagnostic[] {
  if (found === wanted) return [];
  if (hasIntegers && last.status !== "infeasible") {
    const message = `the search ended with the ${found} best of ${wanted} plans, so more may exist`;
    return [warning("solutions-incomplete", message)];
  }
  const reason = hasIntegers
    ? `the model has only ${found}`
    : "the model declares no integer variable in which two could differ";
  return [note("fewer-plans", `${wanted} plans were asked for, but ${reason}`)];
}

export function bestPlans(solve: ModelSolver, wanted: number): ModelSolver {
  return async (model, start) => {
    const declared = new Set(declaredVariables(model));
    const integers = [...model.variables.keys()].filter(
      (j) => model.variables[j].integer && declared.has(model.variables[j]),
    );
    const first = await solve(model, start);
    if (first.status === "infeasible") return { ...first, solutions: [] };
    if (!isSettled(first)) return first;

    const plans = [first];
    let [rest, last] = [model, first];
    while (plans.length < wanted && integers.length > 0 && isSettled(last)) {
      const condition = differsFrom(model, integers, last.point!);
      rest = withConstraints(rest, [{ condition, origin: model.variables[integers[0]].origin }]);
      last = withWorkOf(last, await solve(rest));
      if (isSettled(last)) plans.push(last);
    }
    const sorted = ranked(model, plans);
    return {
      ...sorted[0],
      status: isSettled(last) || last.status === "infeasible" ? first.status : last.status,
      bound: first.bound,
      solutions: sorted.map(({ objective, objectives, values, point }) => ({
        objective,
        objectives,
        values: values!,
        point: point!,
      })),
      stats: last.stats,
      diagnostics: [
        ...last.diagnostics,
        ...notesOn(plans.length, wanted, integers.length > 0, last),
      ],
    };
  };
}
