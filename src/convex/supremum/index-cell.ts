import {
  add,
  exactly,
  middle,
  multiply,
  negate,
  power,
  subtract,
  width,
  type Interval,
} from "../interval.js";
import { isFinitePlane, planeAboveFamily, type Facet, type Plane } from "../plane.js";
import type { Vector } from "../vector.js";
import { boundCell } from "./cell-bound.js";
import { weigh, weighRanges, type Jet, type Patch } from "./patch.js";

/**
 * What follows, for all z in a box, if the best index for z lies in a given cell of a patch.
 *
 * Write g(u; z) for the body. By the Kuhn–Tucker conditions, along each axis the best index u* is
 * at an end of the patch or has ∂g = 0. Take m at the end that the cell touches, or else in its
 * middle. Then Taylor's formula about u* has no linear term:
 *
 *     f(z) = g(u*; z) = g(m; z) − ½ δᵀ g″ δ,   δ = m − u*,
 *
 * a cap whose excess falls with the square of the cell's diameter. Where g″ has no bound, the cap
 * from the ranges of the slopes remains. Both are tightest at `anchor`, a point of the box.
 */
export function relaxIndexCell(
  patch: Patch,
  cell: readonly Interval[],
  box: readonly Interval[],
  anchor: Vector,
): Facet {
  const weights = [...anchor, 1];
  const jet = patch.over(cell, 2);
  const above = (height: number, ranges: readonly Interval[]): Plane =>
    planeAboveFamily(anchor, height, ranges.slice(0, -1), box);

  const caps = [above(boundCell(patch, cell, weights).upper, jet.value)];
  const conditions: Plane[] = [];
  for (const k of patch.axes) {
    const slope = weighRanges(jet.gradient[k], weights);
    if (cell[k].lower > patch.box[k].lower) conditions.push(above(slope.upper, jet.gradient[k]));
    if (cell[k].upper < patch.box[k].upper) {
      conditions.push(above(-slope.lower, jet.gradient[k].map(negate)));
    }
  }

  if (patch.axes.every((k) => width(cell[k]) < width(patch.box[k]))) {
    const pivot = pivotOf(patch, cell);
    const offsets = cell.map((side, k) => subtract(exactly(pivot[k]), side));
    const atPivot = patch.at(pivot, 0).value;
    const excess = remainder(jet, offsets, (bends) => weighRanges(bends, weights)).upper;
    const ranges = atPivot.map((value, k) => {
      const spread = remainder(jet, offsets, (bends) => bends[k]);
      return { lower: value + spread.lower, upper: value + spread.upper };
    });
    caps.push(above(weigh(atPivot, weights) + excess, ranges));
  }
  return { caps: caps.filter(isFinitePlane), conditions: conditions.filter(isFinitePlane) };
}

/** The index m above. */
export function pivotOf(patch: Patch, cell: readonly Interval[]): Vector {
  return cell.map((side, k) => {
    if (side.lower === patch.box[k].lower) return side.lower;
    return side.upper === patch.box[k].upper ? side.upper : middle(side);
  });
}

/** −½ δᵀHδ, where `entryOf` picks an entry of H from those of the coefficients. */
function remainder(
  { hessian }: Jet<Interval>,
  offsets: readonly Interval[],
  entryOf: (bends: readonly Interval[]) => Interval,
): Interval {
  let sum = exactly(0);
  offsets.forEach((offset, i) => {
    sum = add(sum, multiply(entryOf(hessian[i][i]), multiply(exactly(0.5), power(offset, 2))));
    for (let j = 0; j < i; j++) {
      sum = add(sum, multiply(entryOf(hessian[i][j]), multiply(offset, offsets[j])));
    }
  });
  return negate(sum);
}
