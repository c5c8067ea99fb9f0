// A model never changes. These give another with the same variables, so that points carry over.
import type { Affine } from "../model/affine.js";
import type { Condition, Constraint, Model, Variable } from "../model/model.js";

export type Bounds = Pick<Variable, "lower" | "upper">;

export function withConstraints(model: Model, added: readonly Constraint[]): Model {
  return { ...model, constraints: [...model.constraints, ...added] };
}

/** A variable for which `boundsOf` gives nothing keeps its own. */
export function withBounds(
  model: Model,
  boundsOf: (variable: Variable, position: number) => Bounds | undefined,
): Model {
  const variables = model.variables.map((variable, position) => {
    const bounds = boundsOf(variable, position);
    return bounds ? { ...variable, ...bounds } : variable;
  });
  let next = 0;
  const quantities = model.quantities.map((each) =>
    each.kind === "variable" ? variables[next++] : each,
  );
  return { ...model, quantities, variables };
}

/** `form <= 0` */
export function atMostZero(difference: Affine, integral = false): Condition {
  return { kind: "comparison", difference, relation: "<=", integral };
}

/** For each variable, its index among the quantities. */
export function quantityIndices({ quantities }: Model): number[] {
  return [...quantities.keys()].filter((index) => quantities[index].kind === "variable");
}
