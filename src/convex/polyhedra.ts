import { combination, inner, lengthOf, scaled, unitVector, zeros, type Vector } from "./vector.js";

/** A unit ray and a unit normal whose product is this small are at right angles. */
const INCIDENCE_TOLERANCE = 1e-11;

/** Enumeration gives up past this many rays or simplices. */
export const MOST_VERTICES = 1500;

interface Ray {
  readonly direction: Vector;
  /** Bit k is set when the ray lies on the k-th plane. */
  readonly planes: bigint;
}

const normalised = (vector: Vector): Vector => scaled(vector, 1 / (lengthOf(vector) || 1));

/** The combination of two directions that lies on a plane, positive in the first. */
function ontoPlane(normal: Vector, first: Vector, second: Vector): Vector {
  const height = inner(normal, second);
  const weights = [Math.abs(height), -Math.sign(height) * inner(normal, first)];
  return normalised(combination([first, second], weights));
}

function countBits(bits: bigint): number {
  let count = 0;
  for (let rest = bits; rest !== 0n; rest &= rest - 1n) count++;
  return count;
}

/** Cuts a cone by normal·x <= 0. Two rays span an edge when no third lies on all their planes. */
function cutRays(rays: Ray[], normal: Vector, plane: bigint, edgeRank: number): Ray[] | undefined {
  const side = ({ direction }: Ray): number => {
    const height = inner(normal, direction);
    return Math.abs(height) <= INCIDENCE_TOLERANCE ? 0 : Math.sign(height);
  };
  const [inside, on, outside] = [-1, 0, 1].map((sign) => rays.filter((ray) => side(ray) === sign));
  const kept = [...inside, ...on.map((ray) => ({ ...ray, planes: ray.planes | plane }))];
  for (const from of outside) {
    for (const to of inside) {
      const common = from.planes & to.planes;
      if (countBits(common) < edgeRank) continue;
      if (rays.some((ray) => ray !== from && ray !== to && (ray.planes & common) === common)) {
        continue;
      }
      const direction = ontoPlane(normal, from.direction, to.direction);
      kept.push({ direction, planes: common | plane });
    }
    if (kept.length > MOST_VERTICES) return undefined;
  }
  return kept;
}

/** The extreme rays of {x: normals·x <= 0}, apart from its lines, by double description. */
function extremeRays(normals: readonly Vector[]): Ray[] | undefined {
  const dimension = normals[0].length;
  let lines: Vector[] = zeros(dimension).map((_, k) => unitVector(dimension, k));
  let rays: Ray[] | undefined = [];
  for (const [k, normal] of normals.map(normalised).entries()) {
    const plane = 1n << BigInt(k);
    const steepness = (line: Vector): number => Math.abs(inner(normal, line));
    const [steepest, ...others] = lines.toSorted((a, b) => steepness(b) - steepness(a));
    if (!steepest || steepness(steepest) <= INCIDENCE_TOLERANCE) {
      rays = cutRays(rays, normal, plane, dimension - lines.length - 2);
      if (!rays) return undefined;
      continue;
    }
    lines = others.map((line) => ontoPlane(normal, line, steepest));
    rays = rays.map(({ direction, planes }) => ({
      direction: ontoPlane(normal, direction, steepest),
      planes: planes | plane,
    }));
    const inward = scaled(steepest, -Math.sign(inner(normal, steepest)));
    rays.push({ direction: inward, planes: plane - 1n });
  }
  return rays;
}

/** The vertices of the bounded set normals·x <= limits, or undefined when there are too many. */
export function verticesOf(normals: readonly Vector[], limits: Vector): Vector[] | undefined {
  const dimension = normals[0].length;
  const cone = normals.map((normal, k) => [...normal, -limits[k]]);
  return extremeRays([unitVector(dimension + 1, dimension, -1), ...cone])
    ?.filter(({ direction }) => direction[dimension] > 0)
    .map(({ direction }) => direction.slice(0, -1).map((entry) => entry / direction[dimension]));
}

/**
 * Simplices whose union is the hull of the points, or undefined when there are too many. A face
 * is the union of the cones from its first point over those of its facets that miss that point.
 */
export function triangulate(points: readonly Vector[]): Vector[][] | undefined {
  const facets = extremeRays(standardised(points).map((point) => [...point, -1]));
  if (!facets) return undefined;
  let budget = MOST_VERTICES;
  const simplicesOf = (face: bigint): Vector[][] => {
    const first = face & -face;
    const apex = points[countBits(first - 1n)];
    const parts = [...new Set(facets.map(({ planes }) => planes & face))].filter(
      (part) => part !== face && part !== 0n,
    );
    if (parts.length === 0) budget--;
    if (parts.length === 0 || budget < 0) return [[apex]];
    return parts
      .filter((part) => (part & first) === 0n)
      .filter((part) => !parts.some((other) => other !== part && (other & part) === part))
      .flatMap((part) => simplicesOf(part).map((simplex) => [apex, ...simplex]));
  };
  const simplices = simplicesOf((1n << BigInt(points.length)) - 1n);
  return budget < 0 ? undefined : simplices;
}

/** Moves and scales each coordinate into [−1, 1], which keeps the faces and suits the tolerance. */
function standardised(points: readonly Vector[]): Vector[] {
  const [origin] = points;
  const spreads = origin.map((start, k) =>
    points.reduce((spread, point) => Math.max(spread, Math.abs(point[k] - start)), 0),
  );
  return points.map((point) => point.map((entry, k) => (entry - origin[k]) / (spreads[k] || 1)));
}
