import type { IndexFunction, IndexSet } from "../../convex/function.js";
import type { Vector } from "../../convex/vector.js";
import type { Affine } from "../affine.js";
import { keyText, type Atom, type Key, type KeyIndex } from "../keys.js";
import type { Condition } from "../model.js";
import { counted, refuse } from "./fault.js";

/** What an expression evaluates to. An `Affine` here always holds a quantity. */
export type Value = Scalar | string | Tuple | ArrayValue | Truth | SetValue;

export type Scalar = number | Affine | Indexed;

export interface Tuple {
  readonly kind: "tuple";
  readonly parts: readonly (Scalar | string)[];
}

export interface ArrayValue extends ReadonlyArray<Value> {
  /** Without one, its subscripts count from 1. */
  readonly axis?: Axis;
}

/** The subscripts of one level of an array: the keys in `index`, or else the integers from `start`. */
export interface Axis {
  readonly start: number;
  readonly length: number;
  readonly index?: KeyIndex;
  /** Arithmetic keeps these subscripts and goes by them. Otherwise it goes by position, from 1. */
  readonly isByKey?: boolean;
  /** Where the array started before arithmetic moved it to 1. */
  readonly movedFrom?: number;
  /** For a list such as `[E for p in Plants]`, the keys by which it meets an array that has keys. */
  readonly madeOver?: KeyIndex;
  readonly titles?: readonly (string | undefined)[];
}

/** The set that one continuous index runs over. Each binding makes its own. */
export type Continuum = FixedContinuum | Image | Cut;

interface Dependent {
  /** How many coordinates its index has. */
  readonly dimension: number;
  /** The continua whose indices it depends on, directly or not, in the order of `withEarlier`. */
  readonly earlier: readonly Continuum[];
}

export interface FixedContinuum extends Dependent {
  readonly kind: "fixed";
  readonly set: IndexSet;
}

/** The values that `index`, a function of earlier indices too, takes over the parameters. */
export interface Image extends Dependent {
  readonly kind: "image";
  readonly parameters: FixedContinuum;
  readonly index: readonly IndexFunction[];
  /** The same set, if it is an interval. */
  readonly walls?: readonly Wall[];
}

/** The indices between walls. With no coordinates, it is a condition on the earlier ones. */
export interface Cut extends Dependent {
  readonly kind: "cut";
  readonly walls: readonly Wall[];
  /** Whether it may be empty for some values of the earlier indices. */
  readonly narrows: boolean;
}

/** normal·index <= limit(earlier indices) */
export interface Wall {
  readonly normal: Vector;
  readonly limit: IndexFunction;
  readonly isStrict?: boolean;
}

/**
 * A scalar that depends on a continuous index: `sign` times the largest of the pieces. A single
 * piece with no `maximised` continuum is affine in the variables, and then the sign is 1.
 */
export interface Indexed {
  readonly kind: "indexed";
  readonly sign: 1 | -1;
  readonly pieces: readonly Piece[];
  /** The continua of inner calls, over which the largest value is taken as well. */
  readonly maximised: readonly Continuum[];
}

/** Σ slope(u) · form + offset(u) */
export interface Piece {
  readonly terms: readonly { readonly slope: IndexFunction; readonly form: Affine }[];
  readonly offset: IndexFunction;
}

export type Truth = boolean | Condition | OpenCondition;

export type QuantifierName = "forall" | "exists";

/** A condition on a continuous index, which waits for the quantifier that binds that index. */
export interface OpenCondition {
  readonly kind: "open";
  /** How it is put together, unless a quantifier has been applied to it. */
  readonly form?:
    | { readonly kind: "comparison"; readonly difference: Indexed; readonly relation: "<=" | "=" }
    | { readonly kind: "and" | "or"; readonly parts: readonly Truth[] }
    | { readonly kind: "not"; readonly part: Truth };
  close(quantifier: QuantifierName, continua: readonly Continuum[]): Truth;
}

export type SetValue = FiniteSet | Bounds | Power | ConvexSet | MovingSet;

export type FiniteSet =
  | { readonly kind: "range"; readonly from: number; readonly to: number }
  | Listed
  /** Its members are never listed, since data may use few of them. */
  | { readonly kind: "cross"; readonly factors: readonly FiniteSet[] };

export interface Listed {
  readonly kind: "listed";
  readonly members: readonly Value[];
  /** If every member is a key. */
  readonly index?: KeyIndex;
  /** Member by member, in the model. Then `{1, 2, 3}` is a range. */
  readonly isWritten?: boolean;
}

/** An interval, or a box when the ends are arrays. */
export interface Bounds {
  readonly kind: "bounds";
  readonly lower: Value;
  readonly upper: Value;
}

/** The vectors of one length whose entries are all in a set of scalars. */
export interface Power {
  readonly kind: "power";
  readonly base: SetValue;
  readonly length: number;
}

export type ConvexSet =
  | { readonly kind: "simplex"; readonly length: number }
  | { readonly kind: "ball"; readonly centre: Vector; readonly radius: number }
  | Exclude<IndexSet, { kind: "box" }>;

/** A convex set, some of whose arguments depend on continuous indices. */
export interface MovingSet {
  readonly kind: "moving";
  readonly name: "ball" | "ellipsoid" | "hull" | "polytope";
  readonly args: readonly Value[];
  has(point: Value): Truth;
}

