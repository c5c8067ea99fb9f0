import { magnitude, nearest } from "../model/fraction.js";
import type { Linear } from "../numerics/linear.js";
import { keyOf, negationOf, type Row } from "../verify/row.js";
import type { Atom, Literal } from "../verify/atoms.js";
import type { Statement } from "../verify/statement.js";

/** What a literal says, in doubles: its row, divided by the largest coefficient. */
export interface Inequality extends Linear {
  readonly literal: Literal;
  readonly constant: number;
  readonly exact: Row;
  readonly divisor: bigint;
  /** The divisor, rounded. */
  readonly scale: number;
}

/** Each literal's place in an array. */
export const slotOf = (literal: Literal): number => (literal > 0 ? 2 * literal : 1 - 2 * literal);

/** The side of a column that limits a term from above. Sides are numbered as `Box` has them. */
export const sideFor = (column: number, factor: number): number =>
  2 * column + (factor > 0 ? 1 : 0);

/** The side that an inequality of one column bounds. */
export const boundedSide = ({ indices, coefficients }: Linear): number =>
  sideFor(indices[0], -coefficients[0]);

export function valueAt(row: Inequality, point: ArrayLike<number>): number {
  const { indices, coefficients } = row;
  let sum = row.constant;
  for (let k = 0; k < indices.length; k++) sum += coefficients[k] * point[indices[k]];
  return sum;
}

export function inequalityOf(exact: Row, literal: Literal): Inequality {
  let divisor = 1n;
  for (const each of exact.coefficients) if (magnitude(each) > divisor) divisor = magnitude(each);
  const scale = Number(divisor);
  const scaled = (top: bigint): number => {
    const quotient = Number(top) / scale;
    return scale < Infinity && Number.isFinite(quotient)
      ? quotient
      : nearest({ top, bottom: divisor });
  };
  const [coefficients, constant] = [exact.coefficients.map(scaled), scaled(exact.constant)];
  return { literal, indices: exact.columns, coefficients, constant, exact, divisor, scale };
}

/** The statement's atoms, and those that the proof adds. */
export class Atoms {
  private readonly all: Atom[];
  private readonly inequalities = new Map<Literal, Inequality>();
  private readonly byKey = new Map<string, Literal>();

  constructor(statement: Statement) {
    this.all = [];
    for (const atom of statement.atoms) this.add(atom);
  }

  get count(): number {
    return this.all.length;
  }

  at(literal: Literal): Atom {
    return this.all[Math.abs(literal) - 1];
  }

  /** For the literal of a row. */
  inequality(literal: Literal): Inequality {
    let found = this.inequalities.get(literal);
    if (!found) {
      const row = this.at(literal) as Row;
      found = inequalityOf(literal > 0 ? row : negationOf(row), literal);
      this.inequalities.set(literal, found);
    }
    return found;
  }

  find(row: Row): Literal | undefined {
    return this.byKey.get(keyOf(row));
  }

  add(atom: Atom): Literal {
    const literal = this.all.push(atom);
    if (atom.kind === "row" && !this.find(atom)) {
      this.byKey.set(keyOf(atom), literal);
      if (atom.isIntegral) this.byKey.set(keyOf(negationOf(atom)), -literal);
    }
    return literal;
  }
}
