import type { ModelSize } from "../dnf/outcome.js";
import type { Column, Curve, Disjunct, DisjunctiveProgram, Row } from "../dnf/program.js";
import { unitForm, type Affine } from "../model/affine.js";
import type { Expression } from "./expression.js";

/** A mixed-integer program, linear but for the rows that state curves. Unlike those of the IR, its forms need not be sorted. */
export interface Milp {
  /** The columns of the disjunctive program, then those of the formulation. */
  readonly columns: readonly Column[];
  readonly rows: readonly MilpRow[];
  /** Minimised, whatever the sense. */
  readonly objective: Affine;
  readonly sense: DisjunctiveProgram["sense"];
  readonly selections?: readonly Selection[];
}

/** The literal that selects each disjunct of a choice. */
export interface Selection {
  readonly disjuncts: readonly Disjunct[];
  /** A binary column of the program, and its value under each disjunct. */
  readonly decidedBy?: { readonly column: number; readonly values: readonly (0 | 1)[] };
  readonly selectors: readonly Literal[];
}

/** An equation or one inequality; never a range, which file formats disagree about. */
export interface MilpRow extends Row {
  /** What the row is for, unless it restates the source. It ends the row's name. */
  readonly role?: string;
  /** Makes the row an indicator constraint, which holds only when this does. */
  readonly when?: Literal;
  /** Is added to the linear form. */
  readonly nonlinear?: Expression;
  /** Set if the row does no more than tie this curve's column to its formula. */
  readonly curve?: Curve;
}

/** The statement that a binary column has this value. */
export interface Literal {
  readonly column: number;
  readonly value: 0 | 1;
}

/** 1 where the literal holds, and 0 where it does not. */
export function truthOf({ column, value }: Literal): Affine {
  return value === 1 ? unitForm(column) : { indices: [column], coefficients: [-1], constant: 1 };
}

export function relationOf({ lower, upper }: Row): { symbol: "=" | "<=" | ">="; limit: number } {
  if (lower === upper) return { symbol: "=", limit: upper };
  return lower === -Infinity ? { symbol: "<=", limit: upper } : { symbol: ">=", limit: lower };
}

export function hasChoices({ disjunctions, columns }: DisjunctiveProgram): boolean {
  return (
    disjunctions.length > 0 || columns.some(({ integer, lower, upper }) => integer && lower < upper)
  );
}

export function isBinary({ integer, lower, upper }: Column): boolean {
  return integer && lower === 0 && upper === 1;
}

export function largestCoefficient({ coefficients }: Pick<Row, "coefficients">): number {
  return coefficients.reduce((most, coefficient) => Math.max(most, Math.abs(coefficient)), 0);
}

export function sizeOf({ columns, rows }: Milp): ModelSize {
  const integers = columns.filter((column) => column.integer).length;
  return { columns: columns.length, rows: rows.length, integers, disjunctions: 0 };
}
