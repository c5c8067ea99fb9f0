import { Doubles, doubles, Integers, integers, NONE } from "./arrays";

/** Pricing looks at this many candidates at least, and more when pivots are dear. */
const SMALLEST_WINDOW = 200;
const WINDOW_PER_ENTRY = 10;

/** The variables that a simplex method wants to mend, each with its fault and edge weight. */
export class Candidates {
  /** The squared length of each variable's edge, or an estimate. */
  weights: Doubles;
  /** At least the number of variables with a fault. */
  count: i32 = 0;
  private faults: Doubles;
  private listed: StaticArray<u8>;
  private list: Integers;
  private cursor: i32 = 0;

  constructor(capacity: i32) {
    this.weights = doubles(capacity).fill(1);
    this.faults = doubles(capacity);
    this.listed = new StaticArray<u8>(capacity);
    this.list = integers(capacity);
  }

  clear(): void {
    while (this.count > 0) this.listed[this.list[--this.count]] = 0;
  }

  /** A fault of zero withdraws the variable. */
  @inline set(variable: i32, fault: f64): void {
    this.faults[variable] = fault;
    if (fault !== 0 && this.listed[variable] === 0) {
      this.listed[variable] = 1;
      this.list[this.count++] = variable;
    }
  }

  /** The steepest in a rotating window, whose size follows the entries that a pivot touches. */
  best(pivotEntries: i32): i32 {
    const list = this.list;
    const faults = this.faults;
    const weights = this.weights;
    let count = this.count;
    let window = SMALLEST_WINDOW + WINDOW_PER_ENTRY * pivotEntries;
    let best = NONE;
    let bestMerit: f64 = -1;
    let cursor = window >= count ? count : min(this.cursor, count);
    for (let unseen = count; unseen > 0 && window > 0 && count > 0; unseen--) {
      cursor = (cursor === 0 ? count : cursor) - 1;
      const variable = list[cursor];
      const fault = faults[variable];
      if (fault === 0) {
        this.listed[variable] = 0;
        list[cursor] = list[--count];
        continue;
      }
      window--;
      if (fault * fault <= bestMerit * weights[variable]) continue;
      bestMerit = (fault * fault) / weights[variable];
      best = variable;
    }
    this.count = count;
    this.cursor = cursor;
    return best;
  }
}
