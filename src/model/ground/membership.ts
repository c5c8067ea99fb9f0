import { facesOf, imageOf } from "../../convex/geometry.js";
import { inner, type Vector } from "../../convex/vector.js";
import { atomsOf, isExact } from "../keys.js";
import { multiply, shapesDiffer, transpose } from "./arrays.js";
import { positional } from "./axes.js";
import { norm } from "./curves.js";
import { notCertifiable } from "./exact.js";
import { counted, refuse } from "./fault.js";
import { arityOf, hasExactKeys, memberAt, positionIn, sizeOf } from "./finite-sets.js";
import type { Ground } from "./ground.js";
import { asClosed, compare, connect } from "./logic.js";
import { quotient, sum } from "./scalars.js";
import { depthOf, rankOf } from "./sets.js";
import {
  asArray,
  asScalar,
  describe,
  isArray,
  isForm,
  isLinear,
  isTuple,
  keyOf,
  tupleOf,
  type ArrayValue,
  type ConvexSet,
  type FiniteSet,
  type Scalar,
  type SetValue,
  type Truth,
  type Value,
} from "./value.js";

/** A real in a longer range gets an auxiliary integer, and not a disjunct for each member. */
const MAX_LISTED_RANGE = 32;
/** Orthogonalising is arithmetic on plain numbers, of which a step buys this many. */
const OPERATIONS_PER_STEP = 8;

const ANY_INTEGER = { lower: -Infinity, upper: Infinity, integer: true };
const WEIGHT = { lower: 0, upper: 1, integer: false };

/** An array with more levels than the set's members is in the set when each of its entries is. */
export function isMember(ground: Ground, element: Value, set: SetValue): Truth {
  if (isArray(element) && depthOf(element) > rankOf(set)) return allIn(ground, element, set);
  if (depthOf(element) < rankOf(set)) {
    refuse("shape-mismatch", `the set's members are arrays, but this is ${describe(element)}`);
  }
  switch (set.kind) {
    case "bounds":
      return between(ground, set.lower, element, set.upper);
    case "listed":
      return isKnownMember(element, set) ?? equalsSome(ground, element, set);
    case "cross":
      return inEachFactor(ground, element, set);
    case "range":
      return typeof element !== "string" && inRange(ground, asScalar(element), set);
    case "moving":
      return set.has(element);
    case "power":
      return allIn(ground, withLength(element, set.length), set.base);
    default: {
      const point = withLength(element, lengthOf(set));
      if (set.kind !== "simplex") positional(point);
      return inConvexSet(ground, point.map(asScalar), set);
    }
  }
}

/** By a look-up, if that settles it. */
function isKnownMember(element: Value, set: FiniteSet): boolean | undefined {
  const key = keyOf(element);
  if (key === undefined || atomsOf(key).length !== arityOf(set)) return undefined;
  if (positionIn(set, atomsOf(key)) >= 0) return true;
  return hasExactKeys(set) && atomsOf(key).every(isExact) ? false : undefined;
}

function inEachFactor(ground: Ground, element: Value, set: FiniteSet & { kind: "cross" }): Truth {
  if (sizeOf(set) === 0) return false;
  if (!isTuple(element) || element.parts.length !== arityOf(set)) {
    const message = `the set's members have ${arityOf(set)} parts, but this is ${describe(element)}`;
    refuse("shape-mismatch", message);
  }
  let taken = 0;
  const each = set.factors.map((factor) => {
    const parts = element.parts.slice(taken, (taken += arityOf(factor)));
    return isMember(ground, parts.length === 1 ? parts[0] : tupleOf(parts), factor);
  });
  return connect(ground, "and", each);
}

function allIn(ground: Ground, entries: ArrayValue, set: SetValue): Truth {
  const each = ground.budget.tabulate(entries.length, (k) => isMember(ground, entries[k], set));
  return connect(ground, "and", each);
}

function withLength(element: Value, length: number): ArrayValue {
  if (isArray(element) && element.length === length) return element;
  const members = `the set's members have ${counted(length, "entry", "entries")}`;
  return refuse("shape-mismatch", `${members}, but this is ${describe(element)}`);
}

function lengthOf(set: ConvexSet): number {
  if (set.kind === "simplex") return set.length;
  if (set.kind === "hull") return set.points[0].length;
  return set.kind === "polytope" ? set.normals[0].length : set.centre.length;
}

