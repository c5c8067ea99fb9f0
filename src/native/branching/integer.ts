import { boundChange, type Node } from "../core/node.js";
import type { Branch, FocusNode, Split } from "../core/plugin.js";
import { middleOf } from "../core/ranges.js";
import { splitRange } from "./box.js";

/** A range that has been split so often among the last splits is halved instead, if it is wide. */
const MOST_REPEATS = 4;
const LAST_SPLITS = 40;
const WIDE_RANGE = 16;

export function mostFractional({ point }: FocusNode, columns: readonly number[]): number {
  const fraction = (column: number): number => Math.abs(point[column] - Math.round(point[column]));
  return columns.reduce((most, next) => (fraction(next) > fraction(most) ? next : most));
}

/** The two sides of the column's value, under this key and the next. */
export function integerBranches({ point, lp }: FocusNode, column: number, key: number): Branch[] {
  const value = point[column];
  const below = Math.min(Math.max(Math.floor(value), lp.lower(column)), lp.upper(column) - 1);
  const start = lp.objective;
  return [
    { key, change: boundChange(column, -Infinity, below), distance: value - below, start },
    {
      key: key + 1,
      change: boundChange(column, below + 1, Infinity),
      distance: below + 1 - value,
      start,
    },
  ];
}

/**
 * The nearer side comes first. Splits at the LP's point can chase it along a wide range, one unit
 * at a time, so a range that keeps coming back is halved, and its bounded half searched first.
 */
export function splitInteger(focus: FocusNode, node: Node, column: number, key: number): Split {
  const [lower, upper] = [focus.lp.lower(column), focus.lp.upper(column)];
  if (upper - lower > WIDE_RANGE && repeatsOf(node, key) >= MOST_REPEATS) {
    const middle = Math.floor(middleOf(lower, upper));
    const isBounded = upper - lower < Infinity;
    const upFirst = isBounded ? focus.point[column] > middle + 0.5 : upper < Infinity;
    return splitRange("integer", column, middle, middle + 1, upFirst);
  }
  const children = integerBranches(focus, column, key)
    .sort((first, second) => first.distance - second.distance)
    .map((branch) => ({ changes: [branch.change], branch }));
  return { kind: "integer", children };
}

function repeatsOf(node: Node, key: number): number {
  let repeats = 0;
  let step: Node | undefined = node;
  for (let count = 0; step && count < LAST_SPLITS; count++, step = step.parent) {
    if (step.branch?.key === key || step.branch?.key === key + 1) repeats++;
  }
  return repeats;
}
