// A function that is not convex is relaxed piece by piece: one argument's range is cut into equal
// segments, and the one that holds the argument brings its own enclosing rows.
import { envelopeLine } from "../../convex/envelope.js";
import { bendOver } from "../../convex/evaluate.js";
import { isBilinear, type GeneralFunction, type UnivariateShape } from "../../convex/function.js";
import { absolute, isBounded, middle, width, type Interval } from "../../convex/interval.js";
import { excessOver } from "../../convex/plane.js";
import type { Curve } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import type { LpRow } from "../../lp/simplex.js";
import { unitForm } from "../../model/affine.js";
import { mcCormick } from "../../native/curves/enclosure.js";
import { rowAbove, rowBelow } from "../../native/curves/rows.js";
import { refuseUnbounded, type Replacement } from "./replacement.js";

/** Returns how far the relaxation can be from the function. */
export function replacePiecewise(
  curve: Curve,
  shape: GeneralFunction,
  ranges: readonly Interval[],
  segments: number,
  into: Replacement,
): number {
  if (shape.kind === "nonzero") return 0;
  if (!isBilinear(shape)) return replaceUnivariate(curve, shape, ranges[0], segments, into);
  const [[x, y], t] = [curve.arguments, unitForm(curve.column)];
  const isProduct = shape.kind === "product";
  const forms = isProduct ? [x, y, t] : [y, t, x];
  const [whole, other] = isProduct ? ranges : [ranges[1], into.rangeOf(curve.column)];
  if (!isBounded(whole) || !isBounded(other)) refuseUnbounded(curve);
  const cases = segmentsOf(whole, segments).map((side) => [
    rowBetween(side.lower, forms[0], side.upper),
    ...(isProduct ? signsOf(curve) : [1, -1]).flatMap((sign) =>
      mcCormick(forms, [side, other], sign),
    ),
  ]);
  into.addCases(curve, cases);
  const deviation = (width(whole) * width(other)) / (4 * segments);
  return isProduct ? deviation : deviation / absolute(whole).lower || 0;
}

function replaceUnivariate(
  curve: Curve,
  shape: UnivariateShape,
  range: Interval,
  segments: number,
  into: Replacement,
): number {
  if (!isBounded(range)) refuseUnbounded(curve);
  const signs = signsOf(curve);
  const isConvexSide = signs.every((sign) => sign === bendOver(shape, [range]));
  let deviation = 0;
  const cases = segmentsOf(range, segments).map((side): LpRow[] => {
    const [below, above] = [1, -1].map((sign) => envelopeLine(shape, sign, side, middle(side)));
    deviation = Math.max(deviation, below && above ? excessOver(above, below, [side]) : Infinity);
    return [
      ...(curve.epigraph && below ? [rowAbove(curve, below)] : []),
      ...(curve.hypograph && above ? [rowBelow(curve, above)] : []),
      ...(isConvexSide ? [] : [rowBetween(side.lower, curve.arguments[0], side.upper)]),
    ];
  });
  // Tangents hold everywhere, and need no choice of a segment.
  into.addCases(curve, isConvexSide ? [cases.flat()] : cases);
  return deviation;
}

function signsOf({ epigraph, hypograph }: Curve): number[] {
  return [...(epigraph ? [1] : []), ...(hypograph ? [-1] : [])];
}

function segmentsOf(range: Interval, count: number): Interval[] {
  const at = (k: number): number =>
    k === count ? range.upper : range.lower + (width(range) * k) / count;
  return Array.from({ length: count }, (_, k) => ({ lower: at(k), upper: at(k + 1) }));
}
