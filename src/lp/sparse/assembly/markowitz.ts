import { Doubles, doubles, Integers, integers, NONE } from "./arrays";
import { Elimination, SMALLEST_FACTOR_PIVOT } from "./elimination";
import { Lines, LinesByLength } from "./lines";

/** A pivot is at least this share of the largest entry in its column. */
const THRESHOLD = 0.1;
/** The search for a pivot ends after this many rows and columns, once it has one. */
const LINES_SEARCHED = 4;
const UNKNOWN: f64 = -1;

/**
 * Eliminates what the singletons leave. Each pivot makes (row length − 1) · (column length − 1),
 * a bound on the fill, small (Markowitz). Columns hold the values and rows only their pattern.
 */
export class Markowitz {
  /** The entries that the last elimination went over. */
  work: f64 = 0;
  private columns: Lines;
  private rows: Lines;
  private filedColumns: LinesByLength;
  private filedRows: LinesByLength;
  private columnMaximum: Doubles;
  /** By row, during a step. */
  private multiplier: Doubles;
  private updatedIn: Integers;
  private bestRow: i32 = NONE;
  private bestColumn: i32 = NONE;
  private bestFill: f64 = Infinity;

  constructor(
    private record: Elimination,
    capacity: i32,
  ) {
    const columns = new Lines(capacity);
    const rows = new Lines(capacity);
    this.columns = columns;
    this.rows = rows;
    this.filedColumns = new LinesByLength(columns, capacity);
    this.filedRows = new LinesByLength(rows, capacity);
    this.columnMaximum = doubles(capacity);
    this.multiplier = doubles(capacity);
    this.updatedIn = integers(capacity);
  }

  /** Stops early if the matrix is singular. */
  finish(size: i32): void {
    this.work = 0;
    if (this.record.pivots.count === size) return;
    this.load(size);
    while (this.findPivot(size - this.record.pivots.count)) {
      this.eliminate(this.bestRow, this.bestColumn);
    }
  }

  private load(size: i32): void {
    const columns = this.columns;
    const rows = this.rows;
    const nucleus = this.record.nucleus;
    const variableOfRow = this.record.variableOfRow;
    columns.clear(size);
    rows.clear(size);
    this.filedColumns.clear(size - this.record.pivots.count);
    this.filedRows.clear(size - this.record.pivots.count);
    for (let j = 0; j < nucleus.count; j++) {
      if (this.record.rowOfColumn[j] !== NONE) continue;
      this.columnMaximum[j] = UNKNOWN;
      columns.relocate(j, nucleus.lengthOf(j) + 2);
      for (let k = nucleus.start[j], end = nucleus.start[j + 1]; k < end; k++) {
        const i = nucleus.index[k];
        if (variableOfRow[i] !== NONE) continue;
        columns.push(j, i, nucleus.value[k]);
        rows.push(i, j, 0);
      }
      this.filedColumns.file(j);
    }
    for (let i = 0; i < size; i++) if (variableOfRow[i] === NONE) this.filedRows.file(i);
  }

  private findPivot(remaining: i32): bool {
    const columns = this.columns;
    const rows = this.rows;
    this.bestFill = Infinity;
    let searched = 0;
    for (let length = 1; length <= remaining; length++) {
      for (let j = this.filedColumns.first[length]; j !== NONE; j = this.filedColumns.next[j]) {
        for (let k = columns.start[j], end = k + length; k < end; k++) {
          const i = columns.index[k];
          if (this.fillOf(i, j) < this.bestFill) this.consider(i, j, columns.value[k]);
        }
        if (this.isGoodEnough(length, ++searched)) return true;
      }
      for (let i = this.filedRows.first[length]; i !== NONE; i = this.filedRows.next[i]) {
        for (let k = rows.start[i], end = k + length; k < end; k++) {
          const j = rows.index[k];
          if (this.fillOf(i, j) >= this.bestFill) continue;
          this.consider(i, j, columns.value[columns.placeOf(j, i)]);
        }
        if (this.isGoodEnough(length, ++searched)) return true;
      }
    }
    return this.bestFill < Infinity;
  }

  private isGoodEnough(length: f64, searched: i32): bool {
    return searched >= LINES_SEARCHED
      ? this.bestFill < Infinity
      : this.bestFill <= (length - 1) * (length - 1);
  }

  @inline private fillOf(row: i32, column: i32): f64 {
    return <f64>(this.rows.length[row] - 1) * <f64>(this.columns.length[column] - 1);
  }

  private consider(row: i32, column: i32, entry: f64): void {
    const size = abs(entry);
    if (!(size >= SMALLEST_FACTOR_PIVOT) || size < THRESHOLD * this.largestIn(column)) return;
    this.bestFill = this.fillOf(row, column);
    this.bestRow = row;
    this.bestColumn = column;
  }

  private largestIn(column: i32): f64 {
    if (this.columnMaximum[column] === UNKNOWN) {
      const value = this.columns.value;
      let largest: f64 = 0;
      for (
        let k = this.columns.start[column], end = k + this.columns.length[column];
        k < end;
        k++
      ) {
        if (abs(value[k]) > largest) largest = abs(value[k]);
      }
      this.columnMaximum[column] = largest;
    }
    return this.columnMaximum[column];
  }

  private eliminate(row: i32, column: i32): void {
    const columns = this.columns;
    const rows = this.rows;
    const multiplier = this.multiplier;
    this.filedColumns.unfile(column);
    this.filedRows.unfile(row);
    const pivot = columns.take(column, row);
    rows.take(row, column);
    const first = columns.start[column];
    const end = first + columns.length[column];
    for (let k = first; k < end; k++) {
      const i = columns.index[k];
      this.filedRows.unfile(i);
      rows.take(i, column);
      multiplier[i] = columns.value[k] / pivot;
      this.updatedIn[i] = NONE;
      this.record.lower.push(i, column, multiplier[i]);
    }
    for (let k = rows.start[row], stop = k + rows.length[row]; k < stop; k++) {
      const j = rows.index[k];
      this.filedColumns.unfile(j);
      const entry = columns.take(j, row);
      this.record.upper.push(row, j, entry);
      if (end > first) this.subtract(j, entry, first, end);
      this.columnMaximum[j] = UNKNOWN;
      this.filedColumns.file(j);
      this.work += columns.length[j];
    }
    for (let k = first; k < end; k++) {
      multiplier[columns.index[k]] = 0;
      this.filedRows.file(columns.index[k]);
    }
    this.record.closeStep(row, column, pivot);
  }

  /** Takes `factor` times the multipliers, whose rows lie from `first` to `end`, from a column. */
  private subtract(column: i32, factor: f64, first: i32, end: i32): void {
    const columns = this.columns;
    const multiplier = this.multiplier;
    const updatedIn = this.updatedIn;
    const index = columns.index;
    const value = columns.value;
    for (let k = columns.start[column], stop = k + columns.length[column]; k < stop; k++) {
      const i = index[k];
      value[k] -= factor * multiplier[i];
      updatedIn[i] = column;
    }
    for (let k = first; k < end; k++) {
      const i = index[k];
      if (updatedIn[i] === column) continue;
      columns.push(column, i, -factor * multiplier[i]);
      this.rows.push(i, column, 0);
    }
  }
}
