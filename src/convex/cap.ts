// Planes that lie above a convex function over a cell: the relaxations of t <= f(z).
import { SparseSimplex } from "../lp/sparse/simplex.js";
import { slopeRange } from "./evaluate.js";
import type { ConvexFunction } from "./function.js";
import { isBounded, magnitude, width, type Interval } from "./interval.js";
import { heightOf, planeAboveFamily, planeThrough, type Plane } from "./plane.js";
import { tangentAt } from "./tangent.js";
import { scaled, total, type Vector } from "./vector.js";

/** A norm's cap is not taken as steep as it is where this share of its largest value is left. */
const LEAST_RADIUS_SHARE = 1e-3;

/** From f(anchor), f rises no faster than its slopes allow. This also serves an unbounded box. */
export function slopeCap(shape: ConvexFunction, box: readonly Interval[], anchor: Vector): Plane {
  const slopes = box.map((_, axis) => slopeRange(shape, axis));
  return planeAboveFamily(anchor, tangentAt(shape, anchor).upper, slopes, box);
}

/** The chord of a function of one number over a bounded range. */
export function chordOver(shape: ConvexFunction, range: Interval): Plane {
  const [first, last] = [range.lower, range.upper].map((z) => tangentAt(shape, [z]).upper);
  return planeThrough([range.lower], first, [width(range) > 0 ? (last - first) / width(range) : 0]);
}

/**
 * The facet at `anchor` of f's concave envelope over a bounded box. A plane is above a convex
 * function when it is so at the corners, so the facet is found by an LP with a row for each.
 */
export function envelopeCap(
  shape: ConvexFunction,
  box: readonly Interval[],
  anchor: Vector,
): Plane | undefined {
  const axes = [...box.keys()];
  let corners: Vector[] = [[]];
  for (const { lower, upper } of box) {
    const ends = lower < upper ? [lower, upper] : [lower];
    corners = corners.flatMap((corner) => ends.map((end) => [...corner, end]));
  }
  const heights = corners.map((corner) => tangentAt(shape, corner).upper);
  const widths = box.map((side) => width(side) || 1);
  const inUnitCube = (z: Vector): number[] => z.map((at, k) => (at - box[k].lower) / widths[k]);
  const rows = corners.map((corner, c) => {
    const indices = [...axes.filter((k) => corner[k] > box[k].lower), box.length];
    const coefficients = indices.map(() => 1);
    return { indices, coefficients, lower: heights[c] - heights[0], upper: Infinity };
  });
  const cost = [...inUnitCube(anchor), 1];
  const [lower, upper] = [-Infinity, Infinity].map((end) => cost.map(() => end));
  const simplex = new SparseSimplex({ cost, lower, upper, rows });
  if (simplex.solve() !== "optimal") return undefined;
  const rises = new Float64Array(box.length);
  simplex.readValues(rises);
  const plane = { slopes: axes.map((k) => rises[k] / widths[k]), offset: 0 };
  return { ...plane, offset: Math.max(...corners.map((z, c) => heights[c] - heightOf(plane, z))) };
}

/**
 * With S the sum of the chords of the squares, ‖z‖ <= √S(z) <= (S(z) + τ²) / 2τ for any τ > 0,
 * and τ = √S(anchor) is best there. Along an unbounded side the triangle inequality is used.
 */
export function normCap(box: readonly Interval[], anchor: Vector): Plane {
  const squares = box.map((side) =>
    isBounded(side)
      ? { slope: side.lower + side.upper, offset: -side.lower * side.upper, side }
      : { slope: 0, offset: 0, side: { lower: 0, upper: 0 } },
  );
  const sum = {
    slopes: squares.map(({ slope }) => slope),
    offset: total(squares.map(({ offset }) => offset)),
  };
  const largest = Math.sqrt(total(squares.map(({ side }) => magnitude(side) ** 2)));
  const atAnchor = Math.sqrt(Math.max(0, heightOf(sum, anchor)));
  const radius = Math.max(atAnchor, LEAST_RADIUS_SHARE * largest);
  const factor = radius > 0 ? 1 / (2 * radius) : 0;
  const slopes = scaled(sum.slopes, factor);
  let offset = sum.offset * factor + radius / 2;
  box.forEach((side, k) => {
    if (isBounded(side)) return;
    slopes[k] = side.upper === Infinity ? 1 : -1;
    offset += 2 * Math.max(0, side.upper === Infinity ? -side.lower : side.upper);
  });
  return { slopes, offset };
}
