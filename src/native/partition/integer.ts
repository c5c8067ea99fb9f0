import type { CurrentNode, Split } from "../part.js";
import type { Branch } from "./pseudo-costs.js";

/** Splits the range of the most fractional of these integer columns. */
export function splitInteger(node: CurrentNode, columns: readonly number[]): Split {
  const { point } = node;
  const fraction = (column: number): number => Math.abs(point[column] - Math.round(point[column]));
  const column = columns.reduce((most, next) => (fraction(next) > fraction(most) ? next : most));
  return splitOnBranches(integerBranches(node, column, 0));
}

/** The two sides of the column's value, under this key and the next. */
export function integerBranches(
  { point, lp }: CurrentNode,
  variable: number,
  key: number,
): Branch[] {
  const value = point[variable];
  const below = Math.min(Math.max(Math.floor(value), lp.lower(variable)), lp.upper(variable) - 1);
  const down = { variable, lower: -Infinity, upper: below };
  const up = { variable, lower: below + 1, upper: Infinity };
  return [
    { key, bounds: [down], distance: value - below, start: lp.objective },
    { key: key + 1, bounds: [up], distance: below + 1 - value, start: lp.objective },
  ];
}

/** The nearer side comes first. */
export function splitOnBranches(branches: readonly Branch[]): Split {
  const children = branches
    .toSorted((first, second) => first.distance - second.distance)
    .map((branch) => ({ changes: [{ kind: "bound" as const, ...branch.bounds[0] }], branch }));
  return { kind: "integer", children };
}
