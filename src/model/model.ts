import type { CurveShape } from "../convex/function.js";
import type { Span } from "../syntax/source.js";
import type { Affine } from "./affine.js";
import type { Fraction } from "./fraction.js";
import type { Key } from "./keys.js";

/**
 * A ground model: no names, binders or arrays are left. Every expression is an affine form over
 * `quantities`, each of which is a variable or a function of earlier quantities.
 */
export interface Model {
  /** Equal functions of equal arguments are one quantity. */
  readonly quantities: readonly Quantity[];
  /** A point is one number for each variable, in this order, which is that of `quantities`. */
  readonly variables: readonly Variable[];
  readonly declarations: readonly Declaration[];
  /** One for each ground statement, and for each declared domain that is more than bounds. */
  readonly constraints: readonly Constraint[];
  /** The labelled constraints as they were written: with the true rows that have no variable. */
  readonly labelled: readonly Constraint[];
  readonly objective?: Objective;
  /** Those after `then`, in order. */
  readonly laterObjectives?: readonly Objective[];
  /** The top-level `let`s by name, each made when it is asked for. One with no value at a point gives nothing. */
  readonly lets?: ReadonlyMap<string, () => Let | undefined>;
  /** How far a strict comparison of reals must hold. */
  readonly margin: number;
  /** If it was built with exact constants: the fraction that each of its finite numbers stands for. */
  readonly fractionOf?: (number: number) => Fraction;
}

/** Where in the source a ground item came from. */
export interface Origin {
  readonly span: Span;
  readonly label?: string;
  /** The values of the enclosing `forall` indices. */
  readonly indices?: Readonly<Record<string, Key>>;
}

export type Quantity = Variable | Maximum | Indicator | Curved;

export interface Variable {
  readonly kind: "variable";
  /** As the user would write it: `x`, `start[2,3]`, `ship["Oslo",3]`. */
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly integer: boolean;
  readonly origin: Origin;
  /** Of a helper, with exact constants: what it was made for, by which a certificate names it. */
  readonly operands?: readonly (Affine | Condition)[];
}

/** The largest of two or more pieces. min(a, b) is −max(−a, −b), and abs(a) is max(a, −a). */
export interface Maximum {
  readonly kind: "max";
  readonly pieces: readonly Affine[];
  readonly origin: Origin;
}

/** 1 where the condition holds and 0 where its negation does; `count` is a sum of these. */
export interface Indicator {
  readonly kind: "indicator";
  readonly condition: Condition;
  readonly origin: Origin;
}

/** A comparison that holds one is true, negated or not, only where the function is defined. */
export interface Curved {
  readonly kind: "curved";
  readonly shape: CurveShape;
  readonly arguments: readonly Affine[];
  readonly origin: Origin;
}

/** A count or a range runs from `start`. Any other set has `keys`, and then `start` is 1. */
export interface Dimension {
  readonly start: number;
  readonly length: number;
  readonly keys?: readonly Key[];
  /** A heading for each subscript that it takes, if the model has one: a set's or an index's name. */
  readonly titles?: readonly (string | undefined)[];
}

/** The entries of an array are in order of their subscripts, the last one fastest. */
export interface Shape {
  /** A ragged array has one, whose keys are the subscripts of all its entries. */
  readonly dimensions: readonly Dimension[];
  readonly ragged?: Nesting;
}

/** One level of a ragged array. A part that is a single entry is undefined. */
export interface Nesting {
  readonly dimension: Dimension;
  readonly parts: readonly (Nesting | undefined)[];
}

/** A `var` name. Its entries are `variables[first]` onwards. */
export interface Declaration extends Shape {
  readonly name: string;
  readonly first: number;
}

export interface Let extends Shape {
  readonly name: string;
  readonly entries: readonly (Key | boolean | Affine | Condition)[];
}

/** Conditions may share parts, so a walk must remember what it has seen. */
export type Condition =
  | Comparison
  /** An empty `and` is true, and an empty `or` is false. */
  | { readonly kind: "and" | "or"; readonly parts: readonly Condition[] }
  | { readonly kind: "not"; readonly part: Condition };

/** `difference <= 0` or `difference = 0`. a < b is `not (b - a <= 0)`. */
export interface Comparison {
  readonly kind: "comparison";
  readonly difference: Affine;
  readonly relation: "<=" | "=";
  /** Both sides are integer-valued, so the negation holds by 1 and not by the margin. */
  readonly integral: boolean;
  /** It was written with `>=` or `<`, so `difference` is the right side less the left. */
  readonly reversed?: boolean;
}

export interface Constraint {
  readonly condition: Condition;
  readonly origin: Origin;
}

export interface Objective {
  readonly sense: "minimize" | "maximize";
  readonly expression: Affine;
  readonly origin: Origin;
}
