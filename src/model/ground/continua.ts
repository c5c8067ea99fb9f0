// The numerical code searches a product of fixed sets. This turns continua that depend on one
// another into such a product: an image by putting its parameters in place of its index, and a cut
// by joining it with all that it depends on into one polytope.
import { boundsAt } from "../../convex/evaluate.js";
import type { IndexFunction, IndexSet, Supremum } from "../../convex/function.js";
import { facesOf } from "../../convex/geometry.js";
import { cornersOf, dimensionOf } from "../../convex/index-set.js";
import type { Interval } from "../../convex/interval.js";
import { extentOf, type Polytope } from "../../convex/polytope.js";
import { faultOf } from "../../convex/supremum/domain.js";
import { affineReader } from "../../convex/supremum/linear.js";
import { inner, scaled, total, unitVector, type Vector } from "../../convex/vector.js";
import { atCorners } from "./corners.js";
import { refuse } from "./fault.js";
import { constant, continuaIn, continuumOf, substituting } from "./index-functions.js";
import type { Continuum, Cut, FixedContinuum, Wall } from "./value.js";

/** What rounding may leave of a function that only touches zero, and what a proof may leave open. */
export const TOUCHING = 1e-12;
const PROOF_SLACK = 1e-8;

export function fixedContinuum(set: IndexSet): FixedContinuum {
  return { kind: "fixed", set, dimension: dimensionOf(set), earlier: [] };
}

/** The continua and all that they depend on, each after those that it depends on. */
export function withEarlier(continua: readonly Continuum[]): Continuum[] {
  return [...new Set(continua.flatMap((each) => [...each.earlier, each]))];
}

/** Whether it leaves out some values of earlier indices, even if its own index is never used. */
export function narrows(continuum: Continuum): continuum is Cut {
  return continuum.kind === "cut" && continuum.narrows;
}

/** Whether the continua are empty for some values of an index that is bound outside them. */
export function narrowOuterIndex(continua: readonly Continuum[]): boolean {
  return continua.some(
    (each) => narrows(each) && !each.earlier.every((earlier) => continua.includes(earlier)),
  );
}

const cutsInForce = new WeakMap<Continuum, Cut[]>();

/** Runs what stands under a binder, where only the indices that its cuts leave can occur. */
export function withCutsInForce<Result>(continua: readonly Continuum[], run: () => Result): Result {
  const lists = continua.filter(narrows).flatMap((cut) =>
    cut.earlier.map((earlier) => {
      const list = cutsInForce.get(earlier) ?? [];
      cutsInForce.set(earlier, list);
      list.push(cut);
      return list;
    }),
  );
  try {
    return run();
  } finally {
    for (const list of lists) list.pop();
  }
}

/** The continua, with all that limits their indices at this place in the model. */
export function withSurroundings(continua: readonly Continuum[]): Continuum[] {
  const found = new Set(withEarlier(continua));
  for (const each of found) {
    for (const more of withEarlier(cutsInForce.get(each) ?? [])) found.add(more);
  }
  return [...found];
}

interface Product {
  readonly sets: readonly IndexSet[];
  /** Writes a function of the indices as one of the product's coordinates. */
  readonly rewrite: (part: IndexFunction) => IndexFunction;
}

/** The continua must come with their earlier ones, in order. */
export function productOfContinua(continua: readonly Continuum[]): Product {
  const joined = withEarlier(continua.filter(({ kind }) => kind === "cut"));
  const factors = continua.flatMap((each) =>
    each.kind === "cut" || joined.includes(each)
      ? []
      : [each.kind === "image" ? each.parameters : each],
  );
  const joint = joined.length > 0 ? [simplified(jointOf(joined)!.polytope)] : [];
  return {
    sets: [...joint, ...factors.map(({ set }) => set)],
    rewrite: numbered([...joined, ...factors]),
  };
}

/** Counts coordinates through the listed continua. An image that is not listed gives way. */
function numbered(listed: readonly Continuum[]): Product["rewrite"] {
  const firstPosition = new Map<Continuum, number>();
  listed.reduce((position, continuum) => {
    firstPosition.set(continuum, position);
    return position + continuum.dimension;
  }, 0);
  const rewrite = substituting((part) => {
    const continuum = continuumOf(part);
    const first = firstPosition.get(continuum);
    if (first === undefined && continuum.kind === "image") {
      return rewrite(continuum.index[part.position]);
    }
    return { ...part, position: first! + part.position };
  });
  return rewrite;
}

