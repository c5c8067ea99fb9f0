// The functions of one number that are not convex everywhere, or not defined everywhere.
import { ANGLE_ROUNDING, INVERSE_ROUNDING, UNDERFLOW } from "../numerics/curves.js";
import type { UnivariateShape } from "./function.js";
import {
  cosine,
  holdsZero,
  hullWithin,
  isBounded,
  isZero,
  magnitude,
  negate,
  power,
  sine,
  signOver,
  timesLogarithm,
  type Interval,
  type Sign,
} from "./interval.js";

export interface Univariate {
  /** NaN outside the domain. */
  value(z: number): number;
  slope(z: number): number;
  bend(z: number): number;
  range(side: Interval): Interval;
  /** Holds every z of the side at which f is among the values. */
  narrow(side: Interval, values: Interval): Interval;
  /** With the side's ends, these hold the places where f(z) − slope·z is least and greatest. */
  withSlope(slope: number, side: Interval): number[];
  /** The limit of f(z) / z in this direction. */
  farSlope(direction: number): number;
  bendOver(side: Interval): Sign;
  trendOver(side: Interval): Sign;
}

const TURN = 2 * Math.PI;

export function univariate(shape: UnivariateShape): Univariate {
  return shape.kind === "power" ? new Power(shape.exponent) : FIXED[shape.kind];
}

class Power implements Univariate {
  /** f(−z) / f(z); 0 where a negative z is outside the domain. */
  private readonly parity: Sign;

  constructor(private readonly exponent: number) {
    this.parity = Number.isInteger(exponent) ? (exponent % 2 === 0 ? 1 : -1) : 0;
  }

  value(z: number): number {
    return z === 0 && this.exponent < 0 ? NaN : z ** this.exponent;
  }

  slope(z: number): number {
    return this.exponent * z ** (this.exponent - 1);
  }

  bend(z: number): number {
    return this.exponent * (this.exponent - 1) * z ** (this.exponent - 2);
  }

  range(side: Interval): Interval {
    return power(side, this.exponent);
  }

  narrow(side: Interval, values: Interval): Interval {
    if (this.exponent < 0 && isZero(side)) return side;
    const parts = this.positiveRoots(values);
    if (this.parity !== 0) {
      parts.push(...this.positiveRoots(this.parity > 0 ? values : negate(values)).map(negate));
    }
    return hullWithin(side, parts);
  }

  withSlope(slope: number): number[] {
    const z = Math.abs(slope / this.exponent) ** (1 / (this.exponent - 1));
    return [z, -z];
  }

  farSlope(direction: number): number {
    return this.exponent < 1 ? 0 : direction > 0 || this.parity < 0 ? Infinity : -Infinity;
  }

  bendOver(side: Interval): Sign {
    const { exponent, parity } = this;
    const onRight = exponent > 0 && exponent < 1 ? -1 : 1;
    if (parity === 0 || side.lower >= 0) return onRight;
    if (side.upper <= 0) return parity;
    return parity > 0 && exponent > 0 ? 1 : 0;
  }

  trendOver(side: Interval): Sign {
    const { exponent, parity } = this;
    if (exponent < 0 && holdsZero(side)) return 0;
    if (parity <= 0) return exponent > 0 ? 1 : -1;
    return signOver(exponent > 0 ? side : negate(side));
  }

  /** The z >= 0 whose powers are among the values. */
  private positiveRoots({ lower, upper }: Interval): Interval[] {
    if (upper < 0) return [];
    const ends = [Math.max(0, lower), Math.max(upper, UNDERFLOW)].map(
      (end) => end ** (1 / this.exponent),
    );
    return [
      {
        lower: Math.min(...ends) * (1 - INVERSE_ROUNDING),
        upper: Math.max(...ends) * (1 + INVERSE_ROUNDING),
      },
    ];
  }
}

/** The places phase + k·2π that are first and last in a bounded side. */
function firstAndLast(phase: number, { lower, upper }: Interval): number[] {
  const turns = [Math.ceil((lower - phase) / TURN), Math.floor((upper - phase) / TURN)];
  return turns.map((k) => phase + k * TURN);
}

/** cos(z − crest) */
function wave(
  crest: number,
  value: (z: number) => number,
  slope: (z: number) => number,
  range: (side: Interval) => Interval,
  slopes: (side: Interval) => Interval,
): Univariate {
  return {
    value,
    slope,
    bend: (z) => -value(z),
    range,
    narrow(side, values) {
      if (!isBounded(side) || values.lower > 1 || values.upper < -1) return side;
      const rounding = ANGLE_ROUNDING + INVERSE_ROUNDING * magnitude(side);
      const near = Math.acos(Math.min(1, values.upper)) - rounding;
      const far = Math.acos(Math.max(-1, values.lower)) + rounding;
      const [first, last] = firstAndLast(crest, side);
      const parts = [first - TURN, first, last, last + TURN].flatMap((top) => [
        { lower: top - far, upper: top - near },
        { lower: top + near, upper: top + far },
      ]);
      return hullWithin(side, parts);
    },
    withSlope(given, side) {
      const angle = -Math.asin(given);
      return [angle, Math.PI - angle].flatMap((each) => firstAndLast(crest + each, side));
    },
    farSlope: () => 0,
    bendOver: (side) => signOver(negate(range(side))),
    trendOver: (side) => signOver(slopes(side)),
  };
}

const FIXED: Readonly<Record<Exclude<UnivariateShape["kind"], "power">, Univariate>> = {
  sin: wave(Math.PI / 2, Math.sin, Math.cos, sine, cosine),
  cos: wave(
    0,
    Math.cos,
    (z) => -Math.sin(z),
    cosine,
    (side) => negate(sine(side)),
  ),
  entropy: {
    value: (z) => (z === 0 ? 0 : z * Math.log(z)),
    slope: (z) => Math.log(z) + 1,
    bend: (z) => 1 / z,
    range: timesLogarithm,
    // From e on, z·log(z) is at least z.
    narrow: (side, { upper }) => hullWithin(side, [{ lower: 0, upper: Math.max(3, upper) }]),
    withSlope: (slope) => [Math.exp(slope - 1)],
    farSlope: () => Infinity,
    bendOver: () => 1,
    trendOver: () => 0,
  },
  nonzero: {
    value: (z) => Number(z !== 0),
    slope: () => 0,
    bend: () => 0,
    range: (side) =>
      holdsZero(side) ? { lower: 0, upper: Number(!isZero(side)) } : { lower: 1, upper: 1 },
    narrow: (side) => side,
    withSlope: () => [0],
    farSlope: () => 0,
    bendOver: () => 0,
    trendOver: () => 0,
  },
};
