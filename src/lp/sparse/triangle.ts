import { PackedLists } from "./packed-lists.js";
import { NEGLIGIBLE, type SparseVector } from "./sparse-vector.js";

/** Below this share of non-zeros, finding them by a graph search beats a pass over all rows. */
const SPARSE_SHARE = 0.08;
const MEMORY = 0.9;

/** A matrix that is triangular in the order of elimination, stored by columns. */
export class Triangle {
  /** The entries off the diagonal. */
  readonly columns = new PackedLists();
  private recentShare = 0;
  private readonly reached: Int32Array;
  private readonly path: Int32Array;
  /** During the search: one more than the next entry to follow, or 0 for a row not yet seen. */
  private readonly cursor: Int32Array;

  constructor(
    private readonly order: Int32Array,
    private readonly direction: "forwards" | "backwards",
    private readonly diagonal: Float64Array,
  ) {
    this.reached = new Int32Array(order.length);
    this.path = new Int32Array(order.length);
    this.cursor = new Int32Array(order.length);
  }

  solve(vector: SparseVector): void {
    const size = this.columns.count;
    if (size === 0) return;
    if (this.recentShare < SPARSE_SHARE && vector.count < SPARSE_SHARE * size) {
      this.substitute(vector, this.reached, this.search(vector) - 1, -1, -1);
    } else if (this.direction === "forwards") {
      this.substitute(vector, this.order, 0, size, 1);
    } else {
      this.substitute(vector, this.order, size - 1, -1, -1);
    }
    this.recentShare = MEMORY * this.recentShare + ((1 - MEMORY) * vector.count) / size;
  }

  private substitute(
    vector: SparseVector,
    rows: Int32Array,
    first: number,
    stop: number,
    step: number,
  ): void {
    const { values, indices } = vector;
    const { start, index, value } = this.columns;
    const { diagonal } = this;
    let count = 0;
    for (let place = first; place !== stop; place += step) {
      const row = rows[place];
      if (values[row] === 0) continue;
      const solved = values[row] / diagonal[row];
      if (Math.abs(solved) < NEGLIGIBLE) {
        values[row] = 0;
        continue;
      }
      values[row] = solved;
      indices[count++] = row;
      for (let k = start[row], end = start[row + 1]; k < end; k++) {
        values[index[k]] -= solved * value[k];
      }
    }
    vector.count = count;
  }

  /** Lists the rows that the solution can touch, each after those it feeds (Gilbert and Peierls). */
  private search(vector: SparseVector): number {
    const { start, index } = this.columns;
    const { reached, path, cursor } = this;
    let count = 0;
    for (let k = 0; k < vector.count; k++) {
      const root = vector.indices[k];
      if (cursor[root] !== 0) continue;
      cursor[root] = start[root] + 1;
      path[0] = root;
      for (let depth = 0; depth >= 0;) {
        const row = path[depth];
        if (cursor[row] > start[row + 1]) {
          reached[count++] = row;
          depth--;
          continue;
        }
        const next = index[cursor[row]++ - 1];
        if (cursor[next] !== 0) continue;
        cursor[next] = start[next] + 1;
        path[++depth] = next;
      }
    }
    for (let k = 0; k < count; k++) cursor[reached[k]] = 0;
    return count;
  }
}
