// A body that is affine in one index while the others stay fixed is largest at a corner of that
// index's set. Writing a piece for each corner takes the index out of the search.
import {
  partsOf,
  type IndexedPiece,
  type IndexFunction,
  type IndexSet,
  type Supremum,
} from "../../convex/function.js";
import { cornersOf, dimensionOf } from "../../convex/index-set.js";
import { remembered } from "../../convex/remember.js";
import { coefficientsOf, linearPieces } from "../../convex/supremum/linear.js";
import { total, type Vector } from "../../convex/vector.js";
import { constant, substituting } from "./index-functions.js";

const MOST_PIECES = 64;

/** One side of a box, or a whole hull or polytope. */
interface Factor {
  /** The position of its first coordinate in the product. */
  readonly first: number;
  readonly corners: readonly Vector[];
  /** The product, with this factor shrunk to a point. */
  readonly without: () => readonly IndexSet[];
}

/** The same function. It stops at a body that is affine in all indices, which has a closed form. */
export function atCorners(shape: Supremum): Supremum {
  if (linearPieces(shape).every(Boolean)) return shape;
  for (const { first, corners, without } of factorsOf(shape.sets)) {
    const isOwn = (position: number): boolean => corners[0][position - first] !== undefined;
    const degreeOf = degreeIn(isOwn);
    const degrees = shape.pieces.map((piece) => Math.max(...coefficientsOf(piece).map(degreeOf)));
    const count = total(degrees.map((degree) => (degree === 0 ? 1 : corners.length)));
    if (Math.max(...degrees) !== 1 || count > MOST_PIECES) continue;
    const rewrites = corners.map((corner) =>
      substituting((part) =>
        isOwn(part.position) ? constant(corner[part.position - first]) : part,
      ),
    );
    const pieces = shape.pieces.flatMap((piece, k): IndexedPiece[] =>
      degrees[k] === 0
        ? [piece]
        : rewrites.map((at) => ({ slopes: piece.slopes.map(at), offset: at(piece.offset) })),
    );
    return atCorners({ kind: "supremum", sets: without(), pieces });
  }
  return shape;
}

function factorsOf(sets: readonly IndexSet[]): Factor[] {
  return sets.flatMap((set, k): Factor[] => {
    const first = total(sets.slice(0, k).map(dimensionOf));
    if (set.kind === "ellipsoid") return [];
    if (set.kind === "box") {
      return set.lower.map((lower, axis) => ({
        first: first + axis,
        corners: [...new Set([lower, set.upper[axis]])].map((end) => [end]),
        without: () => sets.with(k, { ...set, upper: set.upper.with(axis, lower) }),
      }));
    }
    const corners = cornersOf(set);
    if (!corners) return [];
    return [
      { first, corners, without: () => sets.with(k, { kind: "hull", points: [corners[0]] }) },
    ];
  });
}

/** 0 for a function without those coordinates, 1 for one that is affine in them, and else more. */
function degreeIn(isOwn: (position: number) => boolean): (part: IndexFunction) => number {
  const degreeOf = remembered((part: IndexFunction): number => {
    if (part.kind === "coordinate") return Number(isOwn(part.position));
    const degrees = partsOf(part).map(degreeOf);
    if (part.kind === "product") return total(degrees);
    if (part.kind === "quotient") return degrees[0] + 2 * degrees[1];
    const highest = degrees.reduce((most, degree) => Math.max(most, degree), 0);
    return part.kind === "sum" ? highest : 2 * highest;
  });
  return degreeOf;
}