function between(ground: Ground, lower: Value, element: Value, upper: Value): Truth {
  if (isArray(lower)) withLength(element, lower.length);
  const sides = [compare(ground, lower, "<=", element), compare(ground, element, "<=", upper)];
  return connect(ground, "and", sides);
}

function equalsSome(ground: Ground, element: Value, set: FiniteSet): Truth {
  const each = ground.budget.tabulate(sizeOf(set), (k) => {
    const member = memberAt(set, k);
    if (isArray(member) !== isArray(element)) shapesDiffer(element, member);
    return compare(ground, element, "=", member);
  });
  return connect(ground, "or", each);
}

function inRange(ground: Ground, element: Scalar, range: FiniteSet & { kind: "range" }): Truth {
  const within = (value: Scalar): Truth => between(ground, range.from, value, range.to);
  const isRounded = (nearest: Scalar): Truth =>
    connect(ground, "and", [compare(ground, element, "=", nearest), within(nearest)]);
  if (typeof element === "number")
    return Number.isFinite(element) && isRounded(Math.round(element));
  if (isForm(element) && ground.isIntegral(element)) return within(element);
  if (!isForm(element) || sizeOf(range) <= MAX_LISTED_RANGE)
    return equalsSome(ground, element, range);
  const nearest = ground.auxiliary("nearest", ANY_INTEGER, [element]);
  const [below, above] = [-1, 1].map((sign) => quotient(ground, sign, 2));
  ground.require(asClosed(between(ground, below, sum(ground, [element, nearest], [1, -1]), above)));
  return isRounded(nearest);
}

function inConvexSet(ground: Ground, point: readonly Scalar[], set: ConvexSet): Truth {
  const times = (matrix: readonly Vector[], vector: readonly Scalar[]): Scalar[] =>
    asArray(multiply(ground, matrix, vector)).map(asScalar);
  const from = (centre: Vector): Scalar[] =>
    point.map((entry, k) => sum(ground, [entry, -centre[k]]));
  const payForImage = (columns: number): void =>
    ground.budget.spend((point.length ** 2 * (point.length + columns)) / OPERATIONS_PER_STEP);

  if (ground.exact && (set.kind === "ball" || set.kind === "ellipsoid")) {
    notCertifiable("a ball or an ellipsoid");
  }
  switch (set.kind) {
    case "simplex":
      return inSimplex(ground, point);
    case "polytope":
      return compare(ground, times(set.normals, point), "<=", set.limits);
    case "ball":
      if (set.radius === 0) return compare(ground, point, "=", set.centre);
      return compare(ground, norm(ground, from(set.centre), 2), "<=", set.radius);
    case "ellipsoid": {
      payForImage(set.matrix[0].length);
      const { coordinates, complement } = imageOf(set.matrix);
      const offset = from(set.centre);
      return connect(ground, "and", [
        compare(ground, times(complement, offset), "=", 0),
        compare(ground, norm(ground, times(coordinates, offset), 2), "<=", 1),
      ]);
    }
    case "hull": {
      payForImage(set.points.length);
      // Facets are found in floating point.
      const faces = !ground.exact && facesOf(set.points);
      if (!faces) return isWeightedMean(ground, point, set.points);
      const support = (normal: Vector): number =>
        set.points.reduce((most, corner) => Math.max(most, inner(normal, corner)), -Infinity);
      return connect(ground, "and", [
        compare(ground, times(faces.equations, point), "=", faces.equations.map(support)),
        compare(ground, times(faces.facets, point), "<=", faces.facets.map(support)),
      ]);
    }
  }
}

function inSimplex(ground: Ground, point: readonly Scalar[]): Truth {
  const total = compare(ground, sum(ground, point), "=", 1);
  return connect(ground, "and", [compare(ground, point, ">=", 0), total]);
}

function isWeightedMean(ground: Ground, point: readonly Scalar[], of: readonly Vector[]): Truth {
  const weights = of.map((corner) =>
    ground.auxiliary("weight", WEIGHT, [...point.filter(isLinear), ...corner]),
  );
  ground.require(asClosed(compare(ground, sum(ground, weights), "=", 1)));
  const mean = multiply(ground, transpose(ground, of), weights);
  const condition = asClosed(compare(ground, point, "=", mean));
  if (typeof condition !== "boolean") ground.existential.add(condition);
  return condition;
}
