// A dual is a derivative. So each priced row gets a variable, fixed at 0, that is added to its
// right-hand side. Lowering carries it into whatever the row becomes: the pieces of a `max`, the
// disjuncts of an `or`, the argument of a curve.
import { addScaled, unitForm } from "../../model/affine.js";
import type { Condition, Constraint, Model, Variable } from "../../model/model.js";
import { foldCondition, type Dependence } from "../dependence.js";
import type { LabelledRow } from "./labelled.js";

function shiftedCondition(row: LabelledRow, quantity: number, onReals: Dependence): Condition {
  return foldCondition<Condition>(row.condition, new Map(), (condition, parts) => {
    if (condition.kind === "not") return { kind: "not", part: parts[0] };
    if (condition.kind !== "comparison") return { kind: condition.kind, parts };
    if (condition.difference.indices.length === 0) return { kind: "and", parts: [] };
    if (!onReals.ofForm(condition.difference)) return condition;
    const sign = (condition.reversed ? 1 : -1) * (condition === row.leftLimit ? -1 : 1);
    return { ...condition, difference: addScaled(condition.difference, unitForm(quantity), sign) };
  });
}

/** `rows` are all the labelled ones. Their variables follow the model's own, in order. */
export function shiftedModel(
  model: Model,
  rows: readonly LabelledRow[],
  onReals: Dependence,
): Model {
  const { origin } = model.objective!;
  const shift: Variable = {
    kind: "variable",
    name: "$shift",
    lower: 0,
    upper: 0,
    integer: false,
    origin,
  };
  const shifts = rows.map(() => shift);
  const shifted = rows.map((row, k): Constraint => {
    return { condition: shiftedCondition(row, model.quantities.length + k, onReals), origin };
  });
  return {
    ...model,
    quantities: [...model.quantities, ...shifts],
    variables: [...model.variables, ...shifts],
    constraints: [
      ...model.constraints.filter((each) => each.origin.label === undefined),
      ...shifted,
    ],
  };
}
