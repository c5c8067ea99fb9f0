import { entrywise, leavesOf, transpose } from "./ground/arrays.js";
import { checked } from "./ground/combiner.js";
import { elementary, norm, type Elementary } from "./ground/curves.js";
import { refuse } from "./ground/fault.js";
import type { Ground } from "./ground/ground.js";
import { indicatorOf } from "./ground/logic.js";
import { convexSet } from "./ground/moving-sets.js";
import { absolute, extreme, sum } from "./ground/scalars.js";
import * as sets from "./ground/sets.js";
import { asArray, asConstant, asScalar, isSet, type Scalar, type Value } from "./ground/value.js";

interface Documented {
  readonly signature: string;
  readonly summary: string;
}

export interface BuiltinFunction extends Documented {
  /** The least and the most arguments. */
  readonly arity: readonly [number, number];
  readonly apply: (ground: Ground, args: readonly Value[]) => Value;
}

export type Builtin = BuiltinFunction | (Documented & { readonly value: number });

function builtin(
  signature: string,
  summary: string,
  apply: BuiltinFunction["apply"],
  arity?: BuiltinFunction["arity"],
): [string, Builtin] {
  const count = signature.split(",").length;
  return [signature.split("(")[0], { signature, summary, apply, arity: arity ?? [count, count] }];
}

function scalarsOf(ground: Ground, value: Value): Scalar[] {
  return leavesOf(ground, value).map(asScalar);
}

function extremum(name: "max" | "min", which: string): [string, Builtin] {
  const sign = name === "max" ? 1 : -1;
  const apply = (ground: Ground, args: readonly Value[]): Value => {
    if (args.length > 1) return entrywise(ground, args, (each) => extreme(ground, each, sign));
    const scalars = scalarsOf(ground, args[0]);
    if (scalars.length === 0) refuse("empty-max", `this \`${name}\` is empty, and so has no value`);
    return extreme(ground, scalars, sign);
  };
  const summary = `The ${which} entry of one array, or the ${which} argument entry by entry.`;
  return builtin(`${name}(a, b, …)`, summary, apply, [1, Infinity]);
}

function elementaryFunction(name: Elementary, summary: string): [string, Builtin] {
  return builtin(`${name}(e)`, summary, (ground, args) =>
    entrywise(ground, args, ([scalar]) => elementary(ground, name, scalar)),
  );
}

function onConstants(apply: (...numbers: number[]) => number): BuiltinFunction["apply"] {
  return (ground, args) => entrywise(ground, args, (each) => apply(...each.map(asConstant)));
}

/** The result has the sign of the divisor. */
function modulo(dividend: number, divisor: number): number {
  if (divisor === 0) refuse("division-by-zero", "division by zero in `mod`");
  const remainder = dividend % divisor;
  return checked(remainder * divisor < 0 ? remainder + divisor : remainder + 0, true);
}

function lengthOf(value: Value): number {
  return isSet(value) && sets.isFiniteSet(value) ? sets.sizeOf(value) : asArray(value).length;
}

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ["inf", { signature: "inf", summary: "Infinity.", value: Infinity }],
  ["pi", { signature: "pi", summary: "Half a turn, in radians.", value: Math.PI }],
  extremum("max", "largest"),
  extremum("min", "smallest"),
  builtin("sum(v)", "The sum of all entries, at any depth.", (ground, [value]) =>
    sum(ground, scalarsOf(ground, value)),
  ),
  builtin(
    "count(C1, C2, …)",
    "How many of the conditions hold.",
    (ground, args) =>
      sum(
        ground,
        leavesOf(ground, args).map((condition) => indicatorOf(ground, condition)),
      ),
    [1, Infinity],
  ),
  builtin("abs(e)", "The absolute value, entry by entry.", (ground, args) =>
    entrywise(ground, args, ([scalar]) => absolute(ground, scalar)),
  ),
  builtin(
    "norm(v, p)",
    "The Euclidean length of a vector, or its norm for p = 1 or inf.",
    (ground, [vector, order = 2]) => norm(ground, scalarsOf(ground, vector), asConstant(order)),
    [1, 2],
  ),
  elementaryFunction("sqrt", "The square root; concave."),
  elementaryFunction("exp", "The exponential; convex."),
  elementaryFunction("log", "The natural logarithm; concave."),
  elementaryFunction("sin", "The sine of a constant or an index, in radians."),
  elementaryFunction("cos", "The cosine of a constant or an index, in radians."),
  elementaryFunction("tan", "The tangent of a constant or an index, in radians."),
  builtin("floor(c)", "A constant rounded down.", onConstants(Math.floor)),
  builtin("ceil(c)", "A constant rounded up.", onConstants(Math.ceil)),
  builtin("mod(a, b)", "The remainder of a constant, with the sign of b.", onConstants(modulo)),
  builtin("len(v)", "The first dimension of an array, or the size of a finite set.", (_, [value]) =>
    lengthOf(value),
  ),
  builtin("transpose(A)", "The matrix whose rows are the columns of A.", (ground, [matrix]) =>
    transpose(ground, matrix),
  ),
  builtin("box(lo, hi)", "The vectors between lo and hi.", (ground, [lower, upper]) =>
    sets.box(ground, lower, upper),
  ),
  builtin("simplex(n)", "The vectors of n non-negative entries that add up to 1.", (_, [size]) =>
    sets.simplex(size),
  ),
  builtin("hull(V)", "The convex hull of the rows of V.", convexSet("hull")),
  builtin("polytope(A, b)", "The vectors x with A*x <= b.", convexSet("polytope")),
  builtin("ball(c, r)", "The vectors within distance r of c.", convexSet("ball")),
  builtin("ellipsoid(c, L)", "The vectors c + L*u for norm(u) <= 1.", convexSet("ellipsoid")),
]);
