// Spherical coordinates hide what is simple about a body such as u·u: they make a constant of
// sines and cosines, and a whole face of the centre. Lagrange's dual avoids them. For any μ >= 0,
//
//     max of g over the unit ball  <=  max of g(v) + μ·(1 − ‖v‖²) over the cube,
//
// with equality at the Kuhn–Tucker multiplier when g is concave or quadratic.
import type { IndexFunction, Supremum } from "../function.js";
import { remembered } from "../remember.js";
import { inner, lengthOf, scaled, type Vector } from "../vector.js";
import { cubeChart } from "./chart.js";
import { coefficientsOf } from "./linear.js";
import { Patch, weigh } from "./patch.js";
import { isSettled, subdivide, type Maximum, type Peak } from "./subdivide.js";

const MOST_MULTIPLIERS = 12;
const EFFORT_PER_MULTIPLIER = 10_000;

/** For each piece, its coefficients and then 1 − ‖v‖², over the cube. */
const lagrangians = remembered(({ sets: [set, ...others], pieces }: Supremum) => {
  if (set.kind !== "ellipsoid" || others.length > 0) return undefined;
  const room: IndexFunction = { kind: "coordinate", position: set.centre.length };
  const chart = cubeChart(set.centre, set.matrix);
  return pieces.map((piece) => new Patch([...coefficientsOf(piece), room], chart));
});

/** Improves on what is known of a maximum over one ellipsoid, if the dual can. */
export function byDuality(shape: Supremum, weights: Vector, known: Maximum): Maximum {
  let best: Peak = known;
  const uppers = lagrangians(shape)?.map((patch) => {
    let [multiplier, upper] = [0, Infinity];
    for (let round = 0; round < MOST_MULTIPLIERS && !isSettled(best, upper, weights); round++) {
      const start = { value: -Infinity, coefficients: [] };
      const dual = subdivide([patch], [...weights, multiplier], start, EFFORT_PER_MULTIPLIER);
      upper = Math.min(upper, dual.upper);
      if (!dual.place) break;
      const { point } = dual.place;
      const inBall = scaled(point, 1 / Math.max(1, lengthOf(point)));
      const { value, gradient } = patch.at(inBall, 1);
      const peak = { value: weigh(value, weights), coefficients: value.slice(0, -1) };
      if (peak.value > best.value) best = peak;
      const outwardSlope = inner(
        inBall,
        gradient.map((row) => weigh(row, weights)),
      );
      const next = Math.max(0, outwardSlope / 2);
      if (!Number.isFinite(next) || next === multiplier) break;
      multiplier = next;
    }
    return upper;
  });
  return uppers
    ? { ...best, upper: Math.max(best.value, Math.min(known.upper, Math.max(...uppers))) }
    : known;
}
