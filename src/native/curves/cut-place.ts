import { isBounded, magnitude, middle, width, type Interval } from "../../convex/interval.js";
import { FURTHEST_CUT, SHORTEST_SIDE } from "../../numerics/curves.js";

/** A cut goes this share of the way from the relaxation's point to the middle of the side. */
const PULL_TO_MIDDLE = 0.25;
/** A side is worth this share of its squared length even if the point is at its end. */
const MERIT_OF_LENGTH = 0.01;
/** An unbounded side is cut this many times further out each time. */
const GROWTH = 4;
/** A side that ends at the pole of a logarithm is cut at this share of its length. */
export const TOWARDS_POLE = 1 / 16;

/** How far the chord of a square over the side is above it at a point. */
export function splitMerit(side: Interval, at: number): number {
  if (!isBounded(side)) return Infinity;
  return (side.upper - at) * (at - side.lower) + MERIT_OF_LENGTH * width(side) ** 2;
}

/** Near the point, so that both parts are tight there, but never so near an end as to gain nothing. */
export function cutNear(side: Interval, at: number): number {
  if (isBounded(side)) return at + PULL_TO_MIDDLE * (middle(side) - at);
  if (side.lower < 0 && side.upper > 0) return 0;
  const sign = side.upper === Infinity ? 1 : -1;
  return sign * GROWTH * Math.max(1, Math.abs(middle(side)), Math.abs(at));
}

export function isWholeLine({ lower, upper }: Interval): boolean {
  return lower === -Infinity && upper === Infinity;
}

export function isSplittable(side: Interval): boolean {
  if (!isBounded(side)) return Math.abs(middle(side)) < FURTHEST_CUT;
  return width(side) > SHORTEST_SIDE * Math.max(SHORTEST_SIDE, magnitude(side));
}
