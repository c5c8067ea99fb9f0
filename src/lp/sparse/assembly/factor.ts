import { Integers, integers, NONE } from "./arrays";
import { Elimination, Entries } from "./elimination";
import { Lines } from "./lines";
import { Markowitz } from "./markowitz";
import { PackedLists } from "./packed-lists";
import { NEGLIGIBLE, SparseVector } from "./sparse-vector";
import { Pivots, Triangle } from "./triangle";

/** Rounding builds up over the updates, so there are never more than this. */
const MOST_UPDATES = 300;
/** A factorisation costs about this many times as much, for each entry, as a solve does. */
const FACTORISATION_COST: f64 = 25;

/** All of a factor that updates change. */
export class SavedFactor {
  generation: i32 = 0;
  pivots: Pivots;
  columns: Lines;
  rows: Lines;
  updates: i32 = 0;
  growth: f64 = 0;
  credit: f64 = 0;

  constructor(capacity: i32) {
    this.pivots = new Pivots(capacity, MOST_UPDATES);
    this.columns = new Lines(capacity);
    this.rows = new Lines(capacity);
  }
}

/**
 * The inverse of a basis matrix, as sparse LU with the updates of Forrest and Tomlin: a pivot
 * replaces one column of U, and adds one row operation between L and U. Each column is known by
 * the row in which it pivots.
 */
export class Factor {
  record: Elimination;
  private generation: i32 = 0;
  private markowitz: Markowitz;
  private size: i32 = 0;
  private lowerPivots: Pivots;
  private lower: Triangle;
  private lowerTransposed: Triangle;
  private upperPivots: Pivots;
  private upper: Triangle;
  private upperTransposed: Triangle;
  private operations: PackedLists = new PackedLists(MOST_UPDATES);
  private operationRows: Integers = integers(MOST_UPDATES);
  /** Halfway through the solves for the next update: the new column of U, and a row of U⁻¹. */
  private spike: PackedLists = new PackedLists(1);
  private inverseRow: PackedLists = new PackedLists(1);
  /** The entries that the updates have added. */
  private growth: f64 = 0;
  /** The work that those may still cause before a new factorisation is cheaper. */
  private credit: f64 = 0;

  constructor(capacity: i32) {
    const lowerPivots = new Pivots(capacity, 0);
    const upperPivots = new Pivots(capacity, MOST_UPDATES);
    const record = new Elimination(upperPivots, capacity);
    this.lowerPivots = lowerPivots;
    this.upperPivots = upperPivots;
    this.record = record;
    this.markowitz = new Markowitz(record, capacity);
    this.lower = new Triangle(lowerPivots, true);
    this.lowerTransposed = new Triangle(lowerPivots, false);
    this.upper = new Triangle(upperPivots, false);
    this.upperTransposed = new Triangle(upperPivots, true);
  }

  get isFresh(): bool {
    return this.operations.count === 0;
  }

  get isWorn(): bool {
    return this.operations.count === MOST_UPDATES || this.credit < 0;
  }

  /** Factorises the columns that `record` has been given. Returns false if they are dependent. */
  factorise(size: i32): bool {
    const record = this.record;
    this.generation++;
    this.size = size;
    record.takeSingletons(size);
    this.markowitz.finish(size);
    if (record.pivots.count < size) return false;
    this.lowerPivots.copyOrder(this.upperPivots, size);
    this.distribute(record.lower, this.lower.columns, this.lowerTransposed.columns, 0);
    this.distribute(record.upper, this.upper.columns, this.upperTransposed.columns, 1);
    this.operations.truncate(0);
    this.growth = 0;
    const entries = 2 * size + record.lower.count + record.upper.count;
    this.credit = FACTORISATION_COST * (<f64>entries + this.markowitz.work / 8);
    return true;
  }

  /** vector ← B⁻¹ vector. */
  solve(vector: SparseVector, isEntering: bool = false): void {
    if (this.record.lower.count > 0) this.lower.solve(vector);
    const operations = this.operations;
    const values = vector.values;
    for (let k = 0, count = operations.count; k < count; k++) {
      const sum = operations.dot(k, values);
      if (sum !== 0) vector.add(this.operationRows[k], sum);
    }
    if (isEntering) pack(vector, this.spike);
    this.upper.solve(vector);
  }

