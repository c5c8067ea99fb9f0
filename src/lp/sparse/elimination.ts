import { PackedLists } from "./packed-lists.js";

/** A column with no larger entry left depends on the others. */
export const SMALLEST_FACTOR_PIVOT = 1e-13;
export const UNPIVOTED = -1;

/** The record of a Gaussian elimination: one pivot, one column of L and one row of U per step. */
export class Elimination {
  /** By step. */
  readonly pivotRows: Int32Array;
  readonly multipliers = new PackedLists();
  readonly pivotRowEntries = new PackedLists();
  /** By row. */
  readonly pivots: Float64Array;
  readonly columnOfRow: Int32Array;
  readonly rowOfColumn: Int32Array;

  private readonly rows = new PackedLists();
  private readonly rowLengths: Int32Array;
  private readonly columnLengths: Int32Array;
  /** Singletons to look at: a column as itself, a row as its bitwise complement. */
  private readonly pending: Int32Array;
  private pendingCount = 0;

  constructor(capacity: number) {
    this.pivotRows = new Int32Array(capacity);
    this.pivots = new Float64Array(capacity);
    this.columnOfRow = new Int32Array(capacity);
    this.rowOfColumn = new Int32Array(capacity);
    this.rowLengths = new Int32Array(capacity);
    this.columnLengths = new Int32Array(capacity);
    this.pending = new Int32Array(2 * capacity);
  }

  get steps(): number {
    return this.multipliers.count;
  }

  /** Starts afresh, with every pivot that is alone in its row or column and so causes no fill. */
  begin(columns: PackedLists): void {
    const size = columns.count;
    this.multipliers.truncate(0);
    this.pivotRowEntries.truncate(0);
    this.columnOfRow.fill(UNPIVOTED, 0, size);
    this.rowOfColumn.fill(UNPIVOTED, 0, size);
    this.rows.transpose(columns, size);
    this.pendingCount = 0;
    for (let j = 0; j < size; j++) {
      if ((this.columnLengths[j] = columns.lengthOf(j)) === 1)
        this.pending[this.pendingCount++] = j;
    }
    for (let i = 0; i < size; i++) {
      if ((this.rowLengths[i] = this.rows.lengthOf(i)) === 1)
        this.pending[this.pendingCount++] = ~i;
    }
    for (let next = 0; next < this.pendingCount; next++) {
      const line = this.pending[next];
      if (line >= 0 && this.rowOfColumn[line] === UNPIVOTED) {
        const k = firstUnpivoted(columns, line, this.columnOfRow);
        if (k >= 0) this.pivotOnSingleton(columns, columns.index[k], line, columns.value[k]);
      } else if (line < 0 && this.columnOfRow[~line] === UNPIVOTED) {
        const k = firstUnpivoted(this.rows, ~line, this.rowOfColumn);
        if (k >= 0) this.pivotOnSingleton(columns, ~line, this.rows.index[k], this.rows.value[k]);
      }
    }
  }

  /** Ends a step, whose entries have been pushed to `multipliers` and `pivotRowEntries`. */
  closeStep(row: number, column: number, pivot: number): void {
    this.pivotRows[this.steps] = row;
    this.pivots[row] = pivot;
    this.columnOfRow[row] = column;
    this.rowOfColumn[column] = row;
    this.multipliers.close();
    this.pivotRowEntries.close();
  }

  private pivotOnSingleton(columns: PackedLists, row: number, column: number, pivot: number): void {
    if (Math.abs(pivot) < SMALLEST_FACTOR_PIVOT) return;
    const { rows, pending } = this;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const j = rows.index[k];
      if (j === column || this.rowOfColumn[j] !== UNPIVOTED) continue;
      this.pivotRowEntries.push(j, rows.value[k]);
      if (--this.columnLengths[j] === 1) pending[this.pendingCount++] = j;
    }
    for (let k = columns.start[column]; k < columns.start[column + 1]; k++) {
      const i = columns.index[k];
      if (i === row || this.columnOfRow[i] !== UNPIVOTED) continue;
      this.multipliers.push(i, columns.value[k] / pivot);
      if (--this.rowLengths[i] === 1) pending[this.pendingCount++] = ~i;
    }
    this.closeStep(row, column, pivot);
  }
}

function firstUnpivoted(lists: PackedLists, list: number, partner: Int32Array): number {
  for (let k = lists.start[list]; k < lists.start[list + 1]; k++) {
    if (partner[lists.index[k]] === UNPIVOTED) return k;
  }
  return -1;
}
