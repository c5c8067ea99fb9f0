import type { Linear } from "./linear.js";
import { AccurateSum, productError, sumError } from "./sum.js";
import { COEFFICIENT_ROUNDING, EPSILON, SIDE_ROUNDING } from "./tolerances.js";

/**
 * Weak duality, computed from the original rows. For any multipliers y,
 *
 *     cost·x = Σ y_r (a_r·x) + (cost − Σ y_r a_r)·x,
 *
 * and each term is bounded below by a bound of its row or column. So the result is valid however
 * inaccurate y is (Neumaier and Shcherbina). With no cost, a positive result proves infeasibility.
 * The sums have twice the precision of a double, so that large terms may cancel.
 */
export class Certificate {
  /**
   * After a finite `finish`: the safe reduced costs. Each unit that a column moves from its lower
   * bound (if its entry is positive) or its upper bound (if negative) adds that much to the bound.
   */
  readonly reduced: Float64Array;
  /** The size of the terms that make up the last bound. */
  magnitude = 0;
  private readonly errors: Float64Array;
  private readonly sizes: Float64Array;
  private readonly bound = new AccurateSum();
  private hasCost = false;

  constructor(columnCount: number) {
    this.reduced = new Float64Array(columnCount);
    this.errors = new Float64Array(columnCount);
    this.sizes = new Float64Array(columnCount);
  }

  begin(cost?: ArrayLike<number>): void {
    this.bound.reset();
    this.magnitude = 0;
    this.hasCost = cost !== undefined;
    this.errors.fill(0);
    for (let j = 0; j < this.reduced.length; j++) {
      this.reduced[j] = cost ? cost[j] : 0;
      this.sizes[j] = Math.abs(this.reduced[j]);
    }
  }

  /** A multiplier that would need an infinite side of its row is taken as zero. */
  addRow(
    { indices, coefficients }: Linear,
    multiplier: number,
    lower: number,
    upper: number,
  ): void {
    const side = multiplier > 0 ? lower : upper;
    if (multiplier === 0 || !Number.isFinite(multiplier * side)) return;
    this.bound.addProduct(multiplier, side);
    this.magnitude += Math.abs(multiplier * side);
    const { reduced, errors, sizes } = this;
    for (let k = 0; k < indices.length; k++) {
      const j = indices[k];
      const entry = -multiplier * coefficients[k];
      const sum = reduced[j] + entry;
      errors[j] +=
        productError(-multiplier, coefficients[k], entry) + sumError(reduced[j], entry, sum);
      reduced[j] = sum;
      sizes[j] += Math.abs(entry);
    }
  }

  /**
   * The proven lower bound on cost·x, given the columns' bounds. A column that lacks the bound it
   * needs must cancel to within the rounding of its own coefficients, or the result is −Infinity.
   */
  finish(lower: ArrayLike<number>, upper: ArrayLike<number>): number {
    const { reduced, errors, sizes, bound } = this;
    for (let j = 0; j < reduced.length; j++) {
      if (sizes[j] === 0) continue;
      const left = reduced[j] + errors[j];
      const error = sumError(reduced[j], errors[j], left);
      reduced[j] = left;
      if (left === 0) continue;
      let end = left > 0 ? lower[j] : upper[j];
      if (!Number.isFinite(end)) {
        if (!(Math.abs(left) <= COEFFICIENT_ROUNDING * sizes[j])) return -Infinity;
        reduced[j] = 0;
        end = Math.min(Math.max(0, lower[j]), upper[j]);
      }
      bound.addProduct(left, end);
      if (error !== 0) bound.addProduct(error, end);
      this.magnitude += Math.abs(left * end);
    }
    const margin = (this.hasCost ? 64 * EPSILON * EPSILON : SIDE_ROUNDING) * this.magnitude;
    const result = bound.value - margin - EPSILON * Math.abs(bound.value);
    return Number.isNaN(result) ? -Infinity : result;
  }
}
