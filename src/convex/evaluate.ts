import type { ConvexFunction } from "./function.js";
import { euclideanNorm, exponential, logarithm, negate, power, type Interval } from "./interval.js";
import { maximise } from "./supremum/maximise.js";
import { supremumRange } from "./supremum/range.js";
import { lengthOf, type Vector } from "./vector.js";

/** f(z), which is Infinity outside the domain. A supremum is maximised globally. */
export function valueOf(shape: ConvexFunction, z: Vector): number {
  switch (shape.kind) {
    case "norm":
      return lengthOf(z);
    case "square":
      return z[0] ** 2;
    case "exp":
      return Math.exp(z[0]);
    case "negativeLog":
      return z[0] < 0 ? Infinity : -Math.log(z[0]);
    case "negativeSqrt":
      return z[0] < 0 ? Infinity : -Math.sqrt(z[0]);
    case "supremum":
      return maximise(shape, [...z, 1]).value;
  }
}

/** Bounds on f over the part of a box that lies in its domain. Any bound may be infinite. */
export function rangeOf(shape: ConvexFunction, lower: Vector, upper: Vector): [number, number] {
  const range = rangeOver(
    shape,
    lower.map((end, k) => ({ lower: end, upper: upper[k] })),
  );
  return [range.lower, range.upper];
}

export function rangeOver(shape: ConvexFunction, box: readonly Interval[]): Interval {
  switch (shape.kind) {
    case "norm":
      return euclideanNorm(box);
    case "square":
      return power(box[0], 2);
    case "exp":
      return exponential(box[0]);
    case "negativeLog":
      return negate(logarithm(box[0]));
    case "negativeSqrt":
      return negate(power(box[0], 0.5));
    case "supremum":
      return supremumRange(shape, box);
  }
}
