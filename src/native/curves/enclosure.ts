// Rows that hold for a function that is not convex, over a node's cell. They close in on its graph
// as the cell shrinks.
import { envelopeLine } from "../../convex/envelope.js";
import { bendOver } from "../../convex/evaluate.js";
import { isBilinear, isConvex } from "../../convex/function.js";
import { isZero, signOver, type Interval } from "../../convex/interval.js";
import { rowBetween } from "../../dnf/rows.js";
import type { LpRow } from "../../lp/simplex.js";
import { addScaled, dot, scale, shift, valueAt, type Affine } from "../../model/affine.js";
import {
  AT_BOUND,
  LEAST_FACTOR_BOUND,
  PLANE_ROUNDING,
  STEEPEST_ROW,
} from "../../numerics/curves.js";
import type { Axis, Bounds, Cell } from "./cell.js";
import { cutsRay } from "./rays.js";
import { argumentsAt, largestEntry, rowAbove, rowBelow } from "./rows.js";

/** Along a ray, lines are tried at these distances, in lengths of its start. */
const FURTHER_OUT = [1, 16, 256, 4096, 65536];

/** left · right = product. A quotient t = x / y is the product t·y = x. */
function factorsOf({ curve, axes, height }: Cell): readonly Axis[] {
  return curve.shape.kind === "product" ? [...axes, height] : [height, axes[1], axes[0]];
}

/** The axes whose ranges decide how tight the rows are. */
export function decidingAxes(cell: Cell): readonly Axis[] {
  return isBilinear(cell.curve.shape) ? factorsOf(cell).slice(0, 2) : cell.axes;
}

/** Those for t >= f if `sign` is 1, and for t <= f if it is −1, that are tightest near the point. */
export function enclosingRows(
  cell: Cell,
  bounds: Bounds,
  point: Float64Array,
  sign: number,
  ray?: Float64Array,
): LpRow[] {
  const { curve } = cell;
  const { shape } = curve;
  if (isConvex(shape)) return [];
  if (!isBilinear(shape)) {
    const [side] = cell.boxIn(bounds);
    const [z] = argumentsAt(curve, point);
    const way = ray ? Math.sign(dot(curve.arguments[0], ray)) : 0;
    const places =
      way === 0 ? [z] : FURTHER_OUT.map((step) => z + way * step * Math.max(1, Math.abs(z)));
    const rows = places.flatMap((at) => {
      const line = envelopeLine(shape, sign, side, at, point[curve.column]);
      return line ? (sign > 0 ? rowAbove : rowBelow)(curve, line) : [];
    });
    return ray ? rows.filter((row) => cutsRay(row, ray)).slice(0, 1) : rows;
  }
  const axes = factorsOf(cell);
  const [forms, box] = [axes.map(({ form }) => form), axes.map((axis) => axis.rangeIn(bounds))];
  // With a divisor of 0, the quotient stands in a disjunct that is not chosen, and ties nothing.
  if (shape.kind === "quotient" && isZero(box[1])) return [];
  const signs = shape.kind === "product" ? [sign] : [1, -1];
  return [
    ...signs.flatMap((each) => mcCormick(forms, box, each)),
    ...meanRow(forms, box, point),
  ].filter(
    ({ coefficients }) => coefficients.length > 0 && largestEntry(coefficients) <= STEEPEST_ROW,
  );
}

/** Whether rows alone can cut off every point near this one that misses the curve on this side. */
export function isConvexSide(
  cell: Cell,
  bounds: Bounds,
  point: Float64Array,
  sign: number,
): boolean {
  const { shape, column } = cell.curve;
  const box = cell.boxIn(bounds);
  if (!isBilinear(shape)) return bendOver(shape, box) === sign;
  // x·y >= c is convex where both factors have a sign.
  const isAt = (end: number): boolean => Math.abs(point[column] - end) <= AT_BOUND * Math.abs(end);
  const end = sign < 0 ? bounds.lower(column) : bounds.upper(column);
  const productSign = signOver(box[0]) * signOver(box[1]);
  return shape.kind === "product" && productSign === -sign && productSign * end > 0 && isAt(end);
}

/** sign · (left − a)(right − b) >= 0, for the ends a and b that make it so. */
export function mcCormick(
  [left, right, product]: readonly Affine[],
  box: readonly Interval[],
  sign: number,
): LpRow[] {
  const [first, second] = box.map(({ lower, upper }) => [outwards(lower, -1), outwards(upper, 1)]);
  return [0, 1].flatMap((end) => {
    // A factor that is held makes the product linear, whatever the other's bounds.
    let [a, b] = [first[end], second[sign > 0 ? end : 1 - end]];
    if (first[0] === first[1]) b = 0;
    else if (second[0] === second[1]) a = 0;
    if (!Number.isFinite(a * b) || (end > 0 && (first[0] === first[1] || second[0] === second[1])))
      return [];
    let form = shift(product, a * b);
    if (b !== 0) form = addScaled(form, left, -b);
    if (a !== 0) form = addScaled(form, right, -a);
    const size = Math.abs(a * b) + Math.abs(b * left.constant) + Math.abs(a * right.constant);
    return rowBetween(-PLANE_ROUNDING * size, scale(form, sign), Infinity);
  });
}

function outwards(end: number, direction: number): number {
  if (end === 0 || Math.abs(end) >= LEAST_FACTOR_BOUND) return end;
  return end * direction > 0 ? direction * LEAST_FACTOR_BOUND : 0;
}

/**
 * For factors L, R >= 0 and any α > 0, (α·L + R/α) / 2 >= √(L·R), which is at least the chord of the
 * root over the product's range. It gives the tangents of the hyperbola L·R >= c.
 */
function meanRow(forms: Affine[], box: Interval[], point: Float64Array): LpRow[] {
  const signs = box.slice(0, 2).map(signOver);
  const sign = signs[0] * signs[1];
  if (sign === 0) return [];
  const ends = [sign * box[2].lower, sign * box[2].upper];
  const [low, high] = [Math.min(...ends), Math.max(...ends)].map((end) =>
    Math.sqrt(Math.max(0, end)),
  );
  if (!(low > 0 || (high > 0 && high < Infinity))) return [];
  const [left, right, product] = forms.map((form, k) => scale(form, k < 2 ? signs[k] : sign));
  const chord = high < Infinity ? scale(shift(product, low * high), 1 / (low + high)) : undefined;
  const [l, r] = [left, right].map((form) => Math.max(0, valueAt(form, point)));
  const root = chord ? valueAt(chord, point) : low;
  if (!(root * root > l * r)) return [];
  // The tangent where the hyperbola is reached by raising both factors alike.
  const rise = Math.sqrt(((l - r) / 2) ** 2 + root * root) - (l + r) / 2;
  const isLopsided = Math.min(l, r) < 1e-3 * root;
  const alpha = Math.sqrt(isLopsided ? (r + rise) / (l + rise) : r / l);
  if (!(alpha * alpha < STEEPEST_ROW && alpha * alpha > 1 / STEEPEST_ROW)) return [];
  const mean = addScaled(scale(left, alpha / 2), right, 1 / (2 * alpha));
  const form = chord ? addScaled(mean, chord, -1) : shift(mean, -low);
  const size = low + Math.abs(alpha * left.constant) + Math.abs(right.constant / alpha);
  return [rowBetween(-PLANE_ROUNDING * size, form, Infinity)];
}
