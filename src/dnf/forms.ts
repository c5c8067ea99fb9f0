import { unitForm, type Linear } from "../model/affine.js";
import { boundsOfSingleton } from "./box.js";
import type { Column, DisjunctiveProgram, Row } from "./program.js";

/** A row, restated as bounds on one variable of a `FormTable`. */
export interface FormBound {
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
}

/**
 * Numbers the distinct linear forms of a program, up to sign, as the variables of a `Simplex` are
 * numbered: the columns, then the forms. Every row becomes bounds on one variable, so choosing a
 * disjunct changes bounds only, and a max-equation costs one LP row for each piece.
 */
export class FormTable {
  readonly columnCount: number;
  /** Form k is variable `columnCount + k`. */
  readonly forms: Linear[] = [];
  /** By variable: what the column bounds and the shared rows allow. */
  readonly lower: number[];
  readonly upper: number[];
  /** The forms before this one occur in shared rows; the rest only in disjuncts. */
  readonly sharedFormCount: number;
  private readonly columns: readonly Column[];
  private readonly newestByHash = new Map<number, number>();
  private readonly olderWithSameHash: number[] = [];
  /** The two halves of a max-equation share their arrays, which saves reading them twice. */
  private readonly formsByArray = new Map<readonly number[], number>();

  constructor({ columns, rows }: DisjunctiveProgram) {
    this.columns = columns;
    this.columnCount = columns.length;
    this.lower = columns.map((column) => column.lower);
    this.upper = columns.map((column) => column.upper);
    for (const row of rows) {
      const { variable, lower, upper } = this.boundOf(row);
      this.lower[variable] = Math.max(this.lower[variable], lower);
      this.upper[variable] = Math.min(this.upper[variable], upper);
    }
    this.sharedFormCount = this.forms.length;
  }

  /** Adds the row's form if it is new. The bounds of an integer column are whole. */
  boundOf(row: Row): FormBound {
    if (row.indices.length === 1) {
      const [variable] = row.indices;
      const { lower, upper } = boundsOfSingleton(row, this.columns[variable].integer);
      return { variable, lower, upper };
    }
    const form = this.find(row);
    const variable = this.columnCount + form;
    return signOf(row) === signOf(this.forms[form])
      ? { variable, lower: row.lower, upper: row.upper }
      : { variable, lower: -row.upper, upper: -row.lower };
  }

  formOf(variable: number): Linear {
    return variable < this.columnCount
      ? unitForm(variable)
      : this.forms[variable - this.columnCount];
  }

  /** Whether the row only asks that a shared inequality be tight. */
  isFace(row: Row): boolean {
    const { variable, lower, upper } = this.boundOf(row);
    return lower === this.upper[variable] || upper === this.lower[variable];
  }

  private find(row: Linear): number {
    const { indices, coefficients } = row;
    const shared = this.formsByArray.get(coefficients);
    if (shared !== undefined && this.forms[shared].indices === indices) return shared;

    const factor = signOf(row) * 65599.5;
    let hash = indices.length;
    for (let k = 0; k < indices.length; k++) {
      hash =
        ((Math.imul(hash, 0x01000193) ^ indices[k]) + ((factor * coefficients[k]) | 0)) &
        0x3fffffff;
    }
    const newest = this.newestByHash.get(hash) ?? -1;
    for (let form = newest; form >= 0; form = this.olderWithSameHash[form]) {
      if (isSameForm(this.forms[form], row)) return form;
    }
    this.newestByHash.set(hash, this.forms.length);
    this.olderWithSameHash.push(newest);
    this.formsByArray.set(coefficients, this.forms.length);
    this.lower.push(-Infinity);
    this.upper.push(Infinity);
    return this.forms.push({ indices, coefficients }) - 1;
  }
}

function signOf({ coefficients }: Linear): number {
  return coefficients.length > 0 && coefficients[0] < 0 ? -1 : 1;
}

function isSameForm(form: Linear, other: Linear): boolean {
  const sign = signOf(form) * signOf(other);
  return (
    form.indices.length === other.indices.length &&
    form.indices.every(
      (column, k) =>
        column === other.indices[k] && form.coefficients[k] === sign * other.coefficients[k],
    )
  );
}
