import { Doubles, doubles, Integers, integers, withRoom, zero } from "./arrays";

/** The rows or the columns of a sparse matrix: list i is the entries start[i] to start[i + 1]. */
export class PackedLists {
  start: Integers;
  index: Integers = integers(16);
  value: Doubles = doubles(16);
  /** The number of closed lists. */
  count: i32 = 0;
  entryCount: i32 = 0;

  constructor(capacity: i32) {
    this.start = integers(capacity + 2);
  }

  /** Makes room for this many more calls of `push`. */
  reserve(more: i32): void {
    if (this.entryCount + more <= this.index.length) return;
    this.index = withRoom(this.index, this.entryCount + more);
    this.value = withRoom(this.value, this.entryCount + more);
  }

  /** Adds an entry to the list that the next `close` ends. */
  @inline push(index: i32, value: f64): void {
    this.index[this.entryCount] = index;
    this.value[this.entryCount++] = value;
  }

  @inline close(): void {
    this.start[++this.count] = this.entryCount;
  }

  truncate(count: i32): void {
    this.count = count;
    this.entryCount = this.start[count];
  }

  @inline lengthOf(list: i32): i32 {
    return this.start[list + 1] - this.start[list];
  }

  @inline dot(list: i32, dense: Doubles): f64 {
    const index = this.index;
    const value = this.value;
    let sum: f64 = 0;
    for (let k = this.start[list], end = this.start[list + 1]; k < end; k++) {
      sum += value[k] * dense[index[k]];
    }
    return sum;
  }

  /** Becomes the transpose of `source`, with `count` lists. */
  transpose(source: PackedLists, count: i32): void {
    this.entryCount = 0;
    this.reserve(source.entryCount);
    this.count = count;
    this.entryCount = source.entryCount;
    const start = this.start;
    const index = this.index;
    const value = this.value;
    const sourceIndex = source.index;
    const sourceValue = source.value;
    zero(start, count + 2);
    for (let k = 0, end = source.entryCount; k < end; k++) start[sourceIndex[k] + 2] += 1;
    for (let i = 0; i < count; i++) start[i + 2] += start[i + 1];
    for (let list = 0, k = 0; list < source.count; list++) {
      for (const end = source.start[list + 1]; k < end; k++) {
        const next = sourceIndex[k] + 1;
        const place = start[next];
        start[next] = place + 1;
        index[place] = list;
        value[place] = sourceValue[k];
      }
    }
  }
}
