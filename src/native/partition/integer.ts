import type { CurrentNode, Split } from "../part.js";
import { splitRange } from "./box.js";

/** Splits the range of the most fractional of these integer columns. */
export function splitInteger({ point, lp }: CurrentNode, columns: readonly number[]): Split {
  const fraction = (column: number): number => Math.abs(point[column] - Math.round(point[column]));
  const column = columns.reduce((most, next) => (fraction(next) > fraction(most) ? next : most));
  const below = Math.min(
    Math.max(Math.floor(point[column]), lp.lower(column)),
    lp.upper(column) - 1,
  );
  return splitRange("integer", column, below, below + 1, point[column] - below > 0.5);
}
