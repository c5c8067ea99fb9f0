// Functions of continuous indices alone. While a model is built, a coordinate counts from the start
// of its own continuum; in a supremum, it counts through the product that the supremum runs over.
import { partsOf, type IndexFunction } from "../../convex/function.js";
import { remembered } from "../../convex/remember.js";
import { checked } from "./combiner.js";
import { refuse } from "./fault.js";
import type { Continuum } from "./value.js";

/** The numerical code recurses on these functions. */
const MAX_HEIGHT = 400;

type Coordinate = Extract<IndexFunction, { kind: "coordinate" }>;

const continuumByCoordinate = new WeakMap<IndexFunction, Continuum>();

export function coordinate(continuum: Continuum, position: number): IndexFunction {
  const made: IndexFunction = { kind: "coordinate", position };
  continuumByCoordinate.set(made, continuum);
  return made;
}

export function continuumOf(part: Coordinate): Continuum {
  return continuumByCoordinate.get(part)!;
}

export function constant(value: number): IndexFunction {
  if (Number.isFinite(value)) return { kind: "constant", value };
  return refuse("undefined-value", "`inf` cannot be combined with a continuous index");
}

export function sumOf(parts: readonly IndexFunction[]): IndexFunction {
  return folded("sum", parts, 0, (left, right) => left + right);
}

export function productOf(parts: readonly IndexFunction[]): IndexFunction {
  return folded("product", parts, 1, (left, right) => left * right);
}

export function opposite(part: IndexFunction): IndexFunction {
  return productOf([constant(-1), part]);
}

function folded(
  kind: "sum" | "product",
  parts: readonly IndexFunction[],
  neutral: number,
  apply: (left: number, right: number) => number,
): IndexFunction {
  let number = neutral;
  const terms: IndexFunction[] = [];
  for (const part of parts) {
    if (part.kind === "constant") number = checked(apply(number, part.value), false);
    else terms.push(part);
  }
  if (terms.length === 0 || (kind === "product" && number === 0)) return constant(number);
  if (number !== neutral) terms.unshift(constant(number));
  return terms.length === 1 ? terms[0] : { kind, terms };
}

/** The continua whose indices the functions mention. */
export function continuaIn(functions: readonly IndexFunction[]): Continuum[] {
  const found = new Set<Continuum>();
  let level = new Set(functions);
  for (let height = 0; level.size > 0; height++) {
    if (height > MAX_HEIGHT) {
      refuse("nesting-too-deep", `this is nested past the limit of ${MAX_HEIGHT} operations`);
    }
    for (const part of level) {
      if (part.kind === "coordinate") found.add(continuumOf(part));
    }
    level = new Set([...level].flatMap(partsOf));
  }
  return [...found];
}

/** Rewrites functions with something else for each coordinate, keeping shared parts shared. */
export function substituting(
  replace: (part: Coordinate) => IndexFunction,
): (part: IndexFunction) => IndexFunction {
  const rewrite = remembered((part: IndexFunction): IndexFunction => {
    if (part.kind === "sum") return sumOf(part.terms.map(rewrite));
    if (part.kind === "product") return productOf(part.terms.map(rewrite));
    if ("terms" in part) return { ...part, terms: part.terms.map(rewrite) };
    if ("left" in part) return { ...part, left: rewrite(part.left), right: rewrite(part.right) };
    if (part.kind === "call") return { ...part, argument: rewrite(part.argument) };
    return part.kind === "constant" ? part : replace(part);
  });
  return rewrite;
}
