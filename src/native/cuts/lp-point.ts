import type { Linear, LpRow } from "../../lp/simplex.js";
import { ON_BOUND } from "../../numerics/cuts.js";

/** What cuts may rest on. Its variables are numbered as an LP's: the columns, then the rows. */
export interface LpData {
  readonly columns: readonly { readonly integer: boolean }[];
  readonly rows: readonly Linear[];
  /** The rows from this one on are cuts. */
  readonly firstCut: number;
  /** By variable: the bounds that hold wherever the cuts are to. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** By variable: the point to cut off. */
  readonly values: Float64Array;
}

/** An LP's solution with the rows around it, and what all separators ask about them. */
export class LpPoint implements LpData {
  readonly columns: LpData["columns"];
  readonly rows: readonly Linear[];
  readonly firstCut: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly values: Float64Array;
  readonly columnCount: number;
  /** By variable. A row is whole if its columns and coefficients are. */
  readonly isWhole: Uint8Array;
  /** By variable: the Euclidean length of its form. */
  readonly lengths: Float64Array;
  /** In terms, over the rows that are not cuts. */
  readonly averageLength: number;
  readonly fractional: number[] = [];

  constructor({ columns, rows, firstCut, lower, upper, values }: LpData) {
    this.columns = columns;
    this.rows = rows;
    this.firstCut = firstCut;
    this.lower = lower;
    this.upper = upper;
    this.values = values;
    this.columnCount = columns.length;
    this.isWhole = new Uint8Array(values.length);
    this.lengths = new Float64Array(values.length).fill(1);
    for (let j = 0; j < columns.length; j++) {
      if (columns[j].integer) this.isWhole[j] = 1;
      if (this.isFractional(j)) this.fractional.push(j);
    }
    let terms = 0;
    for (let r = 0; r < rows.length; r++) {
      this.measure(rows[r], columns.length + r);
      if (r < firstCut) terms += rows[r].indices.length;
    }
    this.averageLength = terms / Math.max(1, firstCut);
  }

  isFractional(variable: number): boolean {
    const value = this.values[variable];
    return this.isWhole[variable] === 1 && Math.abs(value - Math.round(value)) > ON_BOUND;
  }

  isBinary(variable: number): boolean {
    return this.isWhole[variable] === 1 && this.lower[variable] === 0 && this.upper[variable] === 1;
  }

  /** How far the point is from the nearer bound of a variable. */
  slackOf(variable: number): number {
    const value = this.values[variable];
    const room = Math.min(value - this.lower[variable], this.upper[variable] - value);
    return room / this.lengths[variable];
  }

  /** The size of a variable's values, by which an error in its coefficient is multiplied. */
  reachOf(variable: number): number {
    const lower = Math.abs(this.lower[variable]);
    const upper = Math.abs(this.upper[variable]);
    const known = Math.max(lower < Infinity ? lower : 0, upper < Infinity ? upper : 0);
    return Math.max(known, Math.abs(this.values[variable]));
  }

  rowAt(r: number): LpRow {
    const { indices, coefficients } = this.rows[r];
    const variable = this.columnCount + r;
    return { indices, coefficients, lower: this.lower[variable], upper: this.upper[variable] };
  }

  private measure({ indices, coefficients }: Linear, variable: number): void {
    const { isWhole, lower, upper } = this;
    let squares = 0;
    let isRowWhole = true;
    for (let k = 0; k < indices.length; k++) {
      squares += coefficients[k] * coefficients[k];
      isRowWhole &&= isWhole[indices[k]] === 1 && Number.isInteger(coefficients[k]);
    }
    this.lengths[variable] = Math.sqrt(squares) || 1;
    const hasWholeSides =
      Math.floor(lower[variable]) === lower[variable] &&
      Math.floor(upper[variable]) === upper[variable];
    if (isRowWhole && hasWholeSides) isWhole[variable] = 1;
  }
}