export function isArray(value: Value): value is ArrayValue {
  return Array.isArray(value);
}

export function isForm(value: Value): value is Affine {
  return typeof value === "object" && "indices" in value;
}

export function isLinear(value: Value): value is number | Affine {
  return typeof value === "number" || isForm(value);
}

/** A loop, since `every` is not inlined where arrays of several kinds pass. */
export function areLinear(array: ArrayValue): array is readonly (number | Affine)[] {
  for (let k = 0; k < array.length; k++) if (!isLinear(array[k])) return false;
  return true;
}

function kindOf(value: Value): string {
  return typeof value === "object" && "kind" in value ? value.kind : "";
}

export function isIndexed(value: Value): value is Indexed {
  return kindOf(value) === "indexed";
}

const CONDITION_KINDS = new Set(["comparison", "and", "or", "not", "open"]);

export function isTruth(value: Value): value is Truth {
  return typeof value === "boolean" || CONDITION_KINDS.has(kindOf(value));
}

export function isOpen(truth: Truth): truth is OpenCondition {
  return typeof truth !== "boolean" && truth.kind === "open";
}

export function isSet(value: Value): value is SetValue {
  return kindOf(value) !== "" && !isIndexed(value) && !isTruth(value) && !isTuple(value);
}

export function isTuple(value: Value): value is Tuple {
  return kindOf(value) === "tuple";
}

export function isAtom(value: Value): value is Atom {
  return typeof value === "number" || typeof value === "string";
}

/** The value as a key, if it is one. */
export function keyOf(value: Value): Key | undefined {
  if (isAtom(value)) return value;
  return isTuple(value) && value.parts.every(isAtom) ? value.parts : undefined;
}

export function valueOfKey(key: Key): Value {
  return typeof key === "object" ? { kind: "tuple", parts: key } : key;
}

/** Tuples among the values are spelled out. */
export function componentsOf(values: readonly Value[]): readonly Value[] {
  return values.some(isTuple)
    ? values.flatMap((each): readonly Value[] => (isTuple(each) ? each.parts : [each]))
    : values;
}

export function tupleOf(values: readonly Value[]): Tuple {
  const parts = componentsOf(values).map((part) =>
    typeof part === "string" ? part : asScalar(part),
  );
  return { kind: "tuple", parts };
}

export function isNumbers(array: ArrayValue): array is Vector {
  for (let k = 0; k < array.length; k++) if (typeof array[k] !== "number") return false;
  return true;
}

/** As the user would write it. */
export function numberText(value: number): string {
  return Number.isFinite(value) ? String(value) : value > 0 ? "inf" : "-inf";
}

export function describe(value: Value): string {
  if (typeof value === "number") return `the number ${numberText(value)}`;
  if (typeof value === "string") return `the text ${keyText(value)}`;
  if (isTuple(value)) {
    const key = keyOf(value);
    return key === undefined ? "a tuple that holds variables" : `the tuple ${keyText(key)}`;
  }
  if (isForm(value)) return "an expression that holds variables";
  if (isIndexed(value)) return "an expression that depends on a continuous index";
  if (isArray(value)) {
    return value.some(isArray)
      ? `an array of ${counted(value.length, "row")}`
      : `a vector of ${counted(value.length, "entry", "entries")}`;
  }
  return isTruth(value) ? "a condition" : "a set";
}

export function mismatch(expected: string, found: Value, hint?: string): never {
  return refuse("wrong-type", `expected ${expected}, but this is ${describe(found)}`, hint);
}

export function asScalar(value: Value): Scalar {
  if (isLinear(value) || isIndexed(value)) return value;
  if (isTruth(value)) mismatch("a number", value, "`count(C)` is 1 where C holds, and otherwise 0");
  const hint = isArray(value) ? "pick one entry, or combine them with `sum` or `max`" : undefined;
  return mismatch("a single number", value, hint);
}

export function asKey(value: Value): Key {
  return keyOf(value) ?? mismatch("a number, a text or a tuple of them", value);
}

export function asArray(value: Value): ArrayValue {
  return isArray(value) ? value : mismatch("an array", value);
}

export function asConstant(value: Value): number {
  if (typeof value === "number") return value;
  const hint = isIndexed(value)
    ? "`[a, b]` is an interval of reals: write `a..b` for its integers"
    : undefined;
  return refuse(
    "not-constant",
    `expected a constant, but this is ${describe(asScalar(value))}`,
    hint,
  );
}

/** Forgives the rounding in `0.1 * 30`. */
const WHOLE_NUMBER_TOLERANCE = 1e-9;

/** An integer, or an infinity. Exact constants have no rounding to forgive. */
export function asWhole(value: Value, isExact: boolean): number {
  const number = asConstant(value);
  const nearest = Math.round(number);
  const tolerance = isExact ? 0 : WHOLE_NUMBER_TOLERANCE;
  if (number === nearest || Math.abs(number - nearest) <= tolerance) return nearest + 0;
  const hint = "round it with `floor` or `ceil`";
  return refuse("not-integer", `expected an integer, but this is ${number}`, hint);
}

export function asCount(value: Value, isExact: boolean): number {
  const count = asWhole(value, isExact);
  return count >= 0 && count < Infinity ? count : mismatch("a count of 0 or more", value);
}
