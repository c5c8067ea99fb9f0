import { Doubles, doubles, Integers, integers, zero } from "./arrays";
import { PackedLists } from "./packed-lists";

/** Smaller entries of a solve's result are rounding. */
export const NEGLIGIBLE = 1e-15;
/** Stands for a sum that cancelled, so that its index is not listed twice. */
const CANCELLED = 1e-100;

/** A dense array with a list of the places that may hold a non-zero. */
export class SparseVector {
  values: Doubles;
  indices: Integers;
  count: i32 = 0;

  constructor(capacity: i32) {
    this.values = doubles(capacity);
    this.indices = integers(capacity + 1);
  }

  clear(): void {
    const values = this.values;
    const indices = this.indices;
    const count = this.count;
    if (count * 8 > values.length) zero(values, values.length);
    else for (let k = 0; k < count; k++) values[indices[k]] = 0;
    this.count = 0;
  }

  @inline add(index: i32, amount: f64): void {
    const before = this.values[index];
    if (before === 0) this.indices[this.count++] = index;
    const sum = before + amount;
    this.values[index] = sum === 0 ? CANCELLED : sum;
  }

  /** Adds `factor` times one of the lists. */
  addList(lists: PackedLists, list: i32, factor: f64): void {
    const values = this.values;
    const indices = this.indices;
    const index = lists.index;
    const value = lists.value;
    let count = this.count;
    for (let k = lists.start[list], end = lists.start[list + 1]; k < end; k++) {
      const place = index[k];
      const before = values[place];
      indices[count] = place;
      count += <i32>(before === 0);
      const sum = before + factor * value[k];
      values[place] = sum === 0 ? CANCELLED : sum;
    }
    this.count = count;
  }

  /** Becomes `factor` times another vector. */
  copy(source: SparseVector, factor: f64 = 1): void {
    this.clear();
    const values = this.values;
    const indices = this.indices;
    const sourceValues = source.values;
    const sourceIndices = source.indices;
    for (let k = 0, count = source.count; k < count; k++) {
      const i = sourceIndices[k];
      indices[k] = i;
      values[i] = factor * sourceValues[i];
    }
    this.count = source.count;
  }

  scale(factor: f64): void {
    for (let k = 0; k < this.count; k++) this.values[this.indices[k]] *= factor;
  }

  squaredNorm(): f64 {
    const values = this.values;
    const indices = this.indices;
    let sum: f64 = 0;
    for (let k = 0, count = this.count; k < count; k++) {
      const value = values[indices[k]];
      sum += value * value;
    }
    return sum;
  }

  largest(): f64 {
    const values = this.values;
    const indices = this.indices;
    let largest: f64 = 0;
    for (let k = 0, count = this.count; k < count; k++) {
      const size = abs(values[indices[k]]);
      if (size > largest) largest = size;
    }
    return largest;
  }
}
