import { copy, Doubles, doubles, Integers, integers, NONE } from "./arrays";
import { Lines } from "./lines";
import { NEGLIGIBLE, SparseVector } from "./sparse-vector";

/** From this share of non-zeros in recent results, a pass over all rows beats keeping track. */
const DENSE_SHARE = 0.35;
const MEMORY = 0.9;

/** The order in which a matrix and its transpose are triangular, and their diagonal. */
export class Pivots {
  /** By position. A row that has moved to the end leaves NONE behind. */
  rows: Integers;
  count: i32 = 0;
  /** By row. */
  positions: Integers;
  inverses: Doubles;

  constructor(capacity: i32, mostMoves: i32) {
    this.rows = integers(capacity + mostMoves);
    this.positions = integers(capacity);
    this.inverses = doubles(capacity).fill(1);
  }

  @inline append(row: i32): void {
    this.positions[row] = this.count;
    this.rows[this.count++] = row;
  }

  copyOrder(source: Pivots, size: i32): void {
    this.count = source.count;
    copy(this.rows, source.rows, source.count);
    copy(this.positions, source.positions, size);
  }

  copy(source: Pivots, size: i32): void {
    this.copyOrder(source, size);
    copy(this.inverses, source.inverses, size);
  }
}

/**
 * A triangular matrix, stored by columns. A solve keeps one bit for each position that may hold a
 * non-zero, so its work follows the entries that it touches and not the number of rows.
 */
export class Triangle {
  /** The entries off the diagonal. */
  columns: Lines;
  private pending: StaticArray<u64>;
  private recentShare: f64 = 0;

  constructor(
    private pivots: Pivots,
    private forwards: bool,
  ) {
    this.columns = new Lines(pivots.positions.length);
    this.pending = new StaticArray<u64>((pivots.rows.length >> 6) + 1);
  }

  solve(vector: SparseVector): void {
    if (vector.count === 0) return;
    if (this.recentShare < DENSE_SHARE) this.solveSparse(vector);
    else this.solveDense(vector);
    const share = <f64>vector.count / <f64>this.pivots.count;
    this.recentShare = MEMORY * this.recentShare + (1 - MEMORY) * share;
  }

  private solveSparse(vector: SparseVector): void {
    const values = vector.values;
    const indices = vector.indices;
    const start = this.columns.start;
    const length = this.columns.length;
    const index = this.columns.index;
    const value = this.columns.value;
    const rows = this.pivots.rows;
    const positions = this.pivots.positions;
    const inverses = this.pivots.inverses;
    const pending = this.pending;
    for (let k = 0, end = vector.count; k < end; k++) {
      const position = positions[indices[k]];
      pending[position >> 6] |= (<u64>1) << position;
    }
    const forwards = this.forwards;
    const words = (this.pivots.count + 63) >> 6;
    let count = 0;
    for (let passed = 0; passed < words; passed++) {
      const word = forwards ? passed : words - 1 - passed;
      for (let bits = pending[word]; bits !== 0; bits = pending[word]) {
        const bit = forwards ? ctz(bits) : 63 - clz(bits);
        pending[word] = bits ^ ((<u64>1) << bit);
        const row = rows[(word << 6) + <i32>bit];
        const solved = values[row] * inverses[row];
        if (abs(solved) < NEGLIGIBLE) {
          values[row] = 0;
          continue;
        }
        values[row] = solved;
        indices[count++] = row;
        for (let k = start[row], end = k + length[row]; k < end; k++) {
          const i = index[k];
          const position = positions[i];
          values[i] -= solved * value[k];
          pending[position >> 6] |= (<u64>1) << position;
        }
      }
    }
    vector.count = count;
  }

  private solveDense(vector: SparseVector): void {
    const values = vector.values;
    const indices = vector.indices;
    const start = this.columns.start;
    const length = this.columns.length;
    const index = this.columns.index;
    const value = this.columns.value;
    const rows = this.pivots.rows;
    const inverses = this.pivots.inverses;
    const step = this.forwards ? 1 : -1;
    const stop = this.forwards ? this.pivots.count : -1;
    let count = 0;
    for (let at = this.forwards ? 0 : this.pivots.count - 1; at !== stop; at += step) {
      const row = rows[at];
      if (row === NONE) continue;
      const solved = values[row] * inverses[row];
      if (abs(solved) < NEGLIGIBLE) {
        values[row] = 0;
        continue;
      }
      values[row] = solved;
      indices[count++] = row;
      for (let k = start[row], end = k + length[row]; k < end; k++) {
        values[index[k]] -= solved * value[k];
      }
    }
    vector.count = count;
  }
}
