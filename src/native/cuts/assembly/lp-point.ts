import { Doubles, doubles, Integers, integers } from "../../../lp/sparse/assembly/arrays";
import { PackedLists } from "../../../lp/sparse/assembly/packed-lists";
import { ON_BOUND } from "../../../numerics/cuts";

/**
 * An LP's solution with the rows around it, and what all separators ask about them. Its variables
 * are numbered as the LP's: the columns, then the rows.
 */
export class LpPoint {
  /** The model's rows, the cuts from `firstCut` on, and from `rowCount` on the conditional ones. */
  rows: PackedLists;
  /** By conditional row: the literal under which it holds, as twice its column plus its value. */
  conditions: Integers;
  /** By variable: the bounds that hold wherever the cuts are to, and the point to cut off. */
  lower: Doubles;
  upper: Doubles;
  values: Doubles;
  /** By variable. A row is whole if its columns, coefficients and sides are. */
  isWhole: Integers;
  /** By variable: the Euclidean length of its form. */
  lengths: Doubles;
  /** In terms, over the rows that are not cuts. */
  averageLength: f64 = 0;
  fractional: i32[] = [];

  constructor(
    public columnCount: i32,
    public firstCut: i32,
    public rowCount: i32,
    conditionalCount: i32,
    termCount: i32,
  ) {
    const variableCount = columnCount + rowCount + conditionalCount;
    const rows = new PackedLists(rowCount + conditionalCount);
    rows.reserve(termCount);
    rows.count = rowCount + conditionalCount;
    rows.entryCount = termCount;
    this.rows = rows;
    this.conditions = integers(conditionalCount);
    this.lower = doubles(variableCount);
    this.upper = doubles(variableCount);
    this.values = doubles(variableCount);
    this.isWhole = integers(variableCount);
    this.lengths = doubles(variableCount).fill(1);
  }

  /** Once the caller has filled the arrays, with each row's length in the place of its end. */
  survey(): void {
    const start = this.rows.start;
    for (let r = 0; r < this.rows.count; r++) start[r + 1] += start[r];
    for (let j = 0; j < this.columnCount; j++) if (this.isFractional(j)) this.fractional.push(j);
    for (let r = 0; r < this.rowCount; r++) this.measure(r);
    this.averageLength = <f64>start[this.firstCut] / <f64>max(1, this.firstCut);
  }

  fractionOf(variable: i32): f64 {
    return abs(this.values[variable] - nearest(this.values[variable]));
  }

  isFractional(variable: i32): bool {
    return this.isWhole[variable] === 1 && this.fractionOf(variable) > ON_BOUND;
  }

  isBinary(variable: i32): bool {
    return this.isWhole[variable] === 1 && this.lower[variable] === 0 && this.upper[variable] === 1;
  }

  /** The bound from which `sign · variable` rises. */
  @inline startOf(variable: i32, sign: f64): f64 {
    return sign > 0 ? this.lower[variable] : this.upper[variable];
  }

  /** How far the point is from the nearer bound of a variable. */
  slackOf(variable: i32): f64 {
    const value = this.values[variable];
    return min(value - this.lower[variable], this.upper[variable] - value) / this.lengths[variable];
  }

  /** The size of a variable's values, by which an error in its coefficient is multiplied. */
  reachOf(variable: i32): f64 {
    const lower = abs(this.lower[variable]);
    const upper = abs(this.upper[variable]);
    const known = max(lower < Infinity ? lower : 0, upper < Infinity ? upper : 0);
    return max(known, abs(this.values[variable]));
  }

  private measure(row: i32): void {
    const rows = this.rows;
    const variable = this.columnCount + row;
    let squares: f64 = 0;
    let isWhole = isRound(this.lower[variable]) && isRound(this.upper[variable]);
    for (let k = rows.start[row], end = rows.start[row + 1]; k < end; k++) {
      squares += rows.value[k] * rows.value[k];
      isWhole = isWhole && this.isWhole[rows.index[k]] === 1 && isRound(rows.value[k]);
    }
    if (squares > 0) this.lengths[variable] = sqrt(squares);
    this.isWhole[variable] = <i32>isWhole;
  }
}

/** Whole or infinite. */
export function isRound(value: f64): bool {
  return floor(value) === value;
}
