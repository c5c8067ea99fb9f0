import { Doubles, doubles, Integers, integers, NONE, withRoom } from "./arrays";
import { PackedLists } from "./packed-lists";
import { Pivots } from "./triangle";

/** A column with no larger entry left depends on the others. */
export const SMALLEST_FACTOR_PIVOT = 1e-13;

/** The entries of a sparse matrix, in any order. */
export class Entries {
  rows: Integers = integers(16);
  columns: Integers = integers(16);
  values: Doubles = doubles(16);
  count: i32 = 0;

  @inline push(row: i32, column: i32, value: f64): void {
    const count = this.count++;
    if (count === this.rows.length) this.grow();
    this.rows[count] = row;
    this.columns[count] = column;
    this.values[count] = value;
  }

  private grow(): void {
    this.rows = withRoom(this.rows, this.count);
    this.columns = withRoom(this.columns, this.count);
    this.values = withRoom(this.values, this.count);
  }
}

/**
 * The record of a Gaussian elimination. A row's own variable pivots in that row at no cost, so
 * only the basic columns of the LP, without those rows, are left to do: the nucleus.
 */
export class Elimination {
  /** The entries of L and of U off the diagonal, by the columns of the nucleus. */
  lower: Entries = new Entries();
  upper: Entries = new Entries();
  nucleus: PackedLists;
  /** By row: the variable that pivots there, or NONE. */
  variableOfRow: Integers;
  /** By column of the nucleus. */
  variables: Integers;
  rowOfColumn: Integers;

  private rows: PackedLists;
  private rowLengths: Integers;
  private columnLengths: Integers;
  /** Singletons to look at: a column as itself, a row as its bitwise complement. */
  private pending: Integers;
  private pendingCount: i32 = 0;

  constructor(
    public pivots: Pivots,
    capacity: i32,
  ) {
    this.nucleus = new PackedLists(capacity);
    this.rows = new PackedLists(capacity);
    this.variableOfRow = integers(capacity);
    this.variables = integers(capacity);
    this.rowOfColumn = integers(capacity);
    this.rowLengths = integers(capacity);
    this.columnLengths = integers(capacity);
    this.pending = integers(2 * capacity);
  }

  begin(size: i32): void {
    this.lower.count = this.upper.count = this.pivots.count = 0;
    this.nucleus.truncate(0);
    this.variableOfRow.fill(NONE, 0, size);
  }

  /** These come before all columns. */
  @inline addRowVariable(row: i32, variable: i32): void {
    this.pivots.append(row);
    this.pivots.inverses[row] = -1;
    this.variableOfRow[row] = variable;
  }

  addColumn(matrix: PackedLists, variable: i32): void {
    const nucleus = this.nucleus;
    const variableOfRow = this.variableOfRow;
    const upper = this.upper;
    const index = matrix.index;
    const value = matrix.value;
    const column = nucleus.count;
    nucleus.reserve(matrix.lengthOf(variable));
    for (let k = matrix.start[variable], end = matrix.start[variable + 1]; k < end; k++) {
      if (variableOfRow[index[k]] === NONE) nucleus.push(index[k], value[k]);
      else upper.push(index[k], column, value[k]);
    }
    nucleus.close();
    this.variables[column] = variable;
    this.rowOfColumn[column] = NONE;
  }

  /** Takes every pivot that is alone in its row or column, and so causes no fill. */
  takeSingletons(size: i32): void {
    const columns = this.nucleus;
    const rows = this.rows;
    const pending = this.pending;
    rows.transpose(columns, size);
    this.pendingCount = 0;
    for (let j = 0; j < columns.count; j++) {
      if ((this.columnLengths[j] = columns.lengthOf(j)) === 1) pending[this.pendingCount++] = j;
    }
    for (let i = 0; i < size; i++) {
      if ((this.rowLengths[i] = rows.lengthOf(i)) === 1) pending[this.pendingCount++] = ~i;
    }
    for (let next = 0; next < this.pendingCount; next++) {
      const line = pending[next];
      if (line >= 0 && this.rowOfColumn[line] === NONE) {
        const k = firstUnpivoted(columns, line, this.variableOfRow);
        if (k !== NONE) this.pivotOnSingleton(columns.index[k], line, columns.value[k]);
      } else if (line < 0 && this.variableOfRow[~line] === NONE) {
        const k = firstUnpivoted(rows, ~line, this.rowOfColumn);
        if (k !== NONE) this.pivotOnSingleton(~line, rows.index[k], rows.value[k]);
      }
    }
  }

  /** Ends a step, whose entries have been pushed to `lower` and `upper`. */
  closeStep(row: i32, column: i32, pivot: f64): void {
    this.pivots.append(row);
    this.pivots.inverses[row] = 1 / pivot;
    this.variableOfRow[row] = this.variables[column];
    this.rowOfColumn[column] = row;
  }

  private pivotOnSingleton(row: i32, column: i32, pivot: f64): void {
    if (abs(pivot) < SMALLEST_FACTOR_PIVOT) return;
    const rows = this.rows;
    const columns = this.nucleus;
    for (let k = rows.start[row], end = rows.start[row + 1]; k < end; k++) {
      const j = rows.index[k];
      if (j === column || this.rowOfColumn[j] !== NONE) continue;
      this.upper.push(row, j, rows.value[k]);
      if ((this.columnLengths[j] -= 1) === 1) this.pending[this.pendingCount++] = j;
    }
    for (let k = columns.start[column], end = columns.start[column + 1]; k < end; k++) {
      const i = columns.index[k];
      if (i === row || this.variableOfRow[i] !== NONE) continue;
      this.lower.push(i, column, columns.value[k] / pivot);
      if ((this.rowLengths[i] -= 1) === 1) this.pending[this.pendingCount++] = ~i;
    }
    this.closeStep(row, column, pivot);
  }
}

function firstUnpivoted(lists: PackedLists, list: i32, partner: Integers): i32 {
  for (let k = lists.start[list], end = lists.start[list + 1]; k < end; k++) {
    if (partner[lists.index[k]] === NONE) return k;
  }
  return NONE;
}
