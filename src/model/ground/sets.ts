import type { IndexSet } from "../../convex/function.js";
import { extentOf } from "../../convex/polytope.js";
import { unitVector, zeros, type Vector } from "../../convex/vector.js";
import { entrywise, leavesOf, rowsOf, shapesDiffer } from "./arrays.js";
import { positional } from "./axes.js";
import { notCertifiable } from "./exact.js";
import { refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import {
  asArray,
  asConstant,
  asCount,
  asScalar,
  isArray,
  isSet,
  mismatch,
  type SetValue,
  type Value,
} from "./value.js";

/** Setting up a continuous index, and the least that is then done with it. */
const CONTINUUM_STEPS = 2000;

/** Two entries in brackets are an interval wherever a set is expected. */
export function asSet(value: Value): SetValue {
  if (isSet(value)) return value;
  if (isArray(value) && value.length === 2 && !value.some(isArray) && !value.axis?.index) {
    return { kind: "bounds", lower: asScalar(value[0]), upper: asScalar(value[1]) };
  }
  const hint = isArray(value)
    ? "list a finite set in braces, as in `{2, 3, 5}`, or run over subscripts: `i in keys(v)`"
    : "write a range such as `1..n`, or an interval such as `[0, 1]`";
  return mismatch("a set", value, hint);
}

/** How many levels of array a member of the set has: 0 for a scalar and 1 for a vector. */
export function rankOf(set: SetValue): number {
  if (set.kind === "range" || set.kind === "cross") return 0;
  if (set.kind === "listed") return depthOf(set.members[0] ?? 0);
  if (set.kind === "bounds") return depthOf(set.lower);
  return set.kind === "power" ? 1 + rankOf(set.base) : 1;
}

export function depthOf(value: Value): number {
  return isArray(value) ? 1 + depthOf(value[0] ?? 0) : 0;
}

export function box(ground: Ground, lower: Value, upper: Value): SetValue {
  const end = (side: number): Value => entrywise(ground, [lower, upper], (ends) => ends[side]);
  return { kind: "bounds", lower: end(0), upper: end(1) };
}

function finite(value: Value): number {
  const number = asConstant(value);
  return Number.isFinite(number) ? number : mismatch("a finite number", number);
}

function finiteVector(value: Value): Vector {
  const entries = positional(asArray(value));
  return entries.length > 0 ? entries.map(finite) : mismatch("at least one entry", value);
}

function finiteMatrix(value: Value): Vector[] {
  const rows = rowsOf(value);
  positional(rows);
  return rows.length > 0 ? rows.map(finiteVector) : mismatch("at least one row", value);
}

export function simplex(ground: Ground, size: Value): SetValue {
  const length = asCount(size, ground.isExact);
  return length > 0 ? { kind: "simplex", length } : mismatch("a count of 1 or more", size);
}

export function hull(points: Value): SetValue {
  return { kind: "hull", points: finiteMatrix(points) };
}

export function polytope(matrix: Value, right: Value): SetValue {
  const normals = finiteMatrix(matrix);
  const limits = isArray(right)
    ? positional(right).map(asConstant)
    : normals.map(() => asConstant(right));
  if (limits.length !== normals.length) shapesDiffer(normals, limits);
  return { kind: "polytope", normals, limits };
}

export function ball(centre: Value, size: Value): SetValue {
  const radius = finite(size);
  if (radius < 0) mismatch("a radius of 0 or more", size);
  if (typeof centre === "number") {
    refuse(
      "wrong-type",
      "the centre of a ball is a vector",
      "write `[c - r, c + r]` for a ball of numbers",
    );
  }
  return { kind: "ball", centre: finiteVector(centre), radius };
}

export function ellipsoid(middle: Value, shape: Value): SetValue {
  const [centre, matrix] = [finiteVector(middle), finiteMatrix(shape)];
  if (centre.length !== matrix.length) shapesDiffer(centre, matrix);
  return { kind: "ellipsoid", centre, matrix };
}

/** The set as the range of a continuous index, or undefined when it is empty. */
export function indexSetOf(ground: Ground, set: SetValue): IndexSet | undefined {
  if (ground.exact) notCertifiable("an index that runs over a continuum");
  ground.budget.spend(CONTINUUM_STEPS);
  const diagonal = (length: number, entry: number): Vector[] => {
    ground.budget.grow(length * length);
    return zeros(length).map((_, k) => unitVector(length, k, entry));
  };
  switch (set.kind) {
    case "simplex":
      return { kind: "hull", points: diagonal(set.length, 1) };
    case "ball":
      return { ...set, kind: "ellipsoid", matrix: diagonal(set.centre.length, set.radius) };
    case "hull":
    case "ellipsoid":
      return set;
    case "polytope": {
      const extent = extentOf(set);
      if (extent === "unbounded") unboundedIndexSet();
      return extent === "empty" ? undefined : set;
    }
    default:
      return indexBox(ground, set);
  }
}

function indexBox(ground: Ground, set: SetValue): IndexSet | undefined {
  const sides = set.kind === "power" ? set.base : set;
  if (sides.kind !== "bounds" || rankOf(set) > 1) {
    const hint = "bind one index for each factor, as in `i in I, j in I`";
    refuse("wrong-type", "an index cannot run over this product of sets", hint);
  }
  const [lower, upper] = [sides.lower, sides.upper].map((end) => {
    if (set.kind === "power") return ground.budget.tabulate(set.length, () => asConstant(end));
    return leavesOf(ground, end).map(asConstant);
  });
  if (lower.some((end, k) => end > upper[k])) return undefined;
  if (![...lower, ...upper].every(Number.isFinite)) unboundedIndexSet();
  return { kind: "box", lower, upper };
}

export function unboundedIndexSet(): never {
  return refuse("unbounded-index-set", "an index can run only over a bounded set");
}
