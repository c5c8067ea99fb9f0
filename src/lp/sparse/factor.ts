import { Elimination, UNPIVOTED } from "./elimination.js";
import { Markowitz } from "./markowitz.js";
import { PackedLists } from "./packed-lists.js";
import { NEGLIGIBLE, type SparseVector } from "./sparse-vector.js";
import { Triangle } from "./triangle.js";

/** Rounding builds up over the updates, so there are never more than this. */
const MOST_UPDATES = 500;
/** A factorisation costs about this many times as much, for each entry, as applying an update. */
const FACTORISATION_COST = 40;

/** The inverse of a basis matrix: sparse LU, then one elementary matrix for each later pivot. */
export class Factor {
  private readonly record: Elimination;
  private readonly markowitz: Markowitz;
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  private readonly lowerTransposed: Triangle;
  private readonly upperTransposed: Triangle;
  private readonly updates = new PackedLists();
  private readonly updateRows = new Int32Array(MOST_UPDATES);
  private readonly updatePivots = new Float64Array(MOST_UPDATES);
  /** The work that the updates may still cause before a new factorisation is cheaper. */
  private credit = 0;

  constructor(capacity: number) {
    this.record = new Elimination(capacity);
    this.markowitz = new Markowitz(this.record, capacity);
    const { pivotRows, pivots } = this.record;
    const ones = new Float64Array(capacity).fill(1);
    this.lower = new Triangle(pivotRows, "forwards", ones);
    this.upper = new Triangle(pivotRows, "backwards", pivots);
    this.lowerTransposed = new Triangle(pivotRows, "backwards", ones);
    this.upperTransposed = new Triangle(pivotRows, "forwards", pivots);
  }

  get isFresh(): boolean {
    return this.updates.count === 0;
  }

  get isWorn(): boolean {
    return this.updates.count === MOST_UPDATES || this.credit < 0;
  }

  /** After `factorise`: the column that pivots in each row, or UNPIVOTED. */
  get columnOfRow(): Int32Array {
    return this.record.columnOfRow;
  }

  /**
   * Returns false if the columns are dependent. Otherwise the solves below treat each column as
   * standing in the place of its pivot row.
   */
  factorise(columns: PackedLists): boolean {
    const { record } = this;
    const size = columns.count;
    record.begin(columns);
    this.markowitz.finish(columns);
    if (record.steps < size) return false;
    const { multipliers, pivotRowEntries, pivotRows, rowOfColumn } = record;
    for (let k = 0; k < pivotRowEntries.entryCount; k++) {
      pivotRowEntries.index[k] = rowOfColumn[pivotRowEntries.index[k]];
    }
    this.lowerTransposed.columns.transpose(multipliers, size, pivotRows);
    this.lower.columns.transpose(this.lowerTransposed.columns, size);
    this.upper.columns.transpose(pivotRowEntries, size, pivotRows);
    this.upperTransposed.columns.transpose(this.upper.columns, size);
    this.updates.truncate(0);
    this.credit =
      FACTORISATION_COST * (2 * size + multipliers.entryCount + pivotRowEntries.entryCount);
    return true;
  }

  isDependent(column: number): boolean {
    return this.record.rowOfColumn[column] === UNPIVOTED;
  }

  /** Replaces the column at `row` by one for which `solve` gave `solved`. */
  update(row: number, solved: SparseVector): void {
    const { updates } = this;
    const { indices, values } = solved;
    this.updateRows[updates.count] = row;
    this.updatePivots[updates.count] = values[row];
    for (let k = 0; k < solved.count; k++) {
      const i = indices[k];
      if (i !== row && Math.abs(values[i]) >= NEGLIGIBLE) updates.push(i, values[i]);
    }
    updates.close();
    this.credit -= 2 * (updates.entryCount + updates.count);
  }

  /** vector ← B⁻¹ vector. */
  solve(vector: SparseVector): void {
    this.lower.solve(vector);
    this.upper.solve(vector);
    const { updates, updateRows, updatePivots } = this;
    const { values } = vector;
    for (let k = 0; k < updates.count; k++) {
      const row = updateRows[k];
      if (Math.abs(values[row]) < NEGLIGIBLE) continue;
      values[row] /= updatePivots[k];
      vector.addList(updates, k, -values[row]);
    }
  }

  /** vector ← B⁻ᵀ vector. */
  solveTransposed(vector: SparseVector): void {
    const { updates, updateRows, updatePivots } = this;
    const { values } = vector;
    for (let k = updates.count - 1; k >= 0; k--) {
      const row = updateRows[k];
      const sum = updates.dot(k, values);
      if (Math.abs(sum) >= NEGLIGIBLE) vector.add(row, -sum);
      values[row] /= updatePivots[k];
    }
    this.upperTransposed.solve(vector);
    this.lowerTransposed.solve(vector);
  }
}
