import { SparseSimplex } from "../lp/sparse/simplex.js";
import type { LpStatus } from "../lp/simplex.js";
import type { IndexSet } from "./function.js";
import { verticesOf } from "./polyhedra.js";
import { remembered } from "./remember.js";
import { inner, scaled, unitVector, zeros, type Vector } from "./vector.js";

export type Polytope = Extract<IndexSet, { kind: "polytope" }>;

/** A smaller width, relative to its place, is what an LP leaves of none. */
const FLATNESS = 1e-9;

const simplexOf = remembered(({ normals, limits }: Polytope) => {
  const cost = zeros(normals[0].length);
  const rows = normals.map((normal, k) => {
    const indices = [...normal.keys()].filter((j) => normal[j] !== 0);
    const coefficients = indices.map((j) => normal[j]);
    return { indices, coefficients, lower: -Infinity, upper: limits[k] };
  });
  const [lower, upper] = [-Infinity, Infinity].map((end) => cost.map(() => end));
  return new SparseSimplex({ cost, lower, upper, rows });
});

function maximiseOver(set: Polytope, direction: Vector): LpStatus {
  const simplex = simplexOf(set);
  simplex.setCost(scaled(direction, -1));
  return simplex.solve();
}

/** A point of the polytope at which direction·u is largest; not a number if the LP fails. */
export function furthestPoint(set: Polytope, direction: Vector): Vector {
  const point = new Float64Array(direction.length).fill(NaN);
  if (maximiseOver(set, direction) === "optimal") simplexOf(set).readValues(point);
  return [...point];
}

export function extentOf(set: Polytope): "empty" | "unbounded" | "bounded" {
  const dimension = set.normals[0].length;
  const statuses = [...set.normals[0].keys()].flatMap((axis) =>
    [1, -1].map((sign) => maximiseOver(set, unitVector(dimension, axis, sign))),
  );
  if (statuses.includes("infeasible")) return "empty";
  return statuses.includes("unbounded") ? "unbounded" : "bounded";
}

/**
 * Undefined when there are too many. The enumeration's tolerance suits a set of about unit size
 * near the origin, so the set is moved there first, by powers of two, which add no rounding.
 */
export function polytopeVertices(set: Polytope): Vector[] | undefined {
  const dimension = set.normals[0].length;
  const frame = zeros(dimension).map((_, k) => {
    const [upper, lower] = [1, -1].map(
      (sign) => furthestPoint(set, unitVector(dimension, k, sign))[k],
    );
    const isFlat = !(upper - lower > FLATNESS * Math.max(1, Math.abs(lower)));
    const unit = isFlat ? 1 : 2 ** Math.round(Math.log2(upper - lower));
    return { unit, origin: unit * Math.trunc(lower / unit) || 0 };
  });
  const origin = frame.map((axis) => axis.origin);
  const rows = [...set.normals.keys()].filter((row) => set.limits[row] < Infinity);
  return verticesOf(
    rows.map((row) => set.normals[row].map((entry, k) => entry * frame[k].unit)),
    rows.map((row) => set.limits[row] - inner(set.normals[row], origin)),
  )?.map((vertex) => vertex.map((entry, k) => origin[k] + entry * frame[k].unit));
}
