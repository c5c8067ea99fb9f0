import type { ConvexFunction } from "./function.js";
import { euclideanNorm, type Interval } from "./interval.js";
import { SCALARS } from "./scalar.js";
import { maximise } from "./supremum/maximise.js";
import { slopeRanges, supremumRange } from "./supremum/range.js";
import { lengthOf, type Vector } from "./vector.js";

/** A function at a point. */
export interface Local extends Interval {
  /** By argument: how fast the function can change there. */
  readonly slopes: Vector;
}

/** f(z), which is Infinity outside the domain. A supremum is maximised globally. */
export function valueOf(shape: ConvexFunction, z: Vector): number {
  return boundsAt(shape, z).lower;
}

/** The value and what is proven of it. They differ for a supremum, by little unless it is hard. */
export function boundsAt(shape: ConvexFunction, z: Vector): Local {
  if (shape.kind === "supremum") {
    const { value, upper, coefficients } = maximise(shape, [...z, 1]);
    return { lower: value, upper, slopes: coefficients };
  }
  const value = shape.kind === "norm" ? lengthOf(z) : SCALARS[shape.kind].value(z[0]);
  const slopes = shape.kind === "norm" ? z.map(() => 1) : [SCALARS[shape.kind].slope(z[0])];
  return { lower: value, upper: value, slopes };
}

/** Bounds on f over the part of a box that lies in its domain. Any bound may be infinite. */
export function rangeOf(shape: ConvexFunction, box: readonly Interval[]): Interval {
  if (shape.kind === "supremum") return supremumRange(shape, box);
  return shape.kind === "norm" ? euclideanNorm(box) : SCALARS[shape.kind].range(box[0]);
}

/** Where the domain starts, for each argument. */
export function leastArgument({ kind }: ConvexFunction): number {
  return kind === "negativeLog" || kind === "negativeSqrt" ? 0 : -Infinity;
}

/** Holds every slope that f has along an axis. */
export function slopeRange(shape: ConvexFunction, axis: number): Interval {
  if (shape.kind === "supremum") return slopeRanges(shape)[axis];
  return shape.kind === "norm" ? { lower: -1, upper: 1 } : SCALARS[shape.kind].slopes;
}
