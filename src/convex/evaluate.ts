import { NEAR_OVERFLOW } from "../numerics/curves.js";
import { derivativesAt, generalValue } from "./derivatives.js";
import { isBilinear, isConvex, type ConvexFunction, type CurveShape } from "./function.js";
import {
  divide,
  euclideanNorm,
  holdsZero,
  multiply,
  negate,
  signOver,
  type Interval,
  type Sign,
} from "./interval.js";
import { SCALARS } from "./scalar.js";
import { maximise } from "./supremum/maximise.js";
import { slopeRanges, supremumRange } from "./supremum/range.js";
import { univariate } from "./univariate.js";
import { lengthOf, type Vector } from "./vector.js";

/** A function at a point. */
export interface Local extends Interval {
  /** By argument: how fast the function can change there. */
  readonly slopes: Vector;
}

/**
 * f(z). Outside its domain a convex function is Infinity, and any other NaN. A supremum is maximised
 * globally.
 */
export function valueOf(shape: CurveShape, z: Vector): number {
  if (!isConvex(shape)) return generalValue(shape, z);
  if (shape.kind === "supremum") return maximise(shape, [...z, 1]).value;
  return shape.kind === "norm" ? lengthOf(z) : SCALARS[shape.kind].value(z[0]);
}

/** The value and what is proven of it. They differ for a supremum, by little unless it is hard. */
export function boundsAt(shape: CurveShape, z: Vector): Local {
  if (shape.kind === "supremum") {
    const { value, upper, coefficients } = maximise(shape, [...z, 1]);
    return { lower: value, upper, slopes: coefficients };
  }
  const value = valueOf(shape, z);
  if (!isConvex(shape))
    return { lower: value, upper: value, slopes: derivativesAt(shape, z).slopes };
  const slopes = shape.kind === "norm" ? z.map(() => 1) : [SCALARS[shape.kind].slope(z[0])];
  return { lower: value, upper: value, slopes };
}

/** Whether f(z) came out huge or zero where doubles end. Such a value proves nothing. */
export function leavesDoubles(shape: CurveShape, z: Vector, value: number): boolean {
  if (!z.every((each) => each !== 0 && Number.isFinite(each))) return false;
  const hasRoots = ["negativeLog", "entropy", "supremum"].includes(shape.kind);
  return Math.abs(value) > NEAR_OVERFLOW || (value === 0 && !hasRoots);
}

/** Bounds on f over the part of a box that lies in its domain. Any bound may be infinite. */
export function rangeOf(shape: CurveShape, box: readonly Interval[]): Interval {
  if (isBilinear(shape)) return (shape.kind === "product" ? multiply : divide)(box[0], box[1]);
  if (!isConvex(shape)) return univariate(shape).range(box[0]);
  if (shape.kind === "supremum") return supremumRange(shape, box);
  return shape.kind === "norm" ? euclideanNorm(box) : SCALARS[shape.kind].range(box[0]);
}

/** Where the domain starts, for each argument. */
export function leastArgument(shape: CurveShape): number {
  const { kind } = shape;
  if (kind === "power") return Number.isInteger(shape.exponent) ? -Infinity : 0;
  return kind === "negativeLog" || kind === "negativeSqrt" || kind === "entropy" ? 0 : -Infinity;
}

/** The position of the argument that must not be zero, if there is one. */
export function divisorOf(shape: CurveShape): number | undefined {
  if (shape.kind === "quotient") return 1;
  return shape.kind === "power" && shape.exponent < 0 ? 0 : undefined;
}

/** Holds every slope that f has along an axis. */
export function slopeRange(shape: ConvexFunction, axis: number): Interval {
  if (shape.kind === "supremum") return slopeRanges(shape)[axis];
  return shape.kind === "norm" ? { lower: -1, upper: 1 } : SCALARS[shape.kind].slopes;
}

/** 1 if f is convex over the box, −1 if it is concave, and 0 if neither is known. */
export function bendOver(shape: CurveShape, box: readonly Interval[]): Sign {
  if (isConvex(shape)) return 1;
  return isBilinear(shape) ? 0 : univariate(shape).bendOver(box[0]);
}

/** 1 if f never falls along an axis of the box, −1 if it never rises, and 0 if neither is known. */
export function trendOver(shape: CurveShape, box: readonly Interval[], axis: number): Sign {
  switch (shape.kind) {
    case "supremum":
      return 0;
    case "norm":
    case "square":
      return signOver(box[axis]);
    case "product":
      return signOver(box[1 - axis]);
    case "quotient":
      return holdsZero(box[1]) ? 0 : signOver(axis === 0 ? box[1] : negate(box[0]));
    default:
      return isConvex(shape)
        ? signOver(SCALARS[shape.kind].slopes)
        : univariate(shape).trendOver(box[0]);
  }
}
