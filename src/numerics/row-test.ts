// The one test of whether a row holds. A violation is the distance that one real variable would
// have to move to mend it, so neither a row's units nor a variable's origin changes the verdict.
import type { Linear, LpRow } from "./linear.js";
import { accurateValue } from "./sum.js";
import { EPSILON, INTEGER_WEIGHT, LEAST_CURVE_SLOPE, ROW_ROUNDING } from "./tolerances.js";

export type ColumnKinds = ArrayLike<{
  readonly integer: boolean;
  readonly lower: number;
  readonly upper: number;
}>;

/**
 * How fast one real variable can change a form. One that is fixed counts only if no other is there,
 * since it cannot mend the row. The weight needs no point, so it may be kept.
 */
export function weightOf({ indices, coefficients }: Linear, columns: ColumnKinds): number {
  let ofReals = 0;
  let ofFixed = 0;
  let ofIntegers = 0;
  for (let k = 0; k < indices.length; k++) {
    const size = Math.abs(coefficients[k]);
    const { integer, lower, upper } = columns[indices[k]];
    if (integer) ofIntegers = Math.max(ofIntegers, size);
    else if (lower === upper) ofFixed = Math.max(ofFixed, size);
    else ofReals = Math.max(ofReals, size);
  }
  return ofReals || ofFixed || weightOfIntegers(ofIntegers);
}

export function weightOfIntegers(largestCoefficient: number): number {
  return INTEGER_WEIGHT * Math.min(1, largestCoefficient || 1);
}

/**
 * The weight of f(arguments), from its value and slopes at the point and the arguments' weights. A
 * column that only stands for the value of f does not count, since the model cannot move it. The
 * weights of a row's curves add up, as each is only approached.
 */
export function weightOfCurve(
  value: number,
  slopes: ArrayLike<number>,
  weights: ArrayLike<number>,
): number {
  let weight = LEAST_CURVE_SLOPE * Math.min(1, Math.max(0.1, Math.abs(value) || 0));
  for (let k = 0; k < weights.length; k++) {
    weight = Math.max(weight, Math.abs(slopes[k]) * weights[k] || 0);
  }
  return weight;
}

/** What rounding alone can do to a row whose largest term or side is `size`. */
export function roundingAt(weight: number, size: number): number {
  const rounding = ROW_ROUNDING * size;
  const isWhole = rounding > 0.5 && weight <= INTEGER_WEIGHT && size <= 2 ** 53;
  return isWhole ? 0.5 : rounding;
}

/** A steep row whose terms are small is held to their size, which is the stricter measure. */
function unitOf(weight: number, size: number): number {
  return Math.min(weight, Math.max(1, size));
}

/** By how much a row's value may pass a side. */
export function allowance(weight: number, size: number, tolerance: number): number {
  return tolerance * unitOf(weight, size) + roundingAt(weight, size);
}

/** The least tolerance that allows a row's value to pass a side by `excess`. */
export function violationOf(excess: number, weight: number, size: number): number {
  return Math.max(0, excess - roundingAt(weight, size)) / unitOf(weight, size);
}

/** The least tolerance at which a row holds at a point; NaN if the point has no value. */
export function rowViolation(row: LpRow, weight: number, point: ArrayLike<number>): number {
  const { indices, coefficients, lower, upper } = row;
  let value = 0;
  let size = 0;
  for (let k = 0; k < indices.length; k++) {
    const term = coefficients[k] * point[indices[k]];
    value += term;
    if (term > size || -term > size) size = Math.abs(term);
  }
  let excess = Math.max(lower - value, value - upper);
  const doubt = indices.length * indices.length * EPSILON * size;
  if (excess <= -doubt) return 0;
  if (excess <= doubt) {
    const isBelow = lower - value > value - upper;
    excess = isBelow ? -accurateValue(row, point, -lower) : accurateValue(row, point, -upper);
  }
  return violationOf(excess, weight, Math.max(size, Math.abs(value)));
}

export function rowHolds(
  row: LpRow,
  columns: ColumnKinds,
  point: ArrayLike<number>,
  tolerance: number,
): boolean {
  const { indices, coefficients, lower, upper } = row;
  const count = indices.length;
  let value = 0;
  let size = 0;
  for (let k = 0; k < count; k++) {
    const term = coefficients[k] * point[indices[k]];
    value += term;
    size += term < 0 ? -term : term;
  }
  // Most rows hold, or fail, by so much that neither their weight nor their rounding matters.
  const excess = Math.max(lower - value, value - upper);
  const doubt = count * EPSILON * size;
  if (excess <= -doubt) return true;
  if (excess - doubt > ROW_ROUNDING * size + tolerance * Math.max(1, size)) return false;
  const weight = weightOf(row, columns);
  if (excess + doubt <= tolerance * Math.min(weight, 1)) return true;
  return rowViolation(row, weight, point) <= tolerance;
}