  /** vector ← B⁻ᵀ vector. */
  solveTransposed(vector: SparseVector, isLeaving: bool = false): void {
    this.upperTransposed.solve(vector);
    if (isLeaving) pack(vector, this.inverseRow);
    const values = vector.values;
    const operationRows = this.operationRows;
    for (let k = this.operations.count - 1; k >= 0; k--) {
      const factor = values[operationRows[k]];
      if (abs(factor) >= NEGLIGIBLE) vector.addList(this.operations, k, factor);
    }
    if (this.record.lower.count > 0) this.lowerTransposed.solve(vector);
  }

  /** Follows the last solves for an entering column and a leaving `row`, which share `pivot`. */
  update(row: i32, pivot: f64): void {
    const columns = this.upper.columns;
    const rows = this.upperTransposed.columns;
    const pivots = this.upperPivots;
    const spike = this.spike;
    this.growth -= columns.length[row] + rows.length[row];
    columns.empty(row, rows);
    rows.empty(row, columns);
    if (columns.room[row] < spike.entryCount) columns.relocate(row, spike.entryCount);
    for (let k = 0; k < spike.entryCount; k++) {
      const i = spike.index[k];
      if (i === row) continue;
      columns.push(row, i, spike.value[k]);
      rows.push(i, row, spike.value[k]);
    }

    const operations = this.operations;
    const inverseRow = this.inverseRow;
    const diagonal = 1 / pivots.inverses[row];
    operations.reserve(inverseRow.entryCount);
    for (let k = 0; k < inverseRow.entryCount; k++) {
      const i = inverseRow.index[k];
      if (i !== row) operations.push(i, inverseRow.value[k] * diagonal);
    }
    this.operationRows[operations.count] = row;
    operations.close();
    pivots.inverses[row] /= pivot;
    pivots.rows[pivots.positions[row]] = NONE;
    pivots.append(row);
    this.growth += spike.entryCount + 2 * inverseRow.entryCount + 4;
    this.credit -= max(this.growth, 0);
  }

  save(into: SavedFactor): void {
    into.generation = this.generation;
    into.pivots.copy(this.upperPivots, this.size);
    into.columns.copy(this.upper.columns, this.size);
    into.rows.copy(this.upperTransposed.columns, this.size);
    into.updates = this.operations.count;
    into.growth = this.growth;
    into.credit = this.credit;
  }

  /** Takes back the updates since `save`, unless there has been a factorisation since. */
  restore(saved: SavedFactor): bool {
    if (saved.generation !== this.generation) return false;
    this.upperPivots.copy(saved.pivots, this.size);
    this.upper.columns.copy(saved.columns, this.size);
    this.upperTransposed.columns.copy(saved.rows, this.size);
    this.operations.truncate(saved.updates);
    this.growth = saved.growth;
    this.credit = saved.credit;
    return true;
  }

  private distribute(entries: Entries, columns: Lines, rows: Lines, spare: i32): void {
    const entryRows = entries.rows;
    const entryColumns = entries.columns;
    const values = entries.values;
    const rowOfColumn = this.record.rowOfColumn;
    const count = entries.count;
    columns.clear(this.size);
    rows.clear(this.size);
    for (let k = 0; k < count; k++) {
      const column = rowOfColumn[entryColumns[k]];
      entryColumns[k] = column;
      columns.room[column] += 1;
      rows.room[entryRows[k]] += 1;
    }
    columns.layOut(this.size, 0);
    rows.layOut(this.size, spare);
    for (let k = 0; k < count; k++) {
      columns.push(entryColumns[k], entryRows[k], values[k]);
      rows.push(entryRows[k], entryColumns[k], values[k]);
    }
  }
}

function pack(vector: SparseVector, into: PackedLists): void {
  const values = vector.values;
  const indices = vector.indices;
  into.entryCount = 0;
  into.reserve(vector.count);
  for (let k = 0, count = vector.count; k < count; k++) {
    const i = indices[k];
    if (abs(values[i]) >= NEGLIGIBLE) into.push(i, values[i]);
  }
}
