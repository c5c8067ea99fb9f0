// Binds an index to a continuum. A set that depends on earlier indices is written as the image of a
// fixed one where that can be done, as [a, b] is by (1 − u)·a + u·b for u in [0, 1].
import type { IndexFunction, IndexSet } from "../../convex/function.js";
import { cornersOf } from "../../convex/index-set.js";
import { extentOf } from "../../convex/polytope.js";
import { inner, total, transposed } from "../../convex/vector.js";
import { leavesOf, rowsOf } from "./arrays.js";
import { ITEM_SIZE } from "./budget.js";
import {
  fixedContinuum,
  isEmpty,
  jointOf,
  withCutsInForce,
  withEarlier,
  withSurroundings,
} from "./continua.js";
import { CUT_STEPS, cutBy, leavesSomething, partsWhereNotPositive } from "./cuts.js";
import { refuse } from "./fault.js";
import { isFiniteSet, memberAt, sizeOf } from "./finite-sets.js";
import type { Ground } from "./ground.js";
import { constant, continuaIn, coordinate, opposite, productOf, sumOf } from "./index-functions.js";
import { asIndexFunction, ofFunction } from "./indexed.js";
import { ball, indexSetOf, rankOf, simplex, unboundedIndexSet } from "./sets.js";
import {
  asArray,
  isArray,
  isIndexed,
  isNumbers,
  type Bounds,
  type Continuum,
  type Cut,
  type Image,
  type MovingSet,
  type SetValue,
  type Value,
} from "./value.js";

/** An index with the continua over which it covers its set, or a part of it. */
export interface Binding {
  readonly continua: readonly Continuum[];
  readonly index: Value;
}

const UNIT_INTERVAL: IndexSet = { kind: "box", lower: [0], upper: [1] };

/** Bindings that together cover the set; none if it is empty. */
export function bindingsOver(ground: Ground, set: SetValue): Binding[] {
  if (isFiniteSet(set)) {
    if (sizeOf(set) === Infinity) unboundedIndexSet();
    const members = ground.budget.tabulate(sizeOf(set), (k) => memberAt(set, k));
    return members.map((index) => ({ continua: [], index }));
  }
  const factors = factorsOf(ground, set);
  if (factors) return productBindings(ground, factors);
  return piecesOf(ground, set).map((continua) => {
    const coordinates = continua.flatMap((continuum) =>
      ground.budget.tabulate(continuum.dimension, (k) => ofFunction(coordinate(continuum, k))),
    );
    return { continua, index: rankOf(set) === 0 ? coordinates[0] : coordinates };
  });
}

/** One set for each entry of the index, unless the set is a plain box or no product at all. */
function factorsOf(ground: Ground, set: SetValue): SetValue[] | undefined {
  if (set.kind === "power" && (set.base.kind !== "bounds" || rankOf(set) > 1)) {
    return ground.budget.tabulate(set.length, () => set.base);
  }
  if (set.kind !== "bounds" || rankOf(set) <= 1) return undefined;
  const [lower, upper] = [set.lower, set.upper].map(asArray);
  return lower.map((row, k) => ({ kind: "bounds", lower: row, upper: upper[k] }));
}

function productBindings(ground: Ground, factors: readonly SetValue[]): Binding[] {
  let bindings: (Binding & { index: readonly Value[] })[] = [{ continua: [], index: [] }];
  for (const factor of factors) {
    bindings = bindings.flatMap((before) =>
      withCutsInForce(before.continua, () => bindingsOver(ground, factor)).map(
        ({ continua, index }) => {
          ground.budget.grow(ITEM_SIZE + before.index.length + before.continua.length);
          return { continua: [...before.continua, ...continua], index: [...before.index, index] };
        },
      ),
    );
  }
  return bindings;
}

function piecesOf(ground: Ground, set: SetValue): Continuum[][] {
  if (set.kind === "moving") return movingPieces(ground, set);
  const sides = set.kind === "power" ? set.base : set;
  const moves =
    sides.kind === "bounds" && leavesOf(ground, [sides.lower, sides.upper]).some(isIndexed);
  if (moves) {
    return boxPieces(ground, sides, set.kind === "power" ? set.length : undefined);
  }
  const fixed = indexSetOf(ground, set);
  return fixed ? [[fixedContinuum(fixed)]] : [];
}

