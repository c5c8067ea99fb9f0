export const NONE = -1;
/** Pricing looks at this many candidates at least, and more when pivots are dear. */
const SMALLEST_WINDOW = 200;
const WINDOW_PER_ENTRY = 10;

/** The variables that a simplex method wants to mend, each with its fault and edge weight. */
export class Candidates {
  /** The squared length of each variable's edge, or an estimate. */
  readonly weights: Float64Array;
  private readonly faults: Float64Array;
  private readonly listed: Uint8Array;
  private readonly list: Int32Array;
  private count = 0;
  private cursor = 0;

  constructor(capacity: number) {
    this.weights = new Float64Array(capacity).fill(1);
    this.faults = new Float64Array(capacity);
    this.listed = new Uint8Array(capacity);
    this.list = new Int32Array(capacity);
  }

  clear(): void {
    while (this.count > 0) this.listed[this.list[--this.count]] = 0;
  }

  /** A fault of zero withdraws the variable. */
  set(variable: number, fault: number): void {
    this.faults[variable] = fault;
    if (fault === 0 || this.listed[variable]) return;
    this.listed[variable] = 1;
    this.list[this.count++] = variable;
  }

  /** The steepest in a rotating window, whose size follows the entries that a pivot touches. */
  best(pivotEntries: number): number {
    const { list, faults, weights } = this;
    let window = SMALLEST_WINDOW + WINDOW_PER_ENTRY * pivotEntries;
    let best = NONE;
    let bestMerit = -1;
    let cursor = window >= this.count ? this.count : Math.min(this.cursor, this.count);
    for (let unseen = this.count; unseen > 0 && window > 0 && this.count > 0; unseen--) {
      cursor = (cursor === 0 ? this.count : cursor) - 1;
      const variable = list[cursor];
      const fault = faults[variable];
      if (fault === 0) {
        this.listed[variable] = 0;
        list[cursor] = list[--this.count];
        continue;
      }
      window--;
      const merit = (fault * fault) / weights[variable];
      if (merit <= bestMerit) continue;
      bestMerit = merit;
      best = variable;
    }
    this.cursor = cursor;
    return best;
  }
}
