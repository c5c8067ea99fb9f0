// What can be read from any simplex through its interface.
import type { Linear, LinearProgram, Simplex } from "./simplex.js";

/** The LP as it now stands, given the cost and the rows' forms. */
export function programOf(
  lp: Simplex,
  cost: ArrayLike<number>,
  forms: readonly Linear[],
): LinearProgram {
  const { columnCount } = lp;
  return {
    cost,
    lower: Array.from(cost, (_, j) => lp.lower(j)),
    upper: Array.from(cost, (_, j) => lp.upper(j)),
    rows: forms.map(({ indices, coefficients }, r) => ({
      indices,
      coefficients,
      lower: lp.lower(columnCount + r),
      upper: lp.upper(columnCount + r),
    })),
  };
}

/** A row's weight is the slope along its variable. The tableau row must leave none out. */
export function inverseRowFromTableau(lp: Simplex, variable: number, into: Float64Array): void {
  const { columnCount, rowCount } = lp;
  const row = {
    count: 0,
    nonbasic: new Int32Array(columnCount),
    slopes: new Float64Array(columnCount),
  };
  lp.readTableauRow(variable, row);
  into.fill(0, 0, rowCount);
  for (let k = 0; k < row.count; k++) {
    if (row.nonbasic[k] >= columnCount) into[row.nonbasic[k] - columnCount] = row.slopes[k];
  }
  if (variable >= columnCount) into[variable - columnCount] = -1;
}
