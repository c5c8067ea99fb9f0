import { rowHolds } from "../numerics/row-test.js";
import type { Milp } from "./milp.js";

/** Extends a solution of the program by the selectors of the disjuncts that it lies in. */
export function startFor(milp: Milp, solution: ArrayLike<number>, tolerance: number): Float64Array {
  const { columns, selections = [] } = milp;
  const start = Float64Array.from(columns, ({ integer }) => (integer ? 0 : NaN));
  start.set(solution);
  for (const { disjuncts, decidedBy, selectors } of selections) {
    const chosen = disjuncts.findIndex(
      (rows, k) =>
        (!decidedBy || start[decidedBy.column] === decidedBy.values[k]) &&
        rows.every((row) => rowHolds(row, columns, start, tolerance)),
    );
    if (chosen >= 0) start[selectors[chosen].column] = selectors[chosen].value;
  }
  return start;
}
