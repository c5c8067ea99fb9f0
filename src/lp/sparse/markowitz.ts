import { ActiveLines, NO_LINE } from "./active-lines.js";
import { type Elimination, SMALLEST_FACTOR_PIVOT, UNPIVOTED } from "./elimination.js";
import type { PackedLists } from "./packed-lists.js";

/** A pivot is at least this share of the largest entry in its column. */
const THRESHOLD = 0.1;
/** The search for a pivot ends after this many rows and columns, once it has one. */
const LINES_SEARCHED = 4;
const UNKNOWN = -1;

/**
 * Eliminates what the singletons leave. Each pivot makes (row length − 1) · (column length − 1),
 * a bound on the fill, small (Markowitz). Columns hold the values and rows only their pattern.
 */
export class Markowitz {
  private readonly columns: ActiveLines;
  private readonly rows: ActiveLines;
  private readonly columnMaximum: Float64Array;
  /** By row, during a step. */
  private readonly multiplier: Float64Array;
  private readonly updatedIn: Int32Array;
  private bestRow = NO_LINE;
  private bestColumn = NO_LINE;
  private bestFill = Infinity;

  constructor(
    private readonly record: Elimination,
    capacity: number,
  ) {
    this.columns = new ActiveLines(capacity);
    this.rows = new ActiveLines(capacity);
    this.columnMaximum = new Float64Array(capacity);
    this.multiplier = new Float64Array(capacity);
    this.updatedIn = new Int32Array(capacity);
  }

  /** Stops early if the matrix is singular. */
  finish(matrix: PackedLists): void {
    if (this.record.steps === matrix.count) return;
    this.load(matrix);
    while (this.findPivot(matrix.count - this.record.steps)) {
      this.eliminate(this.bestRow, this.bestColumn);
    }
  }

  private load({ count: size, start, index, value }: PackedLists): void {
    const { columns, rows } = this;
    const { rowOfColumn, columnOfRow } = this.record;
    columns.clear(size);
    rows.clear(size);
    this.columnMaximum.fill(UNKNOWN, 0, size);
    for (let j = 0; j < size; j++) {
      if (rowOfColumn[j] !== UNPIVOTED) continue;
      for (let k = start[j]; k < start[j + 1]; k++) {
        if (columnOfRow[index[k]] !== UNPIVOTED) continue;
        columns.push(j, index[k], value[k]);
        rows.push(index[k], j, 0);
      }
      columns.file(j);
    }
    for (let i = 0; i < size; i++) if (columnOfRow[i] === UNPIVOTED) rows.file(i);
  }

  private findPivot(remaining: number): boolean {
    const { columns, rows } = this;
    this.bestFill = Infinity;
    let searched = 0;
    for (let length = 1; length <= remaining; length++) {
      for (let j = columns.firstOfLength[length]; j !== NO_LINE; j = columns.next[j]) {
        for (let k = columns.start[j]; k < columns.start[j] + length; k++) {
          this.consider(columns.index[k], j, columns.value[k]);
        }
        if (this.isGoodEnough(length, ++searched)) return true;
      }
      for (let i = rows.firstOfLength[length]; i !== NO_LINE; i = rows.next[i]) {
        for (let k = rows.start[i]; k < rows.start[i] + length; k++) {
          this.consider(i, rows.index[k], columns.valueAt(rows.index[k], i));
        }
        if (this.isGoodEnough(length, ++searched)) return true;
      }
    }
    return this.bestFill < Infinity;
  }

  private isGoodEnough(length: number, searched: number): boolean {
    return searched >= LINES_SEARCHED
      ? this.bestFill < Infinity
      : this.bestFill <= (length - 1) * (length - 1);
  }

  private consider(row: number, column: number, entry: number): void {
    const fill = (this.rows.length[row] - 1) * (this.columns.length[column] - 1);
    const size = Math.abs(entry);
    if (fill >= this.bestFill || !(size >= SMALLEST_FACTOR_PIVOT)) return;
    if (size < THRESHOLD * this.largestIn(column)) return;
    this.bestFill = fill;
    this.bestRow = row;
    this.bestColumn = column;
  }

  private largestIn(column: number): number {
    if (this.columnMaximum[column] === UNKNOWN) {
      const { start, length, value } = this.columns;
      let largest = 0;
      for (let k = start[column], end = k + length[column]; k < end; k++) {
        largest = Math.max(largest, Math.abs(value[k]));
      }
      this.columnMaximum[column] = largest;
    }
    return this.columnMaximum[column];
  }

  private eliminate(row: number, column: number): void {
    const { columns, rows, multiplier, record } = this;
    columns.unfile(column);
    rows.unfile(row);
    const pivot = columns.take(column, row);
    rows.take(row, column);
    const first = columns.start[column];
    const end = first + columns.length[column];
    for (let k = first; k < end; k++) {
      const i = columns.index[k];
      rows.unfile(i);
      rows.take(i, column);
      multiplier[i] = columns.value[k] / pivot;
      this.updatedIn[i] = NO_LINE;
      record.multipliers.push(i, multiplier[i]);
    }
    for (let k = rows.start[row]; k < rows.start[row] + rows.length[row]; k++) {
      const j = rows.index[k];
      columns.unfile(j);
      const entry = columns.take(j, row);
      record.pivotRowEntries.push(j, entry);
      if (end > first) this.subtract(j, entry, first, end);
      this.columnMaximum[j] = UNKNOWN;
      columns.file(j);
    }
    for (let k = first; k < end; k++) {
      multiplier[columns.index[k]] = 0;
      rows.file(columns.index[k]);
    }
    record.closeStep(row, column, pivot);
  }

  /** Takes `factor` times the multipliers, whose rows lie from `first` to `end`, from a column. */
  private subtract(column: number, factor: number, first: number, end: number): void {
    const { columns, multiplier, updatedIn } = this;
    const { index, value } = columns;
    for (let k = columns.start[column], stop = k + columns.length[column]; k < stop; k++) {
      value[k] -= factor * multiplier[index[k]];
      updatedIn[index[k]] = column;
    }
    for (let k = first; k < end; k++) {
      const i = index[k];
      if (updatedIn[i] === column) continue;
      columns.push(column, i, -factor * multiplier[i]);
      this.rows.push(i, column, 0);
    }
  }
}
