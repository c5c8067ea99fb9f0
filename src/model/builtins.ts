import { entrywise, leavesOf, transpose } from "./ground/arrays.js";
import { axisOf } from "./ground/axes.js";
import { checked } from "./ground/combiner.js";
import { elementary, norm, type Elementary } from "./ground/curves.js";
import { refuse } from "./ground/fault.js";
import * as finite from "./ground/finite-sets.js";
import type { Ground } from "./ground/ground.js";
import { asTruth, indicatorOf } from "./ground/logic.js";
import { convexSet } from "./ground/moving-sets.js";
import { absolute, extreme, sum } from "./ground/scalars.js";
import * as sets from "./ground/sets.js";
import {
  asArray,
  asConstant,
  asScalar,
  isSet,
  mismatch,
  valueOfKey,
  type FiniteSet,
  type Scalar,
  type Value,
} from "./ground/value.js";

interface Documented {
  readonly signature: string;
  readonly summary: string;
}

export interface BuiltinFunction extends Documented {
  /** The least and the most arguments. */
  readonly arity: readonly [number, number];
  readonly apply: (ground: Ground, args: readonly Value[]) => Value;
  /** It makes a set, which is worth keeping while its arguments stay the same. */
  readonly makesSet?: boolean;
}

/** `fold` takes a function, which is no value, so it is compiled apart from the others. */
export type Builtin =
  | BuiltinFunction
  | (Documented & { readonly value: number })
  | (Documented & Pick<BuiltinFunction, "arity">);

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
function modulo(ground: Ground, dividend: number, divisor: number): number {
  if (divisor === 0) refuse("division-by-zero", "division by zero in `mod`");
  if (ground.exact && Number.isFinite(dividend) && Number.isFinite(divisor))
    return ground.exact.modulo(dividend, divisor);
  const remainder = dividend % divisor;
  return checked(remainder * divisor < 0 ? remainder + divisor : remainder + 0, true);
}

function lengthOf(value: Value): number {
  return isSet(value) && finite.isFiniteSet(value) ? finite.sizeOf(value) : asArray(value).length;
}

function setOperation(
  name: string,
  summary: string,
  apply: (ground: Ground, operands: readonly FiniteSet[]) => Value,
): [string, Builtin] {
  const onSets: BuiltinFunction["apply"] = (ground, args) =>
    apply(ground, args.map(finite.asKeySet));
  return makingSet(builtin(`${name}(S, T, …)`, summary, onSets, [2, Infinity]));
}

function makingSet([name, made]: [string, Builtin]): [string, Builtin] {
  return [name, { ...made, makesSet: true }];
}

function subscriptsOf(ground: Ground, array: Value): FiniteSet {
  const { start, length, index } = axisOf(asArray(array));
  if (!index) return { kind: "range", from: start, to: start + length - 1 };
  ground.budget.spend(length);
  return { kind: "listed", members: index.keys.map(valueOfKey), index };
}

function entriesOf(ground: Ground, array: Value): Value {
  ground.budget.spend(asArray(array).length);
  return asArray(array).slice();
}

/** Its last argument is not evaluated here, since the first may be what makes that possible. */
function checkAssertion(ground: Ground, [condition, message]: readonly Value[]): Value {
  if (typeof message !== "string") mismatch("a message in double quotes", message);
  const truth = asTruth(ground, condition);
  if (typeof truth !== "boolean") {
    const hint = "write the condition by itself, as a constraint";
    refuse("not-constant", "`assert` checks data, but this condition holds variables", hint);
  }
  return truth || refuse("assertion-failed", message);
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
  elementaryFunction("sin", "The sine of an angle in radians."),
  elementaryFunction("cos", "The cosine of an angle in radians."),
  elementaryFunction("tan", "The tangent of an angle in radians."),
  builtin("floor(c)", "A constant rounded down.", onConstants(Math.floor)),
  builtin("ceil(c)", "A constant rounded up.", onConstants(Math.ceil)),
  builtin("mod(a, b)", "The remainder of a constant, with the sign of b.", (ground, args) =>
    onConstants((dividend, divisor) => modulo(ground, dividend, divisor))(ground, args),
  ),
  builtin(
    "len(v)",
    "The first dimension of an array, or the size of a finite set.",
    (ground, [value]) => ground.countable(lengthOf(value)),
  ),
  builtin("transpose(A)", "The matrix whose rows are the columns of A.", (ground, [matrix]) =>
    transpose(ground, matrix),
  ),
  makingSet(
    builtin(
      "keys(v)",
      "The set of the subscripts of an array's first dimension.",
      (ground, [array]) => subscriptsOf(ground, array),
    ),
  ),
  builtin("entries(v)", "The entries of an array in order, numbered from 1.", (ground, [array]) =>
    entriesOf(ground, array),
  ),
  [
    "fold",
    {
      signature: "fold(f, start, u, …)",
      summary: "Starts from a value, and replaces it by f(value, u_k, …) for each k in turn.",
      arity: [3, Infinity],
    },
  ],
  setOperation("union", "The members of any of the sets.", finite.union),
  setOperation("intersect", "The members of S that are in all the others.", (ground, operands) =>
    finite.filtered(ground, operands, true),
  ),
  setOperation("without", "The members of S that are in none of the others.", (ground, operands) =>
    finite.filtered(ground, operands, false),
  ),
  setOperation("cross", "The tuples with one member of each set.", (_, operands) =>
    finite.cross(operands),
  ),
  builtin("first(S)", "The first member of a finite set.", (_, [set]) =>
    finite.endOf(finite.asKeySet(set), "first"),
  ),
  builtin("last(S)", "The last member of a finite set.", (_, [set]) =>
    finite.endOf(finite.asKeySet(set), "last"),
  ),
  builtin("next(m, S)", "The member that follows m.", (ground, [member, set]) =>
    finite.neighbour(ground, finite.asKeySet(set), member, 1),
  ),
  builtin("previous(m, S)", "The member before m.", (ground, [member, set]) =>
    finite.neighbour(ground, finite.asKeySet(set), member, -1),
  ),
  builtin(
    "position(m, S)",
    "The place of m in the set, counted from 1.",
    (ground, [member, set]) => finite.placeIn(ground, finite.asKeySet(set), member) + 1,
  ),
  builtin(
    'assert(C, "message", E)',
    "Stops with the message unless the data satisfies C. Its value is E, or else `true`.",
    checkAssertion,
    [2, 3],
  ),
  builtin("box(lo, hi)", "The vectors between lo and hi.", (ground, [lower, upper]) =>
    sets.box(ground, lower, upper),
  ),
  builtin(
    "simplex(n)",
    "The vectors of n non-negative entries that add up to 1.",
    (ground, [size]) => sets.simplex(ground, size),
  ),
  builtin("hull(V)", "The convex hull of the rows of V.", convexSet("hull")),
  builtin("polytope(A, b)", "The vectors x with A*x <= b.", convexSet("polytope")),
  builtin("ball(c, r)", "The vectors within distance r of c.", convexSet("ball")),
  builtin("ellipsoid(c, L)", "The vectors c + L*u for norm(u) <= 1.", convexSet("ellipsoid")),
]);
