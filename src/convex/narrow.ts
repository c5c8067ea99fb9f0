import { GAP_MARGIN } from "../numerics/curves.js";
import { isConvex, type CurveShape } from "./function.js";
import {
  add,
  divide,
  exactly,
  holdsZero,
  hullWithin,
  isZero,
  multiply,
  power,
  subtract,
  type Interval,
} from "./interval.js";
import { SCALARS, type ScalarKind } from "./scalar.js";
import { univariate } from "./univariate.js";

/** Bounds that hold for every z of the box at which f(z) is among the values. They may cross. */
export function narrowArguments(
  shape: CurveShape,
  box: readonly Interval[],
  values: Interval,
): readonly Interval[] {
  if (shape.kind === "supremum") return box;
  if (shape.kind === "product") return box.map((side, k) => factorIn(side, box[1 - k], values));
  if (shape.kind === "quotient") {
    // With a divisor of 0, the quotient stands in a disjunct that is not chosen, and ties nothing.
    if (isZero(box[1])) return box;
    return [hullWithin(box[0], [multiply(values, box[1])]), factorIn(box[1], values, box[0])];
  }
  if (!isConvex(shape)) return [univariate(shape).narrow(box[0], values)];
  if (shape.kind !== "norm") return [narrowScalar(shape.kind, box[0], values)];
  const whole = power({ lower: Math.max(0, values.lower), upper: Math.max(0, values.upper) }, 2);
  const before = squaresBefore(box);
  const after = squaresBefore(box.toReversed()).reverse();
  return box.map((side, k) =>
    narrowScalar("square", side, subtract(whole, add(before[k], after[k]))),
  );
}

/** The part of `side` whose product with some number of `other` is among the products. */
function factorIn(side: Interval, other: Interval, products: Interval): Interval {
  if (!holdsZero(other)) return hullWithin(side, [divide(products, other)]);
  if (holdsZero(products)) return side;
  const halves = [
    { lower: other.lower, upper: 0 },
    { lower: 0, upper: other.upper },
  ].filter((half) => !isZero(half));
  return hullWithin(
    side,
    halves.map((half) => divide(products, half)),
  );
}

/** For each side, the sum of the squares of those before it. */
function squaresBefore(box: readonly Interval[]): Interval[] {
  const sums = [exactly(0)];
  for (const side of box.slice(0, -1)) sums.push(add(sums[sums.length - 1], power(side, 2)));
  return sums;
}

/** z lies where f is at most the highest value, but outside the gap where it is below the lowest. */
function narrowScalar(kind: ScalarKind, side: Interval, values: Interval): Interval {
  const allowed = SCALARS[kind].below(values.upper);
  let lower = Math.max(side.lower, allowed.lower);
  let upper = Math.min(side.upper, allowed.upper);
  if (values.lower === -Infinity) return { lower, upper };
  const gap = SCALARS[kind].below(values.lower);
  const [start, end] = [moved(gap.lower, 1), moved(gap.upper, -1)];
  if (start < end && (lower > start || start === -Infinity) && end < Infinity) {
    lower = Math.max(lower, end);
  } else if (start < end && (upper < end || end === Infinity) && start > -Infinity) {
    upper = Math.min(upper, start);
  }
  return { lower, upper };
}

function moved(end: number, direction: number): number {
  return Number.isFinite(end) ? end + direction * GAP_MARGIN * Math.abs(end) : end;
}
