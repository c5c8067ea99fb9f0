import type { PackedLists } from "./packed-lists.js";

/** Smaller entries of a solve's result are rounding. */
export const NEGLIGIBLE = 1e-15;
/** Stands for a sum that cancelled, so that its index is not listed twice. */
const CANCELLED = 1e-100;

/** A dense array with a list of the places that may hold a non-zero. */
export class SparseVector {
  readonly values: Float64Array;
  readonly indices: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.values = new Float64Array(capacity);
    this.indices = new Int32Array(capacity);
  }

  clear(): void {
    const { values, indices, count } = this;
    if (count * 4 > values.length) values.fill(0);
    else for (let k = 0; k < count; k++) values[indices[k]] = 0;
    this.count = 0;
  }

  add(index: number, amount: number): void {
    const before = this.values[index];
    if (before === 0) this.indices[this.count++] = index;
    const sum = before + amount;
    this.values[index] = sum === 0 ? CANCELLED : sum;
  }

  /** Adds `factor` times one of the lists. */
  addList(lists: PackedLists, list: number, factor: number): void {
    const { values, indices } = this;
    const { index, value } = lists;
    let count = this.count;
    for (let k = lists.start[list], end = lists.start[list + 1]; k < end; k++) {
      const place = index[k];
      const before = values[place];
      if (before === 0) indices[count++] = place;
      const sum = before + factor * value[k];
      values[place] = sum === 0 ? CANCELLED : sum;
    }
    this.count = count;
  }

  copy({ values, indices, count }: SparseVector): void {
    this.clear();
    for (let k = 0; k < count; k++) this.add(indices[k], values[indices[k]]);
  }

  squaredNorm(): number {
    const { values, indices, count } = this;
    let sum = 0;
    for (let k = 0; k < count; k++) sum += values[indices[k]] * values[indices[k]];
    return sum;
  }

  largest(): number {
    const { values, indices, count } = this;
    let largest = 0;
    for (let k = 0; k < count; k++) largest = Math.max(largest, Math.abs(values[indices[k]]));
    return largest;
  }
}
