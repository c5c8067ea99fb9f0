/** The array itself if it holds `length` entries, or else a copy with room to spare. */
export function withRoom<Numbers extends Int32Array | Float64Array>(
  array: Numbers,
  length: number,
): Numbers {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => Numbers)(2 * length);
  larger.set(array);
  return larger;
}

/** The rows or the columns of a sparse matrix: list i is the entries start[i] to start[i + 1]. */
export class PackedLists {
  start = new Int32Array(2);
  index = new Int32Array(0);
  value = new Float64Array(0);
  /** The number of closed lists. */
  count = 0;
  entryCount = 0;

  /** Adds an entry to the list that the next `close` ends. */
  push(index: number, value: number): void {
    if (this.entryCount === this.index.length) this.reserve(this.entryCount + 1);
    this.index[this.entryCount] = index;
    this.value[this.entryCount++] = value;
  }

  close(): void {
    if (this.count + 2 > this.start.length) this.start = withRoom(this.start, this.count + 2);
    this.start[++this.count] = this.entryCount;
  }

  truncate(count: number): void {
    this.count = count;
    this.entryCount = this.start[count];
  }

  lengthOf(list: number): number {
    return this.start[list + 1] - this.start[list];
  }

  dot(list: number, dense: Float64Array): number {
    const { index, value } = this;
    let sum = 0;
    for (let k = this.start[list], end = this.start[list + 1]; k < end; k++) {
      sum += value[k] * dense[index[k]];
    }
    return sum;
  }

  /** Becomes the transpose of `source`, whose list i is called `names[i]` if names are given. */
  transpose(source: PackedLists, count: number, names?: Int32Array): void {
    this.reserve(source.entryCount);
    this.start = withRoom(this.start, count + 2);
    this.count = count;
    this.entryCount = source.entryCount;
    const { start, index, value } = this;
    start.fill(0, 0, count + 2);
    for (let k = 0; k < source.entryCount; k++) start[source.index[k] + 2]++;
    for (let i = 0; i < count; i++) start[i + 2] += start[i + 1];
    for (let list = 0; list < source.count; list++) {
      const name = names ? names[list] : list;
      for (let k = source.start[list], end = source.start[list + 1]; k < end; k++) {
        const place = start[source.index[k] + 1]++;
        index[place] = name;
        value[place] = source.value[k];
      }
    }
  }

  private reserve(entryCount: number): void {
    this.index = withRoom(this.index, entryCount);
    this.value = withRoom(this.value, entryCount);
  }
}
