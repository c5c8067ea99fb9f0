import { Doubles, Integers, integers } from "../../../lp/sparse/assembly/arrays";
import { PackedLists } from "../../../lp/sparse/assembly/packed-lists";
import {
  BOUND_ROUNDING,
  LARGEST_DERIVED_BOUND,
  LEAST_BOUND_SHARE,
  LEAST_BOUND_STEP,
  LEAST_CONTRADICTION,
  ROUNDINGS_IN_A_SUM,
  WHOLE_BOUND,
} from "../../../numerics/reductions";
import { EPSILON } from "../../../numerics/tolerances";
import { isRound, LpPoint } from "./lp-point";

/** In terms read. */
const WORK_PER_PROBE: f64 = 1000;
const MOST_WORK: f64 = 300_000;

/** Bounds on a column that hold under a literal. */
export class Implied {
  constructor(
    public column: i32,
    public lower: f64,
    public upper: f64,
  ) {}
}

/** What follows from each value of a binary, found by propagation when it is first asked for. */
export class Implications {
  work: f64 = 0;
  /** By literal: twice the column, plus the value. */
  private known: StaticArray<Implied[] | null>;
  private isRefuted: Integers;
  /** By column: the rows that mention it, or that it is the condition of. Cuts are left out. */
  private rowsOf: PackedLists;
  // The probe in hand.
  private lower: Doubles;
  private upper: Doubles;
  private changed: i32[] = [];
  private queue: i32[] = [];
  private isQueued: Integers;

  constructor(private point: LpPoint) {
    this.known = new StaticArray<Implied[] | null>(2 * point.columnCount);
    this.isRefuted = integers(2 * point.columnCount);
    this.rowsOf = rowsByColumn(point);
    this.lower = point.lower.slice<Doubles>(0, point.columnCount);
    this.upper = point.upper.slice<Doubles>(0, point.columnCount);
    this.isQueued = integers(point.rows.count);
  }

  isPossible(binary: i32, value: i32): bool {
    this.of(binary, value);
    return !this.isRefuted[2 * binary + value];
  }

  /** Empty if the binary cannot have this value. */
  of(binary: i32, value: i32): Implied[] {
    const literal = 2 * binary + value;
    const known = this.known[literal];
    if (known) return known;
    const point = this.point;
    const implied: Implied[] = [];
    const isPossible = this.work > MOST_WORK || this.follow(binary, value);
    for (let k = 0; k < this.changed.length; k++) {
      const j = this.changed[k];
      if (isPossible && j !== binary) implied.push(new Implied(j, this.lower[j], this.upper[j]));
      this.lower[j] = point.lower[j];
      this.upper[j] = point.upper[j];
    }
    for (let k = 0; k < this.queue.length; k++) this.isQueued[this.queue[k]] = 0;
    this.changed.length = 0;
    this.queue.length = 0;
    this.isRefuted[literal] = <i32>!isPossible;
    this.known[literal] = implied;
    return implied;
  }

  private follow(binary: i32, value: i32): bool {
    const point = this.point;
    const end = this.work + WORK_PER_PROBE;
    this.restrict(binary, value, value);
    for (let k = 0; k < this.queue.length && this.work <= end; k++) {
      const row = this.queue[k];
      if (this.isInForce(row)) {
        if (!this.shareRoom(row, 1, point.upper[point.columnCount + row])) return false;
        if (!this.shareRoom(row, -1, -point.lower[point.columnCount + row])) return false;
      }
      this.isQueued[row] = 0;
    }
    return true;
  }

  private isInForce(row: i32): bool {
    if (row < this.point.rowCount) return true;
    const literal = this.point.conditions[row - this.point.rowCount];
    return literal & 1 ? this.lower[literal >> 1] === 1 : this.upper[literal >> 1] === 0;
  }

