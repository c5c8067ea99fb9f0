import { withRoom } from "./packed-lists.js";

export const NO_LINE = -1;

/** The rows or the columns of a matrix under elimination: lists that change, filed by length. */
export class ActiveLines {
  readonly start: Int32Array;
  readonly length: Int32Array;
  index = new Int32Array(0);
  value = new Float64Array(0);
  readonly firstOfLength: Int32Array;
  readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly room: Int32Array;
  private used = 0;

  constructor(capacity: number) {
    this.start = new Int32Array(capacity);
    this.length = new Int32Array(capacity);
    this.room = new Int32Array(capacity);
    this.next = new Int32Array(capacity);
    this.previous = new Int32Array(capacity);
    this.firstOfLength = new Int32Array(capacity + 1);
  }

  clear(size: number): void {
    this.used = 0;
    this.length.fill(0, 0, size);
    this.room.fill(0, 0, size);
    this.firstOfLength.fill(NO_LINE, 0, size + 1);
  }

  push(line: number, index: number, value: number): void {
    if (this.length[line] === this.room[line]) this.relocate(line);
    const place = this.start[line] + this.length[line]++;
    this.index[place] = index;
    this.value[place] = value;
  }

  /** The value of an entry that is known to be there. */
  valueAt(line: number, index: number): number {
    return this.value[this.placeOf(line, index)];
  }

  /** Removes an entry that is known to be there, and returns its value. */
  take(line: number, index: number): number {
    const place = this.placeOf(line, index);
    const last = this.start[line] + --this.length[line];
    const taken = this.value[place];
    this.index[place] = this.index[last];
    this.value[place] = this.value[last];
    return taken;
  }

  file(line: number): void {
    const first = this.firstOfLength[this.length[line]];
    this.next[line] = first;
    this.previous[line] = NO_LINE;
    if (first !== NO_LINE) this.previous[first] = line;
    this.firstOfLength[this.length[line]] = line;
  }

  /** A line must be unfiled while its length changes. */
  unfile(line: number): void {
    const next = this.next[line];
    const previous = this.previous[line];
    if (next !== NO_LINE) this.previous[next] = previous;
    if (previous !== NO_LINE) this.next[previous] = next;
    else this.firstOfLength[this.length[line]] = next;
  }

  private placeOf(line: number, wanted: number): number {
    const { index } = this;
    let place = this.start[line];
    while (index[place] !== wanted) place++;
    return place;
  }

  private relocate(line: number): void {
    const from = this.start[line];
    const to = this.used;
    this.room[line] = 2 * this.length[line] + 6;
    this.start[line] = to;
    this.used += this.room[line];
    if (this.used > this.index.length) {
      this.index = withRoom(this.index, this.used);
      this.value = withRoom(this.value, this.used);
    }
    for (let k = 0; k < this.length[line]; k++) {
      this.index[to + k] = this.index[from + k];
      this.value[to + k] = this.value[from + k];
    }
  }
}
