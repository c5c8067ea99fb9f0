// Where some rows are all tight, by fraction-free elimination (Bareiss). Each entry is a minor of the
// rows, so every division is exact and no common divisor is ever looked for. On full rows that is
// several times as fast as a dictionary.
import type { Point } from "../verify/point.js";
import type { Row } from "../verify/row.js";

/** A row that depends on those before it is passed over, and a column that none decides is 0. */
export function intersection(rows: readonly Row[], columnCount: number): Point {
  const pivots: { column: number; entries: bigint[] }[] = [];
  let determinant = 1n;
  for (const { columns, coefficients, constant } of rows) {
    if (pivots.length === columnCount) break;
    const entries = new Array<bigint>(columnCount + 1).fill(0n);
    columns.forEach((column, k) => (entries[column] = coefficients[k]));
    entries[columnCount] = constant;
    let former = 1n;
    for (const { column, entries: other } of pivots) {
      const [pivot, factor] = [other[column], entries[column]];
      for (let j = 0; j <= columnCount && (factor !== 0n || pivot !== former); j++) {
        if (entries[j] === 0n && other[j] === 0n) continue;
        entries[j] = (pivot * entries[j] - factor * other[j]) / former;
      }
      former = pivot;
    }
    const column = entries.findIndex((entry) => entry !== 0n);
    if (column < 0 || column === columnCount) continue;
    pivots.push({ column, entries });
    determinant = entries[column];
  }
  const denominator = determinant < 0n ? -determinant : determinant;
  const values = new Array<bigint>(columnCount).fill(0n);
  for (const { column, entries } of pivots.reverse()) {
    const rest = values.reduce(
      (sum, value, j) => sum + entries[j] * value,
      entries[columnCount] * denominator,
    );
    values[column] = -rest / entries[column];
  }
  return { denominator, values };
}
