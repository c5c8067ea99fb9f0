import type { IndexSet } from "./function.js";
import { furthestPoint, polytopeVertices } from "./polytope.js";
import { remembered } from "./remember.js";
import { combination, inner, lengthOf, positionOfLargest, scaled, type Vector } from "./vector.js";

export function dimensionOf(set: IndexSet): number {
  switch (set.kind) {
    case "box":
      return set.lower.length;
    case "hull":
      return set.points[0].length;
    case "polytope":
      return set.normals[0].length;
    case "ellipsoid":
      return set.centre.length;
  }
}

/** Cuts a list with one entry for each coordinate of a product into one list for each set. */
export function bySet<Entry>(sets: readonly IndexSet[], entries: readonly Entry[]): Entry[][] {
  const rest = [...entries];
  return sets.map((set) => rest.splice(0, dimensionOf(set)));
}

/** Points whose hull is the set; undefined for a polytope with too many vertices to list. */
export const cornersOf = remembered(
  (set: Extract<IndexSet, { kind: "hull" | "polytope" }>): readonly Vector[] | undefined =>
    set.kind === "hull" ? set.points : polytopeVertices(set),
);

/** A point of the set at which direction·u is largest. */
export function supportPoint(set: IndexSet, direction: Vector): Vector {
  switch (set.kind) {
    case "box":
      return direction.map((slope, k) => (slope > 0 ? set.upper[k] : set.lower[k]));
    case "ellipsoid": {
      const image = combination(set.matrix, direction);
      const unit = scaled(image, 1 / (lengthOf(image) || 1));
      return set.centre.map((entry, k) => entry + inner(set.matrix[k], unit));
    }
    case "hull":
      return furthest(set.points, direction);
    case "polytope": {
      const corners = cornersOf(set);
      return corners ? furthest(corners, direction) : furthestPoint(set, direction);
    }
  }
}

function furthest(points: readonly Vector[], direction: Vector): Vector {
  return points[positionOfLargest(points.map((point) => inner(point, direction)))];
}
