import type { ConvexFunction } from "./function.js";
import { euclideanNorm, exactly, type Interval } from "./interval.js";
import { SCALARS } from "./scalar.js";
import { maximise } from "./supremum/maximise.js";
import { slopeRanges, supremumRange } from "./supremum/range.js";
import { lengthOf, type Vector } from "./vector.js";

/** f(z), which is Infinity outside the domain. A supremum is maximised globally. */
export function valueOf(shape: ConvexFunction, z: Vector): number {
  return boundsAt(shape, z).lower;
}

/** The value and what is proven of it. They differ for a supremum, by little unless it is hard. */
export function boundsAt(shape: ConvexFunction, z: Vector): Interval {
  if (shape.kind !== "supremum") {
    return exactly(shape.kind === "norm" ? lengthOf(z) : SCALARS[shape.kind].value(z[0]));
  }
  const { value, upper } = maximise(shape, [...z, 1]);
  return { lower: value, upper };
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