  /**
   * With sign · row at most the limit, no term can rise from its least value by more than the room
   * that is left. If one term has no least value, the others bound that term alone.
   */
  private shareRoom(row: i32, sign: f64, limit: f64): bool {
    if (limit === Infinity) return true;
    const rows = this.point.rows;
    const first = rows.start[row];
    const end = rows.start[row + 1];
    let room = limit;
    let size = abs(limit);
    let isWhole = isRound(limit);
    let unbounded = 0;
    this.work += end - first;
    for (let k = first; k < end; k++) {
      const coefficient = sign * rows.value[k];
      const start = (coefficient > 0 ? this.lower : this.upper)[rows.index[k]];
      if (isFinite(start)) {
        room -= coefficient * start;
        size += abs(coefficient * start);
        isWhole = isWhole && (start === 0 || (isRound(coefficient) && isRound(start)));
      } else unbounded++;
    }
    if (unbounded > 1) return true;
    const isExact = isWhole && size < LARGEST_DERIVED_BOUND;
    if (!isExact) room += BOUND_ROUNDING * max(1, <f64>(end - first) / ROUNDINGS_IN_A_SUM) * size;
    if (unbounded === 0 && room < 0) return room >= -LEAST_CONTRADICTION;
    for (let k = first; k < end; k++) {
      const j = rows.index[k];
      const coefficient = sign * rows.value[k];
      const start = (coefficient > 0 ? this.lower : this.upper)[j];
      if (unbounded === 1 && isFinite(start)) continue;
      const origin = unbounded === 1 ? 0 : start;
      const step = room / coefficient;
      const isSharp = step === 0 || (isExact && isRound(step) && step * coefficient === room);
      const doubt = isSharp ? 0 : 2 * EPSILON * (abs(origin) + abs(step));
      if (coefficient > 0) this.improve(j, -Infinity, origin + step + doubt);
      else this.improve(j, origin + step - doubt, Infinity);
    }
    return true;
  }

  /** Passes over a step that is too small to follow up. Bounds that would cross meet instead. */
  private improve(column: i32, lower: f64, upper: f64): void {
    const formerLower = this.lower[column];
    const formerUpper = this.upper[column];
    const width = formerUpper - formerLower;
    const step = max(LEAST_BOUND_STEP, width < Infinity ? LEAST_BOUND_SHARE * width : 0);
    if (this.point.isWhole[column]) {
      lower = ceil(lower - WHOLE_BOUND);
      upper = floor(upper + WHOLE_BOUND);
    }
    if (lower > formerLower + step && abs(lower) <= LARGEST_DERIVED_BOUND) {
      this.restrict(column, min(lower, formerUpper), formerUpper);
    } else if (upper < formerUpper - step && abs(upper) <= LARGEST_DERIVED_BOUND) {
      this.restrict(column, formerLower, max(upper, formerLower));
    }
  }

  private restrict(column: i32, lower: f64, upper: f64): void {
    const point = this.point;
    const rowsOf = this.rowsOf;
    if (lower === this.lower[column] && upper === this.upper[column]) return;
    if (this.lower[column] === point.lower[column] && this.upper[column] === point.upper[column]) {
      this.changed.push(column);
    }
    this.lower[column] = lower;
    this.upper[column] = upper;
    this.work += rowsOf.lengthOf(column);
    for (let k = rowsOf.start[column]; k < rowsOf.start[column + 1]; k++) {
      const row = rowsOf.index[k];
      if (!this.isQueued[row]) this.queue.push(row);
      this.isQueued[row] = 1;
    }
  }
}

function rowsByColumn(point: LpPoint): PackedLists {
  const rows = point.rows;
  const mentions = new PackedLists(rows.count);
  mentions.reserve(rows.entryCount + point.conditions.length);
  for (let r = 0; r < rows.count; r++) {
    if (r >= point.rowCount) mentions.push(point.conditions[r - point.rowCount] >> 1, 0);
    const isCut = r >= point.firstCut && r < point.rowCount;
    for (let k = rows.start[r]; k < rows.start[r + 1] && !isCut; k++)
      mentions.push(rows.index[k], 0);
    mentions.close();
  }
  const byColumn = new PackedLists(point.columnCount);
  byColumn.transpose(mentions, point.columnCount);
  return byColumn;
}
