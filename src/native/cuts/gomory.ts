// The tableau's row of a fractional integer has no other variable off its bounds, so rounding it
// always cuts the vertex off (Gomory). The row is summed afresh from the LP's own rows, and so the
// cut is valid however inaccurate the basis inverse is.
import { LEAST_FRACTION, LEAST_ROW_WEIGHT } from "../../numerics/cuts.js";
import { KnapsackCutter, type KnapsackRule } from "./knapsack.js";
import type { Separator } from "./separation.js";

const MOST_TABLEAU_ROWS = 100;

export function tableauRows(rules: readonly KnapsackRule[]): Separator {
  return (separation) => {
    const { point, inverseRows } = separation;
    if (!inverseRows) return;
    const { values, lengths, columnCount } = point;
    const fractionOf = (j: number): number => Math.abs(values[j] - Math.round(values[j]));
    const sources = point.fractional
      .filter((j) => fractionOf(j) >= LEAST_FRACTION)
      .sort((j, k) => fractionOf(k) - fractionOf(j))
      .slice(0, MOST_TABLEAU_ROWS);
    const cutter = new KnapsackCutter(separation, rules);
    const weights = new Float64Array(point.rows.length);
    for (const source of sources) {
      if (separation.isSpent) return;
      if (!inverseRows(source, weights)) continue;
      separation.work += weights.length / 2;
      let largest = 0;
      for (let r = 0; r < weights.length; r++) {
        if (weights[r] !== 0)
          largest = Math.max(largest, Math.abs(weights[r]) * lengths[columnCount + r]);
      }
      cutter.equation.clear();
      for (let r = 0; r < weights.length; r++) {
        if (Math.abs(weights[r]) * lengths[columnCount + r] > LEAST_ROW_WEIGHT * largest)
          cutter.addRow(r, weights[r]);
      }
      if (!cutter.cut(1)) cutter.cut(-1);
    }
  };
}
