import {
  clamp,
  exactly,
  magnitude,
  middle,
  outward,
  times,
  width,
  type Interval,
} from "../interval.js";
import { positionOfLargest, total, type Vector } from "../vector.js";
import { weighRanges, type Patch } from "./patch.js";

export interface CellBound {
  /** The face of the given cell on which its largest value lies. */
  readonly cell: readonly Interval[];
  /** No value in the cell is above this. */
  readonly upper: number;
  /** Where the largest value is likely to be. */
  readonly guess: Vector;
  /** The axis along which the function may change most. */
  readonly axis: number;
}

/**
 * Bounds g = weights·coefficients over a cell by the best of three enclosures, whose excess is of
 * the first, second and third order in the cell's width: the natural one, the mean-value form,
 * and Taylor's form with an enclosure of the Hessian.
 */
export function boundCell(patch: Patch, cell: readonly Interval[], weights: Vector): CellBound {
  const jet = patch.over(cell, 2);
  const natural = weighRanges(jet.value, weights).upper;
  const centre = cell.map(middle);
  const widest = positionOfLargest(cell.map((side, k) => width(side) / width(patch.box[k]) || 0));
  // Across a pole, derivatives say nothing about values.
  if (natural === Infinity) return { cell, upper: natural, guess: centre, axis: widest };

  const slopes = jet.gradient.map((row) => weighRanges(row, weights));
  const face = cell.map((side, k) => uphillEnd(side, slopes[k]));
  if (face.some((side, k) => side !== cell[k])) return boundCell(patch, face, weights);

  const radii = cell.map((side, k) => Math.max(side.upper - centre[k], centre[k] - side.lower));
  const changes = radii.map((radius, k) => times(radius, magnitude(slopes[k])));
  const atCentre = patch.over(centre.map(exactly), 1);
  const steps = radii.map((radius, k) => {
    if (radius === 0) return { rise: 0, offset: 0 };
    const bends = jet.hessian[k].map((entry) => weighRanges(entry, weights));
    const slope = weighRanges(atCentre.gradient[k], weights);
    return highestStep(slope, separableBend(bends, radii, k), radius);
  });
  const rise = Math.min(total(changes), total(steps.map((step) => step.rise)));
  const derived = weighRanges(atCentre.value, weights).upper + outward(rise, rise).upper;
  return {
    cell,
    upper: derived < natural ? derived : natural,
    guess: centre.map((entry, k) => clamp(entry + steps[k].offset, cell[k])),
    axis: changes.every(Number.isFinite)
      ? positionOfLargest(changes)
      : (loosestAxis(patch, cell, weights, natural) ?? widest),
  };
}

/**
 * Where a slope has no bound, as a root's at zero, only the natural enclosure is left. This is the
 * axis whose width it suffers from most, if any.
 */
function loosestAxis(
  patch: Patch,
  cell: readonly Interval[],
  weights: Vector,
  natural: number,
): number | undefined {
  const gains = cell.map((side, k) => {
    const { value } = patch.over(cell.with(k, exactly(middle(side))), 0);
    return natural - weighRanges(value, weights).upper;
  });
  const axis = positionOfLargest(gains);
  return gains[axis] > 0 ? axis : undefined;
}

/** Along an axis on which the function is monotone, only one end matters. */
function uphillEnd(side: Interval, slope: Interval): Interval {
  if (side.lower === side.upper) return side;
  if (slope.lower >= 0) return exactly(side.upper);
  return slope.upper <= 0 ? exactly(side.lower) : side;
}

/** The h_k of a bound dᵀHd <= Σ h_k d_k², from 2·|d_k d_j| <= d_k² r_j/r_k + d_j² r_k/r_j. */
function separableBend(row: readonly Interval[], radii: Vector, axis: number): number {
  return total(
    row.map((entry, j) =>
      j === axis ? entry.upper : times(magnitude(entry), radii[j] / radii[axis]),
    ),
  );
}

/** The largest value of slope·d + bend·d²/2 for |d| <= radius, and the d that gives it. */
function highestStep(
  slope: Interval,
  bend: number,
  radius: number,
): { rise: number; offset: number } {
  const steepness = magnitude(slope);
  if (!Number.isFinite(bend + steepness)) return { rise: Infinity, offset: 0 };
  const distance = bend < 0 ? Math.min(radius, steepness / -bend) : radius;
  const rise = distance * (steepness + (bend * distance) / 2);
  return { rise, offset: middle(slope) < 0 ? -distance : distance };
}
