// A real column far from its bounds spoils the rounding of a row. So a tight row is added that
// cancels it, and so on, until the sum gives a cut (Marchand and Wolsey).
import { LEAST_CUT_COEFFICIENT, ON_BOUND } from "../../numerics/cuts.js";
import { KnapsackCutter, type KnapsackRule } from "./knapsack.js";
import type { Separation, Separator } from "./separation.js";
import type { SparseSum } from "./sparse-sum.js";

const MOST_ROWS = 6;
/** A row this near the point may still give a cut by itself. */
const MOST_SLACK = 0.1;

export function aggregatedRows(rules: readonly KnapsackRule[]): Separator {
  return (separation) => {
    const { point } = separation;
    const cutter = new KnapsackCutter(separation, rules);
    for (const start of startingRows(separation)) {
      if (separation.isSpent) return;
      const variable = point.columnCount + start;
      const isUpper =
        point.upper[variable] - point.values[variable] <=
        point.values[variable] - point.lower[variable];
      const sign = isUpper ? 1 : -1;
      const isTight = point.slackOf(variable) <= ON_BOUND;
      cutter.equation.clear();
      cutter.addRow(start, 1);
      for (let count = 1; ; count++) {
        const isCut = cutter.cut(sign);
        if ((isTight && cutter.cut(-sign)) || isCut || !isTight || count === MOST_ROWS) break;
        const next = cancellingRow(separation, cutter.equation);
        if (!next) break;
        cutter.addRow(next.row, next.weight);
      }
    }
  };
}

/** The model's own rows that are near the point and have to do with a fractional integer, short ones first. */
function startingRows(separation: Separation): number[] {
  const { point, bounds } = separation;
  const { rows, columnCount } = point;
  const isInvolved = new Uint8Array(columnCount);
  for (let j = 0; j < columnCount; j++) {
    const bound = bounds.above[j] ?? bounds.below[j];
    if (point.isFractional(j) || (bound && point.isFractional(bound.integer))) isInvolved[j] = 1;
  }
  const starts: number[] = [];
  for (let r = 0; r < point.firstCut; r++) {
    const { indices } = rows[r];
    const isVariableBound = indices.length === 2 && indices.some((j) => point.isBinary(j));
    if (isVariableBound || point.slackOf(columnCount + r) > MOST_SLACK) continue;
    if (indices.some((j) => isInvolved[j] === 1)) starts.push(r);
    separation.work += indices.length;
  }
  return starts.sort((r, s) => rows[r].indices.length - rows[s].indices.length);
}

/** For the real column that is furthest from its bounds: its shortest tight row that is not yet in the sum. */
function cancellingRow(
  separation: Separation,
  equation: SparseSum,
): { row: number; weight: number } | undefined {
  const { point, bounds } = separation;
  const { rows, columnCount, isWhole, firstCut } = point;
  const priceOf = (r: number): number => rows[r].indices.length + (r < firstCut ? 0 : columnCount);
  let [column, row, furthest] = [-1, -1, ON_BOUND];
  for (let k = 0; k < equation.count; k++) {
    const j = equation.variables[k];
    if (j >= columnCount || isWhole[j]) continue;
    const distance =
      Math.abs(equation.coefficientOf(j)) *
      Math.min(bounds.distanceBelow(j), bounds.distanceAbove(j));
    if (!(distance > furthest)) continue;
    let best = -1;
    for (const r of separation.tightRowsOf(j)) {
      if (equation.sizes[columnCount + r] === 0 && (best < 0 || priceOf(r) < priceOf(best)))
        best = r;
    }
    if (best >= 0) [column, row, furthest] = [j, best, distance];
  }
  if (row < 0) return undefined;
  const pivot = rows[row].coefficients[rows[row].indices.indexOf(column)];
  if (Math.abs(pivot) < LEAST_CUT_COEFFICIENT * point.lengths[columnCount + row]) return undefined;
  return { row, weight: -equation.coefficientOf(column) / pivot };
}