/** Each side is a continuum of its own, after the cuts that keep its ends in order. */
function boxPieces(ground: Ground, { lower, upper }: Bounds, power?: number): Continuum[][] {
  const [starts, ends] = [lower, upper].map((end) =>
    power === undefined ? leavesOf(ground, end) : ground.budget.tabulate(power, () => end),
  );
  if (starts.includes(Infinity) || ends.includes(-Infinity)) return [];
  if (starts.includes(-Infinity) || ends.includes(Infinity)) unboundedIndexSet();
  let pieces: Continuum[][] = [[]];
  starts.forEach((start, axis) => {
    const [from, to] = [start, ends[axis]].map(asIndexFunction);
    pieces = pieces.flatMap((before) => {
      ground.budget.spend(CUT_STEPS);
      const parts = withCutsInForce(before, () =>
        partsWhereNotPositive(sumOf([from, opposite(to)])),
      );
      return parts.map((cuts) => [...before, ...cuts, interval(from, to, cuts)]);
    });
  });
  return pieces;
}

function interval(from: IndexFunction, to: IndexFunction, cuts: readonly Cut[]): Continuum {
  if (from.kind === "constant" && to.kind === "constant") {
    return fixedContinuum({ kind: "box", lower: [from.value], upper: [to.value] });
  }
  const image = imageOf(UNIT_INTERVAL, ([share]) => [
    sumOf([productOf([sumOf([constant(1), opposite(share)]), from]), productOf([share, to])]),
  ]);
  const walls = [
    { normal: [-1], limit: opposite(from) },
    { normal: [1], limit: to },
  ];
  return { ...image, walls, earlier: withEarlier([...image.earlier, ...cuts]) };
}

function imageOf(set: IndexSet, map: (at: IndexFunction[]) => IndexFunction[]): Image {
  const parameters = fixedContinuum(set);
  const index = map(
    Array.from({ length: parameters.dimension }, (_, k) => coordinate(parameters, k)),
  );
  const earlier = withEarlier(continuaIn(index).filter((each) => each !== parameters));
  return { kind: "image", parameters, index, dimension: index.length, earlier };
}

function movingPieces(ground: Ground, { name, args: [first, second] }: MovingSet): Continuum[][] {
  ground.budget.spend(CUT_STEPS);
  if (name === "polytope") return polytopePieces(first, second);
  const vectorOf = (value: Value): IndexFunction[] => asArray(value).map(asIndexFunction);
  const times = (row: readonly IndexFunction[], at: readonly IndexFunction[]): IndexFunction =>
    sumOf(row.map((entry, k) => productOf([entry, at[k]])));
  if (name === "hull") {
    const points = rowsOf(first).map(vectorOf);
    const weights = indexSetOf(ground, simplex(ground, points.length))!;
    return [[imageOf(weights, (at) => transposed(points).map((row) => times(row, at)))]];
  }
  const centre = vectorOf(first);
  const matrix = name === "ellipsoid" ? rowsOf(second).map(vectorOf) : undefined;
  const origin = (matrix?.[0] ?? centre).map(() => 0);
  const offset = (at: IndexFunction[], k: number): IndexFunction =>
    matrix ? times(matrix[k], at) : productOf([asIndexFunction(second), at[k]]);
  const unitBall = indexSetOf(ground, ball(origin, 1))!;
  return [[imageOf(unitBall, (at) => centre.map((entry, k) => sumOf([entry, offset(at, k)])))]];
}

function polytopePieces(matrix: Value, right: Value): Continuum[][] {
  const normals = rowsOf(matrix);
  if (!normals.every(isNumbers)) {
    const message =
      "an index cannot run over a polytope whose matrix depends on a continuous index";
    refuse("curved-index-set", message, "describe the set by its corners, with `hull`");
  }
  const limits = normals.map((_, k) => (isArray(right) ? right[k] : right));
  if (limits.includes(-Infinity)) return [];
  const walls = normals.flatMap((normal, k) =>
    limits[k] === Infinity ? [] : { normal, limit: asIndexFunction(limits[k]) },
  );
  const cone = { normals: walls.map(({ normal }) => normal), limits: walls.map(() => 0) };
  if (extentOf({ kind: "polytope", ...cone }) === "unbounded") unboundedIndexSet();
  const cut = cutBy(walls, normals[0].length);
  return leavesSomething(cut) ? [[{ ...cut, narrows: maySkipEarlier(cut) }]] : [];
}

/** By convexity, it is never empty if it is not so at any vertex of the earlier indices. */
function maySkipEarlier(cut: Cut): boolean {
  const earlier = withSurroundings(cut.earlier);
  const before = total(earlier.map(({ dimension }) => dimension));
  const { polytope } = jointOf([...earlier, cut])!;
  const [rows, rights] = [polytope.normals, polytope.limits];
  const own = [...rows.keys()].slice(-cut.walls.length);
  const normals = own.map((row) => rows[row].slice(before));
  const corners = cornersOf(jointOf(earlier)!.polytope);
  return !corners?.every((corner) => {
    const limits = own.map((row) => rights[row] - inner(corner, rows[row]));
    return !isEmpty({ kind: "polytope", normals, limits });
  });
}
