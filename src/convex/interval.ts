/** A closed set of reals. Every operation rounds outwards, so it holds all the true results. */
export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export type Sign = 1 | 0 | -1;

/** Covers the half unit in the last place that arithmetic loses, and the one that `Math` may. */
const ROUNDING = 2 * Number.EPSILON;

export const WHOLE_LINE: Interval = { lower: -Infinity, upper: Infinity };

export function exactly(value: number): Interval {
  return { lower: value, upper: value };
}

/** Zero stays zero, which keeps signs; underflow is below any tolerance. */
export function roundedUp(value: number): number {
  if (value > -Infinity) return value + Math.abs(value) * ROUNDING;
  return Number.isNaN(value) ? Infinity : -Number.MAX_VALUE;
}

export function roundedDown(value: number): number {
  return -roundedUp(-value);
}

/** Widens computed ends. */
export function outward(lower: number, upper: number): Interval {
  return { lower: roundedDown(lower), upper: roundedUp(upper) };
}

export function isBounded({ lower, upper }: Interval): boolean {
  return lower > -Infinity && upper < Infinity;
}

export function width({ lower, upper }: Interval): number {
  return upper - lower;
}

/** The largest absolute value. */
export function magnitude({ lower, upper }: Interval): number {
  return Math.max(-lower, upper);
}

export function clamp(value: number, { lower, upper }: Interval): number {
  return Math.min(Math.max(value, lower), upper);
}

/** The midpoint, or the point nearest to zero when there is none. */
export function middle(range: Interval): number {
  return isBounded(range) ? range.lower / 2 + range.upper / 2 : clamp(0, range);
}

export function add(left: Interval, right: Interval): Interval {
  return outward(left.lower + right.lower, left.upper + right.upper);
}

export function negate({ lower, upper }: Interval): Interval {
  return { lower: -upper, upper: -lower };
}

export function subtract(left: Interval, right: Interval): Interval {
  return outward(left.lower - right.upper, left.upper - right.lower);
}

/** A product in which zero times infinity is zero: an infinite end is never attained. */
export function times(left: number, right: number): number {
  return left === 0 || right === 0 ? 0 : left * right;
}

export function multiply(left: Interval, right: Interval): Interval {
  const first = times(left.lower, right.lower);
  const second = times(left.lower, right.upper);
  const third = times(left.upper, right.lower);
  const fourth = times(left.upper, right.upper);
  return outward(Math.min(first, second, third, fourth), Math.max(first, second, third, fourth));
}

export function absolute(range: Interval): Interval {
  return { lower: Math.max(0, range.lower, -range.upper), upper: magnitude(range) };
}

export function maximum(left: Interval, right: Interval): Interval {
  return { lower: Math.max(left.lower, right.lower), upper: Math.max(left.upper, right.upper) };
}

function reciprocal({ lower, upper }: Interval): Interval {
  if (lower >= 0 && upper > 0) return outward(1 / upper, 1 / Math.abs(lower));
  if (upper <= 0 && lower < 0) return outward(-1 / Math.abs(upper), 1 / lower);
  return WHOLE_LINE;
}

/** Holds x / y for every y but 0. */
export function divide(dividend: Interval, divisor: Interval): Interval {
  return isZero(divisor) ? WHOLE_LINE : multiply(dividend, reciprocal(divisor));
}

export function isZero({ lower, upper }: Interval): boolean {
  return lower === 0 && upper === 0;
}

export function holdsZero({ lower, upper }: Interval): boolean {
  return lower <= 0 && upper >= 0;
}

/** 1 if nothing in the interval is negative, −1 if nothing is positive, and otherwise 0. */
export function signOver({ lower, upper }: Interval): Sign {
  return lower >= 0 ? 1 : upper <= 0 ? -1 : 0;
}

/** The ends cross if nothing is common to the two. */
function intersection(left: Interval, right: Interval): Interval {
  return { lower: Math.max(left.lower, right.lower), upper: Math.min(left.upper, right.upper) };
}

/** The hull of what lies both in `side` and in one of the parts. If nothing does, `side` itself. */
export function hullWithin(side: Interval, parts: readonly Interval[]): Interval {
  let [lower, upper] = [Infinity, -Infinity];
  for (const part of parts) {
    const common = intersection(side, part);
    if (!(common.lower <= common.upper)) continue;
    lower = Math.min(lower, common.lower);
    upper = Math.max(upper, common.upper);
  }
  return lower <= upper ? { lower, upper } : side;
}

/** A fractional power, like `logarithm`, leaves out the negative part of its argument. */
export function power(base: Interval, exponent: number): Interval {
  if (exponent < 0) return reciprocal(power(base, -exponent));
  if (exponent === 1) return base;
  const { lower, upper } = exponent % 2 === 0 ? absolute(base) : base;
  if (Number.isInteger(exponent)) return outward(lower ** exponent, upper ** exponent);
  return outward(Math.max(0, lower) ** exponent, Math.max(0, upper) ** exponent);
}

export function exponential({ lower, upper }: Interval): Interval {
  return outward(Math.exp(lower), Math.exp(upper));
}

export function logarithm({ lower, upper }: Interval): Interval {
  return outward(Math.log(Math.max(0, lower)), Math.log(Math.max(0, upper)));
}

/** Whether the interval may hold phase + k·period for an integer k. */
function meets({ lower, upper }: Interval, phase: number, period: number): boolean {
  const slack = 4 * ROUNDING * (1 + Math.max(-lower, upper));
  return Math.ceil((lower - phase) / period - slack) <= (upper - phase) / period + slack;
}

function wave(range: Interval, at: (angle: number) => number, crest: number): Interval {
  if (!isBounded(range)) return { lower: -1, upper: 1 };
  const [first, last] = [at(range.lower), at(range.upper)];
  const ends = outward(Math.min(first, last), Math.max(first, last));
  return {
    lower: meets(range, crest + Math.PI, 2 * Math.PI) ? -1 : Math.max(-1, ends.lower),
    upper: meets(range, crest, 2 * Math.PI) ? 1 : Math.min(1, ends.upper),
  };
}

export function sine(range: Interval): Interval {
  return wave(range, Math.sin, Math.PI / 2);
}

export function cosine(range: Interval): Interval {
  return wave(range, Math.cos, 0);
}

export function tangent(range: Interval): Interval {
  if (!isBounded(range) || meets(range, Math.PI / 2, Math.PI)) return WHOLE_LINE;
  return outward(Math.tan(range.lower), Math.tan(range.upper));
}

/** x·log(x), which is 0 at 0 and least at 1/e. */
export function timesLogarithm({ lower, upper }: Interval): Interval {
  const at = (end: number): Interval =>
    multiply(exactly(Math.max(0, end)), logarithm(exactly(end)));
  const [first, last] = [at(lower), at(upper)];
  const least = lower <= 1 / Math.E && upper >= 1 / Math.E ? -1 / Math.E : Infinity;
  return outward(Math.min(first.lower, last.lower, least), Math.max(first.upper, last.upper));
}

export function euclideanNorm(entries: readonly Interval[]): Interval {
  return power(entries.map((entry) => power(entry, 2)).reduce(add, exactly(0)), 0.5);
}

/** The box with one side replaced by each of its two parts at a point. */
export function splitBox(box: readonly Interval[], side: number, at: number): Interval[][] {
  const { lower, upper } = box[side];
  return [box.with(side, { lower, upper: at }), box.with(side, { lower: at, upper })];
}
