import { verticesOf } from "./polyhedra.js";
import {
  addMultiple,
  combination,
  inner,
  lengthOf,
  scaled,
  unitVector,
  zeros,
  type Vector,
} from "./vector.js";

/** A row that keeps less than this share of its length beside the earlier rows depends on them. */
const DEPENDENCE = 1e-10;
/** The most facets that a hull may have in the worst case, for them to be listed. */
const MAX_FACETS = 1000;
/** Decimal places kept of a normal whose largest entry is 1; the rest is rounding error. */
const NORMAL_DIGITS = 13;

/**
 * The image of a matrix M. A vector d is M·u exactly when `complement`·d = 0, and then the
 * shortest such u is basisᵀ·(`coordinates`·d), whose length is that of `coordinates`·d.
 */
interface Image {
  /** Orthonormal, and spanning the rows of M. */
  readonly basis: readonly Vector[];
  readonly coordinates: readonly Vector[];
  readonly complement: readonly Vector[];
}

/** By Gram–Schmidt on the rows, with a second pass against loss of orthogonality. */
export function imageOf(matrix: readonly Vector[]): Image {
  const [basis, coordinates, complement]: Vector[][] = [[], [], []];
  matrix.forEach((row, position) => {
    const rest = [...row];
    const weights = unitVector(matrix.length, position);
    for (let pass = 0; pass < 2; pass++) {
      basis.forEach((direction, k) => {
        const share = inner(rest, direction);
        addMultiple(rest, direction, -share);
        addMultiple(weights, coordinates[k], -share);
      });
    }
    const length = lengthOf(rest);
    if (length <= DEPENDENCE * lengthOf(row)) complement.push(tidied(weights));
    else {
      basis.push(scaled(rest, 1 / length));
      coordinates.push(scaled(weights, 1 / length));
    }
  });
  return { basis, coordinates, complement };
}

function tidied(normal: Vector): Vector {
  const largest = normal.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  return normal.map((entry) => Number((entry / largest).toFixed(NORMAL_DIGITS)));
}

function binomial(total: number, chosen: number): number {
  return zeros(chosen).reduce((ways, _, k) => (ways * (total - k)) / (k + 1), 1);
}

/** McMullen's upper bound theorem. */
function mostFacets(points: number, dimension: number): number {
  const [low, high] = [Math.floor(dimension / 2), Math.ceil(dimension / 2)];
  return binomial(points - high, low) + binomial(points - low - 1, high - 1);
}

/**
 * The normals of the equations and of the facets of a hull, or undefined if there may be too many.
 * With the origin inside the hull, its facets are the vertices of its polar.
 */
export function facesOf(
  points: readonly Vector[],
): { equations: readonly Vector[]; facets: readonly Vector[] } | undefined {
  const [first] = points;
  const { basis, coordinates, complement } = imageOf(
    first.map((start, axis) => points.map((point) => point[axis] - start)),
  );
  if (basis.length === 0) return { equations: complement, facets: [] };
  if (!(mostFacets(points.length, basis.length) <= MAX_FACETS)) return undefined;
  const centroid = basis.map((row) => row.reduce((sum, entry) => sum + entry) / points.length);
  const centred = points.map((_, k) => basis.map((row, axis) => row[k] - centroid[axis]));
  const polar = verticesOf(
    centred,
    points.map(() => 1),
  );
  const facets = polar?.map((vertex) => tidied(combination(coordinates, vertex)));
  return facets && { equations: complement, facets };
}
