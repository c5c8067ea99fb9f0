import type { Supremum } from "../function.js";
import {
  add,
  exactly,
  isBounded,
  middle,
  multiply,
  splitBox,
  subtract,
  type Interval,
} from "../interval.js";
import { remembered } from "../remember.js";
import { unitVector } from "../vector.js";
import { maximise, maximiseRoughly } from "./maximise.js";
import { patchesOf, type Patch } from "./patch.js";

/** For a rough range, the patches of a supremum are cut into about this many cells in all. */
const ROUGH_CELLS = 128;

function slopeRangeBy(search: typeof maximise, shape: Supremum, axis: number): Interval {
  const largest = (sign: number): number =>
    search(shape, unitVector(shape.pieces[0].slopes.length + 1, axis, sign)).upper;
  return { lower: -largest(-1), upper: largest(1) };
}

/** The range of each slope over all pieces and indices. */
export const slopeRanges = remembered((shape: Supremum): Interval[] =>
  shape.pieces[0].slopes.map((_, axis) => slopeRangeBy(maximise, shape, axis)),
);

/** Wider ranges, from one pass over a grid for all the slopes together. */
const roughSlopeRanges = remembered((shape: Supremum): Interval[] => {
  const patches = patchesOf(shape)?.flat() ?? [];
  const enclosures = patches.flatMap((patch) =>
    cellsOf(patch, ROUGH_CELLS / patches.length).map((cell) => patch.over(cell, 0).value),
  );
  return shape.pieces[0].slopes.map((_, axis) => {
    const range = {
      lower: enclosures.reduce((least, each) => Math.min(least, each[axis].lower), Infinity),
      upper: enclosures.reduce((most, each) => Math.max(most, each[axis].upper), -Infinity),
    };
    const isUsable = patches.length > 0 && isBounded(range);
    return isUsable ? range : slopeRangeBy(maximiseRoughly, shape, axis);
  });
});

function cellsOf({ box, axes }: Patch, most: number): (readonly Interval[])[] {
  let cells = [box];
  for (let round = 0; axes.length > 0 && 2 * cells.length <= most; round++) {
    const axis = axes[round % axes.length];
    cells = cells.flatMap((cell) => splitBox(cell, axis, middle(cell[axis])));
  }
  return cells;
}

/**
 * From the centre of a box, f rises no faster than its slopes allow, and stays above a tangent.
 * Presolve asks for this, and no deadline covers that, so it is quick and not tight.
 */
export function supremumRange(shape: Supremum, box: readonly Interval[]): Interval {
  const centre = box.map(middle);
  const { value, upper, coefficients } = maximiseRoughly(shape, [...centre, 1]);
  const reach = (start: number, slopes: readonly Interval[]): Interval =>
    slopes
      .map((slope, k) => multiply(slope, subtract(box[k], exactly(centre[k]))))
      .reduce(add, exactly(start));
  const rounding = Number.isFinite(upper) ? upper - value : 0;
  return {
    lower: reach(value - rounding, coefficients.slice(0, -1).map(exactly)).lower,
    upper: reach(upper, roughSlopeRanges(shape)).upper,
  };
}
