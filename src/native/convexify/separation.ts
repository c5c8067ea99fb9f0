import type { FormBound } from "../../dnf/forms.js";
import type { LpRow, Simplex } from "../../lp/simplex.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import { intersect } from "../core/trials.js";

/** A cut must remove its target by this much, with a largest coefficient of about 1. */
const LEAST_DEPTH = 1e-8;
/** The search ends when a valid cut is this near to the deepest that could still exist. */
const NEARLY_DEEPEST = 1 - 1e-6;
const NEGLIGIBLE_COEFFICIENT = 1e-11;
const STEPS_PER_COLUMN = 20;

/** A point, or a direction, by column. */
export interface Target {
  readonly values: Float64Array;
  readonly isRay: boolean;
}

/**
 * The deepest inequality a·x >= b, with |a_j| <= 1, that holds on the hull of the disjuncts within
 * `polyhedron` and cuts off the target. A small LP proposes a from the hull's vertices and rays met so
 * far; minimising a·x over each disjunct then gives b, or a new vertex or ray. So b is right whatever
 * the rounding in a. `empty`: no disjunct meets the polyhedron.
 */
export function separateFromHull(
  polyhedron: Simplex,
  disjuncts: readonly (readonly FormBound[])[],
  target: Target,
  deadline: number,
): LpRow | "empty" | undefined {
  const size = polyhedron.columnCount;
  const normal = new Float64Array(size);
  const proposer = proposerFor(target);
  let depth = Infinity;
  for (let step = 0; step < STEPS_PER_COLUMN * (size + 2) && performance.now() < deadline; step++) {
    const least = lowestOver(polyhedron, disjuncts, normal, (found) =>
      proposer.addRow(rowFor(found, target)),
    );
    if (least === undefined) return undefined;
    if (least === Infinity) return "empty";
    const value = inner(normal, target.values);
    const isDeepest = target.isRay
      ? step > 0 && least > -Infinity
      : least - value >= NEARLY_DEEPEST * depth;
    if (isDeepest) return cutOf(normal, least);

    if (proposer.solve(Infinity, deadline) !== "optimal") return undefined;
    depth = -proposer.objective;
    if (depth < LEAST_DEPTH) return undefined;
    proposer.readValues(normal);
    normal.forEach(
      (entry, j) => (normal[j] = Math.abs(entry) < NEGLIGIBLE_COEFFICIENT ? 0 : entry),
    );
  }
  return undefined;
}

/** Its columns are a and then the depth, b − a·target. */
function proposerFor({ values, isRay }: Target): Simplex {
  const cost = isRay ? [...unit(values), 0] : [...values.map(() => 0), -1];
  const reach = [...values.map(() => 1), Infinity];
  return new SparseSimplex({ cost, lower: reach.map((most) => -most), upper: reach, rows: [] });
}

function rowFor({ values, isRay }: Target, target: Target): LpRow {
  const coefficients = isRay
    ? [...unit(values), 0]
    : [...values.map((value, j) => value - target.values[j]), -1];
  return { indices: coefficients.map((_, j) => j), coefficients, lower: 0, upper: Infinity };
}

/** The least value of cost·x over the disjuncts, or undefined after trouble. */
function lowestOver(
  polyhedron: Simplex,
  disjuncts: readonly (readonly FormBound[])[],
  cost: Float64Array,
  onFound: (found: Target) => void,
): number | undefined {
  polyhedron.setCost(cost);
  let least = Infinity;
  for (const bounds of disjuncts) {
    polyhedron.push();
    for (const bound of bounds) intersect(polyhedron, bound);
    const status = polyhedron.solve();
    if (status === "optimal" || status === "unbounded") {
      const values = new Float64Array(cost.length);
      if (status === "optimal") polyhedron.readValues(values);
      else polyhedron.readRay(values);
      onFound({ values, isRay: status === "unbounded" });
      least = Math.min(least, status === "optimal" ? polyhedron.objective : -Infinity);
    }
    polyhedron.pop();
    if (status === "trouble") return undefined;
  }
  return least;
}

function cutOf(normal: Float64Array, lower: number): LpRow {
  const indices = [...normal.keys()].filter((j) => normal[j] !== 0);
  return { indices, coefficients: indices.map((j) => normal[j]), lower, upper: Infinity };
}

function unit(direction: Float64Array): Float64Array {
  const length = direction.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  return direction.map((entry) => entry / length);
}

function inner(first: Float64Array, second: Float64Array): number {
  return first.reduce((sum, entry, j) => sum + entry * second[j], 0);
}
