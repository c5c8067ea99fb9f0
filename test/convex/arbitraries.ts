import fc from "fast-check";
import type { IndexFunction, IndexSet, Supremum } from "../../src/convex/function.js";
import type { Interval } from "../../src/convex/interval.js";
import { combination, inner, lengthOf, scaled, total } from "../../src/convex/vector.js";

export const SEEDED = { seed: 2007 };

export const between = (lower: number, upper: number): fc.Arbitrary<number> =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((k) => lower + ((upper - lower) * k) / 1000);

export const listOf = <Item>(item: fc.Arbitrary<Item>, length: number): fc.Arbitrary<Item[]> =>
  fc.array(item, { minLength: length, maxLength: length });

/** A place in an interval, often at an end. */
export const share = fc.oneof(between(0, 1), between(0, 1), fc.constantFrom(0, 1));

export const intervalIn = (lower: number, upper: number): fc.Arbitrary<Interval> =>
  listOf(between(lower, upper), 2).map((ends) => ({
    lower: Math.min(...ends),
    upper: Math.max(...ends),
  }));

export const placeIn = ({ lower, upper }: Interval, at: number): number =>
  Math.min(upper, lower + at * (upper - lower));

const constant = (value: number): IndexFunction => ({ kind: "constant", value });

/** Functions that are defined everywhere, with kinks of both signs. */
export function indexFunction(dimension: number, depth = 3): fc.Arbitrary<IndexFunction> {
  const leaf = fc.oneof(
    fc.nat(dimension - 1).map((position): IndexFunction => ({ kind: "coordinate", position })),
    fc.nat(dimension - 1).map((position): IndexFunction => ({ kind: "coordinate", position })),
    between(-3, 3).map(constant),
  );
  if (depth === 0) return leaf;
  const part = indexFunction(dimension, depth - 1);
  const positive = part.map((left): IndexFunction => ({
    kind: "sum",
    terms: [constant(0.5), { kind: "power", left, right: constant(2) }],
  }));
  const call = (names: ("sin" | "cos" | "abs" | "log" | "sqrt")[], argument: typeof part) =>
    fc.record({ kind: fc.constant("call" as const), name: fc.constantFrom(...names), argument });
  return fc.oneof(
    leaf,
    fc.record({ kind: fc.constantFrom("sum", "product", "max", "min"), terms: listOf(part, 2) }),
    fc.record({ kind: fc.constantFrom("sum", "product"), terms: listOf(part, 2) }),
    fc.record({ kind: fc.constant("quotient" as const), left: part, right: positive }),
    call(["sin", "cos", "abs"], part),
    call(["log", "sqrt"], positive),
  );
}

/** Evaluates the tree directly, without the tape that the product uses. */
export function valueAtIndex(part: IndexFunction, index: readonly number[]): number {
  const at = (operand: IndexFunction): number => valueAtIndex(operand, index);
  switch (part.kind) {
    case "constant":
      return part.value;
    case "coordinate":
      return index[part.position];
    case "sum":
      return total(part.terms.map(at));
    case "product":
      return part.terms.map(at).reduce((a, b) => a * b);
    case "max":
    case "min":
      return Math[part.kind](...part.terms.map(at));
    case "quotient":
      return at(part.left) / at(part.right);
    case "power":
      return at(part.left) ** at(part.right);
    case "call":
      return Math[part.name](at(part.argument));
  }
}

export function bodyAt(
  { pieces }: Supremum,
  index: readonly number[],
  z: readonly number[],
): number {
  const at = (part: IndexFunction): number => valueAtIndex(part, index);
  return Math.max(...pieces.map(({ slopes, offset }) => inner(slopes.map(at), z) + at(offset)));
}

export function indexSet(dimension: number): fc.Arbitrary<IndexSet> {
  const point = listOf(between(-2, 2), dimension);
  const box = listOf(intervalIn(-2, 2), dimension).map((sides): IndexSet => ({
    kind: "box",
    lower: sides.map(({ lower }) => lower),
    upper: sides.map(({ upper }) => upper),
  }));
  return fc.oneof(
    box,
    fc.record({
      kind: fc.constant("hull" as const),
      points: fc.array(point, { minLength: 1, maxLength: 5 }),
    }),
    fc.record({
      kind: fc.constant("ellipsoid" as const),
      centre: point,
      matrix: listOf(listOf(between(-1, 1), dimension), dimension),
    }),
  );
}

/** A member of a box, a hull or an ellipsoid, chosen by five shares. */
export function memberOf(set: IndexSet, shares: readonly number[]): number[] {
  if (set.kind === "box")
    return set.lower.map((lower, k) => placeIn({ lower, upper: set.upper[k] }, shares[k]));
  if (set.kind === "ellipsoid") {
    const inCube = set.centre.map((_, k) => 2 * shares[k] - 1);
    const unit = scaled(inCube, 1 / Math.max(1, lengthOf(inCube)));
    return set.centre.map((centre, k) => centre + inner(set.matrix[k], unit));
  }
  if (set.kind === "polytope") throw new Error("A polytope has no such members.");
  const weights = set.points.map((_, k) => shares[k] ** 3 + 1e-9);
  return combination(set.points, scaled(weights, 1 / total(weights)));
}

/** A supremum of two arguments over one set of the given dimension. */
export function supremum(dimension: number): fc.Arbitrary<Supremum> {
  const part = indexFunction(dimension, dimension === 1 ? 3 : 2);
  const piece = fc.record({ slopes: listOf(part, 2), offset: part });
  return fc.record({
    kind: fc.constant("supremum" as const),
    sets: listOf(indexSet(dimension), 1),
    pieces: fc.array(piece, { minLength: 1, maxLength: 2 }),
  });
}
