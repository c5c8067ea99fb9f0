import type { Interval } from "../convex/interval.js";
import type { Affine, Linear } from "../model/affine.js";
import type { LpRow } from "../lp/simplex.js";

/** A row is impossible only if it misses by this much, plus the rounding of its terms. */
const INFEASIBILITY = 1e-7;
const ROUNDING = 1e-14;
/** A derived bound must cut off this share of the range, which ends slowly converging loops. */
const LEAST_SHARE = 1e-3;
const LEAST_STEP = 1e-6;
/** A larger derived bound tells nothing, and would spoil sums. */
const LARGEST_BOUND = 1e15;
const INTEGRALITY = 1e-9;

/** The least integer that a computed lower bound allows. */
export function roundUp(lower: number): number {
  return Math.ceil(lower - INTEGRALITY - ROUNDING * Math.abs(lower)) + 0;
}

export function roundDown(upper: number): number {
  return Math.floor(upper + INTEGRALITY + ROUNDING * Math.abs(upper));
}

const LONG_FORM = 12;

/** The values of a form over the box: the finite part of each end, and how many terms are infinite there. */
interface Extent {
  readonly indices: readonly number[];
  readonly least: number;
  readonly most: number;
  readonly unboundedBelow: number;
  readonly unboundedAbove: number;
  /** The sums of the sizes of the terms at each end. */
  readonly leastSize: number;
  readonly mostSize: number;
  readonly widestTerm: number;
}

