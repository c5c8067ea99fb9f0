// A real column far from its bounds spoils the rounding of a row. So a tight row is added that
// cancels it, and so on, until the sum gives a cut (Marchand and Wolsey).
import { integers, NONE } from "../../../lp/sparse/assembly/arrays";
import { LEAST_CUT_COEFFICIENT, ON_BOUND } from "../../../numerics/cuts";
import { KnapsackCutter } from "./knapsack-cutter";
import { LpPoint } from "./lp-point";
import { Ranking } from "./ranking";
import { Separation } from "./separation";

const MOST_ROWS = 6;
/** A row this near the point may still give a cut by itself. */
const MOST_SLACK = 0.1;

export function separateAggregatedRows(cutter: KnapsackCutter): void {
  const separation = cutter.separation;
  const point = separation.point;
  const starts = startingRows(separation);
  for (let k = 0; k < starts.count && !separation.isSpent; k++) {
    const variable = point.columnCount + starts.items[k];
    const value = point.values[variable];
    const sign: f64 = point.upper[variable] - value <= value - point.lower[variable] ? 1 : -1;
    const isTight = point.slackOf(variable) <= ON_BOUND;
    cutter.equation.clear();
    cutter.addRow(starts.items[k], 1);
    for (let count = 1; ; count++) {
      const isCut = cutter.cut(sign);
      if ((isTight && cutter.cut(-sign)) || isCut || !isTight || count === MOST_ROWS) break;
      if (!addCancellingRow(cutter)) break;
    }
  }
}

/** The model's own rows that are near the point and have to do with a fractional integer, short ones first. */
function startingRows(separation: Separation): Ranking {
  const point = separation.point;
  const rows = point.rows;
  const isInvolved = integers(point.columnCount);
  for (let j = 0; j < point.columnCount; j++) {
    const bound = separation.bounds.above[j] || separation.bounds.below[j];
    if (point.isFractional(j) || (bound && point.isFractional(bound.integer))) isInvolved[j] = 1;
  }
  const starts = new Ranking();
  for (let r = 0; r < point.firstCut; r++) {
    if (isVariableBound(point, r) || point.slackOf(point.columnCount + r) > MOST_SLACK) continue;
    let k = rows.start[r];
    while (k < rows.start[r + 1] && !isInvolved[rows.index[k]]) k++;
    if (k < rows.start[r + 1]) starts.add(r, rows.lengthOf(r));
    separation.work += rows.lengthOf(r);
  }
  starts.sort();
  return starts;
}

function isVariableBound(point: LpPoint, row: i32): bool {
  const index = point.rows.index;
  const first = point.rows.start[row];
  if (point.rows.lengthOf(row) !== 2) return false;
  return point.isBinary(index[first]) || point.isBinary(index[first + 1]);
}

/** For the real column that is furthest from its bounds: its shortest tight row that is not yet in the sum. */
function addCancellingRow(cutter: KnapsackCutter): bool {
  const equation = cutter.equation;
  const point = cutter.separation.point;
  const bounds = cutter.separation.bounds;
  const tightRows = cutter.separation.tightRows;
  let column = NONE;
  let entry = NONE;
  let furthest = ON_BOUND;
  for (let k = 0; k < equation.count; k++) {
    const j = equation.variables[k];
    if (j >= point.columnCount || point.isWhole[j]) continue;
    const room = min(bounds.distanceOf(j, 1), bounds.distanceOf(j, -1));
    const distance = abs(equation.coefficientOf(j)) * room;
    if (!(distance > furthest)) continue;
    let leastPrice = i32.MAX_VALUE;
    for (let n = tightRows.start[j]; n < tightRows.start[j + 1]; n++) {
      const row = tightRows.index[n];
      const price = point.rows.lengthOf(row) + (row < point.firstCut ? 0 : point.columnCount);
      if (equation.sizes[point.columnCount + row] !== 0 || price >= leastPrice) continue;
      leastPrice = price;
      column = j;
      entry = n;
      furthest = distance;
    }
  }
  if (entry === NONE) return false;
  const row = tightRows.index[entry];
  const pivot = tightRows.value[entry];
  if (abs(pivot) < LEAST_CUT_COEFFICIENT * point.lengths[point.columnCount + row]) return false;
  cutter.addRow(row, -equation.coefficientOf(column) / pivot);
  return true;
}
