import { leastArgument } from "../../convex/evaluate.js";
import type { Plane } from "../../convex/plane.js";
import { tangentAt, type Tangent } from "../../convex/tangent.js";
import type { Curve } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import type { LpRow } from "../../lp/simplex.js";
import {
  addScaled,
  constantForm,
  dot,
  unitForm,
  valueAt,
  type Affine,
} from "../../model/affine.js";
import { SLOPE_NOISE } from "../../numerics/curves.js";

/** The argument of a root or a logarithm has the bound 0, which a point may miss by rounding. */
export function argumentsAt(
  { shape, arguments: forms }: Curve,
  point: ArrayLike<number>,
): number[] {
  const least = leastArgument(shape);
  return forms.map((form) => Math.max(least, valueAt(form, point)));
}

export function tangentNear(curve: Curve, point: ArrayLike<number>): Tangent {
  return tangentAt(curve.shape, argumentsAt(curve, point), point[curve.column]);
}

/** A plane over a curve's arguments, as a form over the columns. */
function formOf(curve: Curve, { slopes, offset }: Plane): Affine {
  const noise = SLOPE_NOISE * largestEntry(slopes);
  return curve.arguments.reduce(
    (sum, argument, k) =>
      Math.abs(slopes[k]) <= noise ? sum : addScaled(sum, argument, slopes[k]),
    constantForm(offset),
  );
}

/** t − plane(z) */
export function heightAbove(curve: Curve, plane: Plane): Affine {
  return addScaled(unitForm(curve.column), formOf(curve, plane), -1);
}

/** t >= plane(z) */
export function rowAbove(curve: Curve, plane: Plane): LpRow {
  return rowBetween(0, heightAbove(curve, plane), Infinity);
}

/** t <= plane(z) */
export function rowBelow(curve: Curve, plane: Plane): LpRow {
  return rowBetween(-Infinity, heightAbove(curve, plane), 0);
}

/** plane(z) >= 0 */
export function rowWhere(curve: Curve, plane: Plane): LpRow {
  return rowBetween(0, formOf(curve, plane), Infinity);
}

/** By how much the point misses the row, and the row's largest term. */
export function missOf(row: LpRow, point: ArrayLike<number>): { excess: number; size: number } {
  const { indices, coefficients, lower, upper } = row;
  let [value, size] = [0, 0];
  for (let k = 0; k < indices.length; k++) {
    const term = coefficients[k] * point[indices[k]];
    value += term;
    size = Math.max(size, Math.abs(term));
  }
  if (value >= lower && value <= upper) return { excess: 0, size };
  return { excess: Math.max(lower - value, value - upper), size: Math.max(size, Math.abs(value)) };
}

/** For ranking points and disjuncts, and not for judging them. */
export function worstMiss(rows: readonly LpRow[], point: ArrayLike<number>): number {
  return rows.reduce((worst, row) => {
    const { excess, size } = missOf(row, point);
    return excess === 0 ? worst : Math.max(worst, excess / Math.max(1, size) || Infinity);
  }, 0);
}

/** By how much the point misses the row as the LP sees it, with its largest coefficient 1. */
export function depthOf(row: LpRow, point: ArrayLike<number>): number {
  const value = dot(row, point);
  return Math.max(row.lower - value, value - row.upper) / largestEntry(row.coefficients);
}

export function largestEntry(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
}
