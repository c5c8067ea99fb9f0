import type { Interval } from "../convex/interval.js";
import type { Affine, Linear } from "../model/affine.js";
import type { LpRow } from "../lp/simplex.js";
import {
  BOUND_ROUNDING,
  LARGEST_DERIVED_BOUND,
  LEAST_BOUND_SHARE,
  LEAST_BOUND_STEP,
  LEAST_CONTRADICTION,
  ROUNDINGS_IN_A_SUM,
  WHOLE_BOUND,
} from "../numerics/reductions.js";

/** The least integer that a computed lower bound allows. */
export function roundUp(lower: number): number {
  if (Number.isInteger(lower)) return lower + 0;
  return Math.ceil(lower - Math.min(0.5, WHOLE_BOUND + BOUND_ROUNDING * Math.abs(lower))) + 0;
}

export function roundDown(upper: number): number {
  return 0 - roundUp(-upper);
}

/** The bounds that a row of one term sets on its column. Whole numbers are divided exactly. */
export function boundsOfSingleton(row: LpRow, integer: boolean): Interval {
  const coefficient = row.coefficients[0];
  const size = Math.abs(coefficient);
  return {
    lower: leastValue(coefficient > 0 ? row.lower : -row.upper, size, integer),
    upper: 0 - leastValue(coefficient > 0 ? -row.upper : row.lower, size, integer),
  };
}

/** The least x with coefficient · x >= limit, for a positive coefficient. */
function leastValue(limit: number, coefficient: number, integer: boolean): number {
  const bound = limit / coefficient;
  if (!integer) return bound + 0;
  const isExact = Number.isSafeInteger(limit) && Number.isSafeInteger(coefficient);
  return isExact ? Math.ceil(bound) + 0 : roundUp(bound);
}

const LONG_FORM = 12;

/** The values of a form over the box: the finite part of each end, and how many terms are infinite there. */
interface Extent {
  readonly indices: readonly number[];
  readonly least: number;
  readonly most: number;
  readonly unboundedBelow: number;
  readonly unboundedAbove: number;
  /** What rounding may have done to each end. */
  readonly leastError: number;
  readonly mostError: number;
  readonly widestTerm: number;
}

