import type { Data } from "./build.js";
import type { Model, Variable } from "./model.js";

/** Each declared variable at a point, as a number or a nested array. */
export function valuesByName(model: Model, point: ArrayLike<number>): Record<string, Data> {
  return Object.fromEntries(
    model.declarations.map(({ name, dimensions, first }) => {
      let next = first;
      // Adding zero turns −0 into 0.
      const take = (level: number): Data =>
        level === dimensions.length
          ? point[next++] + 0
          : Array.from({ length: dimensions[level].length }, () => take(level + 1));
      return [name, take(0)];
    }),
  );
}

/** Without the helpers that the model made for itself. */
export function declaredVariables({ declarations, variables }: Model): Variable[] {
  return declarations.flatMap(({ first, dimensions }) =>
    variables.slice(first, first + dimensions.reduce((size, { length }) => size * length, 1)),
  );
}
