import { SparseSimplex } from "../lp/sparse/simplex.js";
import type { LpStatus } from "../lp/simplex.js";
import type { IndexSet } from "./function.js";
import { remembered } from "./remember.js";
import { scaled, unitVector, zeros, type Vector } from "./vector.js";

type Polytope = Extract<IndexSet, { kind: "polytope" }>;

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
