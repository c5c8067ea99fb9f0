// Let t >= f(z), and let z be z0 when a unit is off. A tangent t >= a + s·z lies below f(z0) by some
// gap there, so t >= a + s·z + gap · off. These are the tangents of the perspective of f, which is
// the convex hull of the two cases (Frangioni and Gentile).
import { isConvex } from "../../convex/function.js";
import { SCALARS } from "../../convex/scalar.js";
import type { Curve, Row } from "../../dnf/program.js";
import { addScaled, unitForm } from "../../model/affine.js";
import { BOUND_ROUNDING, WIDEST_SPREAD } from "../../numerics/reductions.js";
import { largestCoefficient, leastCoefficient, rowOn } from "../arithmetic.js";
import type { Case } from "./short-hull.js";

/** Where the tangents touch, as shares of the way from z0 to the far end of its range. */
const SHARES = [0.06, 0.15, 0.3, 0.5, 0.75, 1];

export function perspectiveRows(curve: Curve, off: Case, on: Case): Row[] {
  if (!isConvex(curve.shape)) return [];
  const { kind } = curve.shape;
  const [argument] = curve.arguments;
  if (!curve.epigraph || kind === "norm" || kind === "supremum") return [];
  if (!argument.indices.every((j) => off.bounds.fixes(j))) return [];
  const endsIn = ({ bounds }: Case): number[] =>
    [-1, 1].map((sign) => argument.constant + sign * bounds.most(argument, sign));
  const [resting, [least, most]] = [endsIn(off), endsIn(on)];
  if (!(most - least < Infinity) || argument.indices.every((j) => on.bounds.fixes(j))) return [];
  const [near, far] = most - resting[0] >= resting[0] - least ? [least, most] : [most, least];
  const { value, slope: slopeAt, range } = SCALARS[kind];
  const leastValue = range({ lower: resting[0], upper: resting[1] }).lower;

  return SHARES.flatMap((share) => {
    const z = near + share * (far - near);
    const slope = slopeAt(z);
    const rounding = BOUND_ROUNDING * (Math.abs(value(z)) + Math.abs(slope * z));
    const offset = value(z) - slope * z - rounding;
    const gap = leastValue - offset - Math.max(slope * resting[0], slope * resting[1]) - rounding;
    if (!(gap > 0 && gap < Infinity) || slope === 0) return [];
    const height = addScaled(
      addScaled(unitForm(curve.column), argument, -slope),
      off.indicator,
      -gap,
    );
    if (largestCoefficient(height) > WIDEST_SPREAD * leastCoefficient(height)) return [];
    return [rowOn(height, offset - height.constant, Infinity, curve)];
  });
}
