import type { ModelSize } from "../dnf/outcome.js";
import type { Column, DisjunctiveProgram, Row } from "../dnf/program.js";
import { unitForm, type Affine } from "../model/affine.js";

/** A mixed-integer linear program. Unlike those of the IR, its forms need not be sorted. */
export interface Milp {
  /** The columns of the disjunctive program, then those of the formulation. */
  readonly columns: readonly Column[];
  readonly rows: readonly MilpRow[];
  /** Minimised, whatever the sense. */
  readonly objective: Affine;
  readonly sense: DisjunctiveProgram["sense"];
}

/** An equation or one inequality; never a range, which file formats disagree about. */
export interface MilpRow extends Row {
  /** What the row is for, unless it restates the source. It ends the row's name. */
  readonly role?: string;
  /** Makes the row an indicator constraint, which holds only when this does. */
  readonly when?: Literal;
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

export function isBinary({ integer, lower, upper }: Column): boolean {
  return integer && lower === 0 && upper === 1;
}

export function largestCoefficient({ coefficients }: Pick<Row, "coefficients">): number {
  return coefficients.reduce((most, coefficient) => Math.max(most, Math.abs(coefficient)), 0);
}

/** The most that a unit of a binary column moves a row, in units of the row's other columns. */
export function leverageOf({ columns, rows }: Milp): number {
  let leverage = 0;
  for (const { indices, coefficients } of rows) {
    let [ofBinaries, ofOthers] = [0, 0];
    indices.forEach((j, k) => {
      if (isBinary(columns[j])) ofBinaries = Math.max(ofBinaries, Math.abs(coefficients[k]));
      else ofOthers = Math.max(ofOthers, Math.abs(coefficients[k]));
    });
    leverage = Math.max(leverage, ofBinaries / (ofOthers || 1));
  }
  return leverage;
}

export function sizeOf({ columns, rows }: Milp): ModelSize {
  const integers = columns.filter((column) => column.integer).length;
  return { columns: columns.length, rows: rows.length, integers, disjunctions: 0 };
}
