import type { ConvexFunction } from "./function.js";
import {
  clamp,
  exponential,
  exactly,
  logarithm,
  negate,
  power,
  type Interval,
} from "./interval.js";

export type ScalarKind = Exclude<ConvexFunction["kind"], "norm" | "supremum">;

/** A smooth convex function of one number. */
interface Scalar {
  /** Infinity outside the domain. */
  value(z: number): number;
  slope(z: number): number;
  bend(z: number): number;
  range(z: Interval): Interval;
  /** The slopes far to the left and far to the right. */
  readonly slopes: Interval;
  /** Holds every z with f(z) <= level. */
  below(level: number): Interval;
  /** A point near z whose tangent is of moderate slope, and passes above (z, t) if f does. */
  touchingPoint(z: number, t: number): number;
}

/** A tangent is taken where the slope is at most this many times that at the level t. */
const STEEPENING = 16;
/** An LP takes a slope for zero or infinity when it is further from 1 than this factor. */
const STEEPEST = 1e8;

/** For a root or a logarithm, whose slopes are as far from 1 as they may be at the range's ends. */
function nearZero(z: number, atLevel: number, range: Interval): number {
  return clamp(Math.max(z, Math.min(1, atLevel / STEEPENING)), range);
}

export const SCALARS: Readonly<Record<ScalarKind, Scalar>> = {
  square: {
    value: (z) => z * z,
    slope: (z) => 2 * z,
    bend: () => 2,
    range: (z) => power(z, 2),
    slopes: { lower: -Infinity, upper: Infinity },
    below: (level) => {
      const { upper } = power(exactly(level), 0.5);
      return { lower: -upper, upper };
    },
    touchingPoint: (z, t) =>
      Math.sign(z) *
      Math.min(Math.abs(z), STEEPEST / 2, STEEPENING ** 2 * Math.sqrt(Math.max(1, t))),
  },
  exp: {
    value: Math.exp,
    slope: Math.exp,
    bend: Math.exp,
    range: exponential,
    slopes: { lower: 0, upper: Infinity },
    below: (level) => ({ lower: -Infinity, upper: logarithm(exactly(level)).upper }),
    touchingPoint: (z, t) => Math.min(z, Math.log(Math.min(STEEPEST, STEEPENING * Math.max(1, t)))),
  },
  negativeLog: {
    value: (z) => (z < 0 ? Infinity : -Math.log(z)),
    slope: (z) => -1 / z,
    bend: (z) => 1 / (z * z),
    range: (z) => negate(logarithm(z)),
    slopes: { lower: -Infinity, upper: 0 },
    below: (level) => ({ lower: exponential(exactly(-level)).lower, upper: Infinity }),
    touchingPoint: (z, t) => nearZero(z, Math.exp(-t), { lower: 1 / STEEPEST, upper: STEEPEST }),
  },
  negativeSqrt: {
    value: (z) => (z < 0 ? Infinity : -Math.sqrt(z)),
    slope: (z) => -0.5 / Math.sqrt(z),
    bend: (z) => 0.25 / z ** 1.5,
    range: (z) => negate(power(z, 0.5)),
    slopes: { lower: -Infinity, upper: 0 },
    below: (level) => ({ lower: power(exactly(Math.min(0, level)), 2).lower, upper: Infinity }),
    touchingPoint: (z, t) =>
      nearZero(z, Math.min(0, t) ** 2, { lower: STEEPEST ** -2, upper: STEEPEST ** 2 / 4 }),
  },
};