/** Bounds on the columns, tightened by interval arithmetic on rows, with a trail to undo it. */
export class Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The column of each change, oldest first. */
  readonly trail: number[] = [];
  /** How many terms have been read, for those who must limit their work. */
  work = 0;
  private readonly formerBounds: number[] = [];

  /** For long forms, until a bound changes: a form often occurs in a row and again in a disjunct. */
  private readonly extents = new Map<readonly number[], Extent>();

  constructor(
    private readonly columns: readonly { lower: number; upper: number; integer: boolean }[],
  ) {
    this.lower = new Float64Array(columns.length);
    this.upper = new Float64Array(columns.length);
    columns.forEach(({ lower, upper, integer }, j) => {
      this.lower[j] = integer ? Math.ceil(lower - WHOLE_BOUND) + 0 : lower;
      this.upper[j] = integer ? Math.floor(upper + WHOLE_BOUND) : upper;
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
    const column = row.indices[0];
    if (row.indices.length === 1 && !this.columns[column].integer) {
      const { lower, upper } = boundsOfSingleton(row, false);
      return this.lower[column] >= lower && this.upper[column] <= upper;
    }
    const { indices, coefficients } = row;
    let least = 0;
    let most = 0;
    for (let k = 0; k < indices.length; k++) {
      const coefficient = coefficients[k];
      least += coefficient * (coefficient > 0 ? this.lower : this.upper)[indices[k]];
      most += coefficient * (coefficient > 0 ? this.upper : this.lower)[indices[k]];
    }
    this.work += indices.length;
    return least >= row.lower && most <= row.upper;
  }

  /** Tightens the box by one row. False if no point of the box satisfies it. */
  propagate(row: LpRow): boolean {
    if (row.indices.length === 1 && row.coefficients[0] === 1) {
      const column = row.indices[0];
      if (row.lower <= this.upper[column] && row.upper >= this.lower[column]) {
        this.work++;
        return this.restrict(column, row.lower + 0, row.upper + 0);
      }
    } else if (this.leavesRoom(row)) return true;
    const extent = this.extentOf(row);
    const { lower, upper } = row;
    const roomAbove = upper - extent.least;
    const roomBelow = extent.most - lower;
    const errorAbove = extent.leastError + errorOfSide(upper);
    const errorBelow = extent.mostError + errorOfSide(lower);
    if (extent.unboundedBelow === 0 && roomAbove < -LEAST_CONTRADICTION - errorAbove) return false;
    if (extent.unboundedAbove === 0 && roomBelow < -LEAST_CONTRADICTION - errorBelow) return false;
    if (row.indices.length === 1) {
      const bounds = boundsOfSingleton(row, this.columns[row.indices[0]].integer);
      return this.restrict(row.indices[0], bounds.lower, bounds.upper);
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
    const share = width < Infinity ? LEAST_BOUND_SHARE * width : 0;
    const step = isBinary ? 0 : Math.max(LEAST_BOUND_STEP, share);
    const raises = lower > this.lower[column] + step && Math.abs(lower) <= LARGEST_DERIVED_BOUND;
    const lowers = upper < this.upper[column] - step && Math.abs(upper) <= LARGEST_DERIVED_BOUND;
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

  /** Whether no term's whole range can break the row. Most rows are so, and this is quick to see. */
  private leavesRoom({ indices, coefficients, lower, upper }: LpRow): boolean {
    if (indices.length >= LONG_FORM) return false;
    let least = 0;
    let most = 0;
    let widestTerm = 0;
    for (let k = 0; k < indices.length; k++) {
      const coefficient = coefficients[k];
      const low = coefficient * (coefficient > 0 ? this.lower : this.upper)[indices[k]];
      const high = coefficient * (coefficient > 0 ? this.upper : this.lower)[indices[k]];
      least += low;
      most += high;
      if (high - low > widestTerm) widestTerm = high - low;
    }
    const hasRoom =
      upper - least >= widestTerm && most - lower >= widestTerm && widestTerm < Infinity;
    if (hasRoom) this.work += indices.length;
    return hasRoom;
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
    let isWhole = true;
    let unboundedBelow = 0;
    let unboundedAbove = 0;
    for (let k = 0; k < indices.length; k++) {
      const coefficient = coefficients[k];
      const low = coefficient * (coefficient > 0 ? lower : upper)[indices[k]];
      const high = coefficient * (coefficient > 0 ? upper : lower)[indices[k]];
      if (high - low > widestTerm) widestTerm = high - low;
      isWhole &&= Math.floor(low) === low && Math.floor(high) === high;
      isWhole &&= Math.floor(coefficient) === coefficient;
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
    this.work += indices.length;
    const rounding = BOUND_ROUNDING * Math.max(1, indices.length / ROUNDINGS_IN_A_SUM);
    const isExact = isWhole && leastSize + mostSize < LARGEST_DERIVED_BOUND;
    return {
      indices,
      least,
      most,
      unboundedBelow,
      unboundedAbove,
      leastError: isExact ? 0 : rounding * leastSize,
      mostError: isExact ? 0 : rounding * mostSize,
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
      const origin = unbounded === 1 ? 0 : start;
      const end = origin + room / coefficient;
      const doubt = (error + BOUND_ROUNDING * Math.abs(room)) / coefficient;
      const safeEnd = looksExact(end, error / coefficient)
        ? end
        : end + doubt + Math.sign(coefficient) * Number.EPSILON * Math.abs(origin);
      const stillFeasible =
        coefficient > 0
          ? this.improve(column, -Infinity, safeEnd)
          : this.improve(column, safeEnd, Infinity);
      if (!stillFeasible) return false;
    }
    return true;
  }
}

function errorOfSide(side: number): number {
  return Math.floor(side) === side ? 0 : BOUND_ROUNDING * Math.abs(side);
}

/** A round result of moderate terms was not rounded, and is left round for readers of exports. */
function looksExact(value: number, error: number): boolean {
  return Math.abs(error) < WHOLE_BOUND && Number.isInteger(value * 1024);
}
