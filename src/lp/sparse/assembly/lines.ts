import { copy, Doubles, doubles, Integers, integers, NONE, withRoom, zero } from "./arrays";

/** The rows or the columns of a sparse matrix, as lists that can grow and shrink. */
export class Lines {
  start: Integers;
  length: Integers;
  /** How many entries fit where each line now lies. */
  room: Integers;
  index: Integers = integers(16);
  value: Doubles = doubles(16);
  private used: i32 = 0;

  constructor(capacity: i32) {
    this.start = integers(capacity);
    this.length = integers(capacity);
    this.room = integers(capacity);
  }

  /** Empties the lines. Count their entries in `room` and call `layOut`, or else just push. */
  clear(size: i32): void {
    this.used = 0;
    zero(this.length, size);
    zero(this.room, size);
  }

  layOut(size: i32, spare: i32): void {
    const start = this.start;
    const room = this.room;
    let used = 0;
    for (let line = 0; line < size; line++) {
      start[line] = used;
      used += room[line] += spare;
    }
    this.use(used);
  }

  @inline push(line: i32, index: i32, value: f64): void {
    const length = this.length[line];
    if (length === this.room[line]) this.relocate(line, 2 * length + 4);
    const place = this.start[line] + length;
    this.length[line] = length + 1;
    this.index[place] = index;
    this.value[place] = value;
  }

  /** Where an entry lies that is known to be there. */
  @inline placeOf(line: i32, wanted: i32): i32 {
    const index = this.index;
    let place = this.start[line];
    while (index[place] !== wanted) place++;
    return place;
  }

  /** Removes an entry that is known to be there, and returns its value. */
  take(line: i32, index: i32): f64 {
    const place = this.placeOf(line, index);
    const last = this.start[line] + (this.length[line] -= 1);
    const taken = this.value[place];
    this.index[place] = this.index[last];
    this.value[place] = this.value[last];
    return taken;
  }

  /** Empties a line, and takes its entries out of the transposed matrix too. */
  empty(line: i32, transposed: Lines): void {
    for (let k = this.start[line], end = k + this.length[line]; k < end; k++) {
      transposed.take(this.index[k], line);
    }
    this.length[line] = 0;
  }

  /** Moves a line to where it has room for this many entries. */
  relocate(line: i32, room: i32): void {
    const from = this.start[line];
    const to = this.used;
    this.room[line] = room;
    this.start[line] = to;
    this.use(to + room);
    const index = this.index;
    const value = this.value;
    for (let k = 0, length = this.length[line]; k < length; k++) {
      index[to + k] = index[from + k];
      value[to + k] = value[from + k];
    }
  }

  copy(source: Lines, size: i32): void {
    this.use(source.used);
    copy(this.start, source.start, size);
    copy(this.length, source.length, size);
    copy(this.room, source.room, size);
    copy(this.index, source.index, source.used);
    copy(this.value, source.value, source.used);
  }

  private use(count: i32): void {
    this.used = count;
    if (count <= this.index.length) return;
    this.index = withRoom(this.index, count);
    this.value = withRoom(this.value, count);
  }
}

/** Lines filed by their length. One must be taken out while its length changes. */
export class LinesByLength {
  first: Integers;
  next: Integers;
  private previous: Integers;
  private length: Integers;

  constructor(lines: Lines, capacity: i32) {
    this.length = lines.length;
    this.first = integers(capacity + 1);
    this.next = integers(capacity);
    this.previous = integers(capacity);
  }

  clear(longest: i32): void {
    this.first.fill(NONE, 0, longest + 1);
  }

  file(line: i32): void {
    const first = this.first[this.length[line]];
    this.next[line] = first;
    this.previous[line] = NONE;
    if (first !== NONE) this.previous[first] = line;
    this.first[this.length[line]] = line;
  }

  unfile(line: i32): void {
    const next = this.next[line];
    const previous = this.previous[line];
    if (next !== NONE) this.previous[next] = previous;
    if (previous !== NONE) this.next[previous] = next;
    else this.first[this.length[line]] = next;
  }
}
