import { binaryRow } from "../../dnf/conjunction.js";
import type { Column, Disjunct, Disjunction, Row } from "../../dnf/program.js";
import { unitForm, type Affine } from "../../model/affine.js";
import { isBinary } from "../reduction.js";

/** A binary column has this value. */
export interface Literal {
  readonly column: number;
  readonly value: 0 | 1;
}

export function negationOf({ column, value }: Literal): Literal {
  return { column, value: value === 1 ? 0 : 1 };
}

/** 1 where the literal holds, and 0 elsewhere. */
export function truthOf({ column, value }: Literal): Affine {
  return value === 1 ? unitForm(column) : { indices: [column], coefficients: [-1], constant: 1 };
}

export function rowOfLiteral({ column, value }: Literal, columns: readonly Column[]): Row {
  return binaryRow(column, value, columns[column].origin);
}

export function literalOf(row: Row, columns: readonly Column[]): Literal | undefined {
  const column = row.indices[0];
  if (row.indices.length !== 1 || !isBinary(columns[column])) return undefined;
  const allows = (activity: number): boolean => row.lower <= activity && activity <= row.upper;
  const allowsOne = allows(row.coefficients[0]);
  return allows(0) === allowsOne ? undefined : { column, value: allowsOne ? 1 : 0 };
}

export function loneLiteralOf(disjunct: Disjunct, columns: readonly Column[]): Literal | undefined {
  return disjunct.length === 1 ? literalOf(disjunct[0], columns) : undefined;
}

/** A disjunction that says: one of these literals holds, or else these rows do. */
export interface Guarded {
  readonly escapes: readonly Literal[];
  /** Undefined for a clause, in which one of the literals must hold. */
  readonly rows?: Disjunct;
}

export function asGuarded(
  { disjuncts }: Disjunction,
  columns: readonly Column[],
): Guarded | undefined {
  const escapes: Literal[] = [];
  let rows: Disjunct | undefined;
  for (const disjunct of disjuncts) {
    const literal = loneLiteralOf(disjunct, columns);
    if (literal) escapes.push(literal);
    else if (rows) return undefined;
    else rows = disjunct;
  }
  return escapes.length > 0 ? { escapes, rows } : undefined;
}

/** A disjunction that says which rows hold when a binary is 0, and which when it is 1. */
export interface Conditional {
  readonly source: Disjunction;
  readonly column: number;
  readonly rows: readonly [Disjunct, Disjunct];
}

/** Reads `b => A`, `not b => B`, and `(b and A) or (not b and B)`. */
export function asConditional(
  source: Disjunction,
  columns: readonly Column[],
): Conditional | undefined {
  if (source.disjuncts.length !== 2) return undefined;
  const [first, second] = source.disjuncts;
  for (let k = 0; k < first.length; k++) {
    const literal = literalOf(first[k], columns);
    if (!literal) continue;
    const opposite = second.findIndex((row) => {
      const other = literalOf(row, columns);
      return other?.column === literal.column && other.value !== literal.value;
    });
    if (opposite >= 0)
      return conditional(source, literal, first.toSpliced(k, 1), second.toSpliced(opposite, 1));
  }
  const ofFirst = loneLiteralOf(first, columns);
  const ofSecond = loneLiteralOf(second, columns);
  if (ofFirst && ofSecond) return undefined;
  if (ofFirst) return conditional(source, ofFirst, [], second);
  return ofSecond && conditional(source, ofSecond, [], first);
}

function conditional(
  source: Disjunction,
  { column, value }: Literal,
  then: Disjunct,
  otherwise: Disjunct,
): Conditional {
  return { source, column, rows: value === 1 ? [otherwise, then] : [then, otherwise] };
}
