import type { Linear } from "./simplex.js";
import { CERTIFICATE_CANCELLATION, CERTIFICATE_ROUNDING } from "./tolerances.js";

/**
 * Weak duality, computed from the original rows. For any multipliers y,
 *
 *     cost·x = Σ y_r (a_r·x) + (cost − Σ y_r a_r)·x,
 *
 * and each term is bounded below by a bound of its row or column. So the result is valid however
 * inaccurate y is (Neumaier and Shcherbina). With no cost, a positive result proves infeasibility.
 */
export class Certificate {
  private readonly reduced: Float64Array;
  private readonly sizes: Float64Array;
  private bound = 0;
  /** The size of the terms that make up the last bound. */
  magnitude = 0;

  constructor(columnCount: number) {
    this.reduced = new Float64Array(columnCount);
    this.sizes = new Float64Array(columnCount);
  }

  begin(cost?: ArrayLike<number>): void {
    this.bound = 0;
    this.magnitude = 0;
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
    const term = multiplier * (multiplier > 0 ? lower : upper);
    if (multiplier === 0 || !Number.isFinite(term)) return;
    this.bound += term;
    this.magnitude += Math.abs(term);
    const { reduced, sizes } = this;
    for (let k = 0; k < indices.length; k++) {
      const entry = multiplier * coefficients[k];
      reduced[indices[k]] -= entry;
      sizes[indices[k]] += Math.abs(entry);
    }
  }

  /** The proven lower bound on cost·x, given the columns' bounds. */
  finish(lower: ArrayLike<number>, upper: ArrayLike<number>): number {
    const { reduced, sizes } = this;
    for (let j = 0; j < reduced.length; j++) {
      if (reduced[j] === 0) continue;
      const end = reduced[j] > 0 ? lower[j] : upper[j];
      if (Number.isFinite(end)) {
        this.bound += reduced[j] * end;
        this.magnitude += Math.abs(reduced[j] * end);
      } else if (!(Math.abs(reduced[j]) <= CERTIFICATE_CANCELLATION * sizes[j])) {
        return -Infinity;
      }
    }
    return this.bound - CERTIFICATE_ROUNDING * this.magnitude;
  }
}
