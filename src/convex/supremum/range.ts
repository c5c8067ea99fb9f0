import type { Supremum } from "../function.js";
import { add, exactly, middle, multiply, subtract, type Interval } from "../interval.js";
import { remembered } from "../remember.js";
import { unitVector } from "../vector.js";
import { maximise } from "./maximise.js";

/** The range of each slope over all pieces and indices. */
export const slopeRanges = remembered((shape: Supremum): Interval[] => {
  const { slopes } = shape.pieces[0];
  const largest = (position: number, sign: number): number =>
    maximise(shape, unitVector(slopes.length + 1, position, sign)).upper;
  return slopes.map((_, k) => ({ lower: -largest(k, -1), upper: largest(k, 1) }));
});

/** From the centre of a box, f rises no faster than its slopes allow, and stays above a tangent. */
export function supremumRange(shape: Supremum, box: readonly Interval[]): Interval {
  const centre = box.map(middle);
  const { value, upper, coefficients } = maximise(shape, [...centre, 1]);
  const reach = (start: number, slopes: readonly Interval[]): Interval =>
    slopes
      .map((slope, k) => multiply(slope, subtract(box[k], exactly(centre[k]))))
      .reduce(add, exactly(start));
  const rounding = Number.isFinite(upper) ? upper - value : 0;
  return {
    lower: reach(value - rounding, coefficients.slice(0, -1).map(exactly)).lower,
    upper: reach(upper, slopeRanges(shape)).upper,
  };
}