/** Bounds on the columns, tightened by interval arithmetic on rows, with a trail to undo it. */
export class Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The column of each change, oldest first. */
  readonly trail: number[] = [];
  private readonly formerBounds: number[] = [];

  /** For long forms, until a bound changes: a form often occurs in a row and again in a disjunct. */
  private readonly extents = new Map<readonly number[], Extent>();

  constructor(
    private readonly columns: readonly { lower: number; upper: number; integer: boolean }[],
  ) {
    this.lower = new Float64Array(columns.length);
    this.upper = new Float64Array(columns.length);
    columns.forEach(({ lower, upper, integer }, j) => {
      this.lower[j] = integer ? Math.ceil(lower - INTEGRALITY) + 0 : lower;
      this.upper[j] = integer ? Math.floor(upper + INTEGRALITY) : upper;
    });
  }

  /** The least and greatest values of a form over the box. */
  range(form: Linear): [number, number] {
    const extent = this.extentOf(form);
    return [
      extent.unboundedBelow > 0 ? -Infinity : extent.least,
      extent.unboundedAbove > 0 ? Infinity : extent.most,
    ];
  }

  rangeOf(form: Affine): Interval {
    const [least, most] = this.range(form);
    return { lower: least + form.constant, upper: most + form.constant };
  }

  /** Whether the row holds on all of the box. */
  implies(row: LpRow): boolean {
    const range = this.range(row);
    return range[0] >= row.lower && range[1] <= row.upper;
  }

  /** Tightens the box by one row. False if no point of the box satisfies it. */
  propagate(row: LpRow): boolean {
    const extent = this.extentOf(row);
    const { lower, upper } = row;
    const roomAbove = upper - extent.least;
    const roomBelow = extent.most - lower;
    const errorAbove = ROUNDING * extent.leastSize;
    const errorBelow = ROUNDING * extent.mostSize;
    if (extent.unboundedBelow === 0 && roomAbove < -INFEASIBILITY - errorAbove) return false;
    if (extent.unboundedAbove === 0 && roomBelow < -INFEASIBILITY - errorBelow) return false;
    if (row.indices.length === 1) {
      const [first, second] = [lower / row.coefficients[0], upper / row.coefficients[0]];
      return this.restrict(row.indices[0], Math.min(first, second), Math.max(first, second));
    }
    return (
      (roomAbove >= extent.widestTerm ||
        this.shareRoom(row, 1, roomAbove, extent.unboundedBelow, errorAbove)) &&
      (roomBelow >= extent.widestTerm ||
        this.shareRoom(row, -1, roomBelow, extent.unboundedAbove, errorBelow))
    );
  }

  /** Intersects a column's range with another. False if an integer column has no value left. */
  restrict(column: number, lower: number, upper: number): boolean {
    const formerLower = this.lower[column];
    const formerUpper = this.upper[column];
    if (this.columns[column].integer) {
      lower = roundUp(lower);
      upper = roundDown(upper);
      if (Math.max(lower, formerLower) > Math.min(upper, formerUpper)) return false;
    }
    if (!(lower > formerLower || upper < formerUpper)) return true;
    this.forgetExtents();
    this.trail.push(column);
    this.formerBounds.push(formerLower, formerUpper);
    // Real bounds that cross within the tolerance meet; the row itself is still there to decide.
    if (lower > formerLower) this.lower[column] = Math.min(lower, formerUpper);
    if (upper < formerUpper) this.upper[column] = Math.max(upper, this.lower[column]);
    return true;
  }

  /** As `restrict`, but passes over a step too small to be worth following up. */
  improve(column: number, lower: number, upper: number): boolean {
    const width = this.upper[column] - this.lower[column];
    const isBinary = this.columns[column].integer && width <= 1;
    const step = isBinary ? 0 : Math.max(LEAST_STEP, width < Infinity ? LEAST_SHARE * width : 0);
    const raises = lower > this.lower[column] + step && Math.abs(lower) <= LARGEST_BOUND;
    const lowers = upper < this.upper[column] - step && Math.abs(upper) <= LARGEST_BOUND;
    if (!raises && !lowers) return true;
    return this.restrict(column, raises ? lower : -Infinity, lowers ? upper : Infinity);
  }

  /** Takes back the changes after the first `length` of the trail. */
  undo(length: number): void {
    while (this.trail.length > length) {
      this.forgetExtents();
      const column = this.trail.pop()!;
      this.upper[column] = this.formerBounds.pop()!;
      this.lower[column] = this.formerBounds.pop()!;
    }
  }

  private extentOf(form: Linear): Extent {
    if (form.indices.length < LONG_FORM) return this.measure(form);
    let extent = this.extents.get(form.coefficients);
    if (extent?.indices !== form.indices)
      this.extents.set(form.coefficients, (extent = this.measure(form)));
    return extent;
  }

  private forgetExtents(): void {
    if (this.extents.size > 0) this.extents.clear();
  }

  private measure({ indices, coefficients }: Linear): Extent {
    const { lower, upper } = this;
    let least = 0;
    let most = 0;
    let leastSize = 0;
    let mostSize = 0;
    let widestTerm = 0;
    let unboundedBelow = 0;
    let unboundedAbove = 0;
    for (let k = 0; k < indices.length; k++) {
      const coefficient = coefficients[k];
      const low = coefficient * (coefficient > 0 ? lower : upper)[indices[k]];
      const high = coefficient * (coefficient > 0 ? upper : lower)[indices[k]];
      if (high - low > widestTerm) widestTerm = high - low;
      if (low === -Infinity) {
        unboundedBelow++;
      } else {
        least += low;
        leastSize += low < 0 ? -low : low;
      }
      if (high === Infinity) {
        unboundedAbove++;
      } else {
        most += high;
        mostSize += high < 0 ? -high : high;
      }
    }
    return {
      indices,
      least,
      most,
      unboundedBelow,
      unboundedAbove,
      leastSize,
      mostSize,
      widestTerm,
    };
  }

  /**
   * With sign · row at most its limit, no term can rise by more than `room` from its least value.
   * If one term is unbounded below, the others bound that term alone.
   */
  private shareRoom(
    row: Linear,
    sign: number,
    room: number,
    unbounded: number,
    error: number,
  ): boolean {
    if (room === Infinity || unbounded > 1) return true;
    const { indices, coefficients } = row;
    for (let k = 0; k < indices.length; k++) {
      const column = indices[k];
      const coefficient = sign * coefficients[k];
      const start = coefficient > 0 ? this.lower[column] : this.upper[column];
      if (unbounded === 1 && Number.isFinite(start)) continue;
      const end = (unbounded === 1 ? 0 : start) + room / coefficient;
      const safeEnd = looksExact(end, error)
        ? end
        : end + (error + ROUNDING * Math.abs(room)) / coefficient;
      const stillFeasible =
        coefficient > 0
          ? this.improve(column, -Infinity, safeEnd)
          : this.improve(column, safeEnd, Infinity);
      if (!stillFeasible) return false;
    }
    return true;
  }
}

/** A round result of moderate terms was not rounded, and is left round for readers of exports. */
function looksExact(value: number, error: number): boolean {
  return error < LEAST_STEP && Number.isInteger(value * 1024);
}