/** All the indices together, if they form a polytope; with which of its faces are left out. */
export function jointOf(
  continua: readonly Continuum[],
): { polytope: Polytope; isStrict: readonly boolean[] } | undefined {
  const dimension = total(continua.map((each) => each.dimension));
  const [rewrite, rowOf] = [numbered(continua), affineReader(dimension)];
  const [normals, limits, isStrict]: [Vector[], number[], boolean[]] = [[], [], []];
  let first = 0;
  for (const continuum of continua) {
    const walls = continuum.kind === "fixed" ? wallsOf(continuum.set) : continuum.walls;
    if (!walls) return undefined;
    for (const wall of walls) {
      const limit = rowOf(rewrite(wall.limit));
      if (!limit) return undefined;
      normals.push(limit.slice(0, -1).map((entry, k) => (wall.normal[k - first] ?? 0) - entry));
      limits.push(limit[dimension]);
      isStrict.push(wall.isStrict ?? false);
    }
    first += continuum.dimension;
  }
  return { polytope: { kind: "polytope", normals, limits }, isStrict };
}

function wallsOf(set: IndexSet): Wall[] | undefined {
  const wall = (normal: Vector, limit: number): Wall => ({ normal, limit: constant(limit) });
  switch (set.kind) {
    case "box":
      return set.lower.flatMap((lower, k) => [
        wall(unitVector(set.lower.length, k, -1), -lower),
        wall(unitVector(set.lower.length, k), set.upper[k]),
      ]);
    case "polytope":
      return set.normals.flatMap((normal, k) =>
        set.limits[k] < Infinity ? wall(normal, set.limits[k]) : [],
      );
    case "hull": {
      const faces = facesOf(set.points);
      const bothWays = faces?.equations.flatMap((normal) => [normal, scaled(normal, -1)]) ?? [];
      return faces?.facets
        .concat(bothWays)
        .map((normal) => wall(normal, Math.max(...set.points.map((at) => inner(normal, at)))));
    }
    case "ellipsoid":
      return undefined;
  }
}

/** A box is searched whole, and a polytope simplex by simplex. */
function simplified(polytope: Polytope): IndexSet {
  const [lower, upper] = [-Infinity, Infinity].map((end) => polytope.normals[0].map(() => end));
  for (const [row, normal] of polytope.normals.entries()) {
    const axes = [...normal.keys()].filter((k) => normal[k] !== 0);
    if (axes.length > 1) return polytope;
    for (const k of axes) {
      const end = polytope.limits[row] / normal[k];
      if (normal[k] > 0) upper[k] = Math.min(upper[k], end);
      else lower[k] = Math.max(lower[k], end);
    }
  }
  return { kind: "box", lower, upper: upper.map((end, k) => Math.max(end, lower[k])) };
}

export function isEmpty(polytope: Polytope): boolean {
  return cornersOf(polytope)?.length === 0 || extentOf(polytope) === "empty";
}

export function checkComputable(shape: Supremum): void {
  const fault = faultOf(shape);
  if (fault === "undefined") {
    const hint = "check the arguments of `log`, `sqrt`, `tan` and `/` over the whole set";
    refuse("undefined-value", "this has no finite value at some index of its set", hint);
  }
  if (fault === "too-many-vertices") {
    const message =
      "the index set has too many vertices for a body that is not linear in the index";
    refuse("model-too-large", message, "use a box, a simplex or a ball");
  }
}

/** Encloses the largest value that a function of the indices takes at this place in the model. */
export function largestOf(part: IndexFunction): Interval {
  if (part.kind === "constant") return { lower: part.value, upper: part.value };
  const { sets, rewrite } = productOfContinua(withSurroundings(continuaIn([part])));
  const pieces = [{ slopes: [], offset: rewrite(part) }];
  const shape = atCorners({ kind: "supremum", sets, pieces });
  checkComputable(shape);
  return boundsAt(shape, []);
}

export function isNeverPositive(part: IndexFunction): boolean {
  if (part.kind === "constant") return part.value <= 0;
  const { lower, upper } = largestOf(part);
  return lower <= TOUCHING && upper <= PROOF_SLACK;
}
