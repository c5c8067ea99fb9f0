// The tableau's row of a fractional integer has no other variable off its bounds, so rounding it
// always cuts the vertex off (Gomory). The row is summed afresh from the LP's own rows, and so the
// cut is valid however inaccurate the basis inverse is.
import { addressOf, doubles } from "../../../lp/sparse/assembly/arrays";
import { LEAST_FRACTION, LEAST_ROW_WEIGHT } from "../../../numerics/cuts";
import { KnapsackCutter } from "./knapsack-cutter";
import { Ranking } from "./ranking";

/** From the caller: writes the weights by which the rows add up to a basic variable's row. */
declare function readInverseRow(variable: i32, weights: usize): bool;

const MOST_TABLEAU_ROWS = 100;

export function separateTableauRows(cutter: KnapsackCutter): void {
  const separation = cutter.separation;
  const point = separation.point;
  const sources = new Ranking();
  for (let k = 0; k < point.fractional.length; k++) {
    const fraction = point.fractionOf(point.fractional[k]);
    if (fraction >= LEAST_FRACTION) sources.add(point.fractional[k], -fraction);
  }
  sources.sort();
  const weights = doubles(point.rowCount);
  for (let k = 0; k < min(sources.count, MOST_TABLEAU_ROWS) && !separation.isSpent; k++) {
    if (!readInverseRow(sources.items[k], addressOf(weights))) continue;
    separation.work += point.rowCount / 2;
    let largest: f64 = 0;
    for (let r = 0; r < point.rowCount; r++) {
      largest = max(largest, abs(weights[r]) * point.lengths[point.columnCount + r]);
    }
    cutter.equation.clear();
    for (let r = 0; r < point.rowCount; r++) {
      const size = abs(weights[r]) * point.lengths[point.columnCount + r];
      if (size > LEAST_ROW_WEIGHT * largest) cutter.addRow(r, weights[r]);
    }
    if (!cutter.cut(1)) cutter.cut(-1);
  }
}
