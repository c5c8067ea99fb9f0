import { cutoffFor } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { valueAt } from "../model/affine.js";
import { VALUE_ROUNDING } from "../numerics/search-tolerances.js";

/** The best solution known to one thread. */
export class Incumbent {
  value = Infinity;
  point: Float64Array | undefined;
  /** Only points with an objective below this are still wanted. Half the gap is left for rounding. */
  cutoff = Infinity;

  constructor(
    private readonly program: DisjunctiveProgram,
    readonly gap: number,
    private readonly onPoint?: (point: Float64Array) => void,
  ) {}

  /** Whether a node with this bound is settled: by the cutoff, or by a value that is the bound. */
  meets(bound: number): boolean {
    const { value, point, cutoff } = this;
    if (!point) return false;
    return bound >= cutoff || value <= bound + VALUE_ROUNDING * Math.max(1, Math.abs(value));
  }

  /** Keeps a copy of a feasible point, by columns, if it is the best so far. */
  offer(point: ArrayLike<number>): boolean {
    const value = valueAt(this.program.objective, point);
    if (!(value < this.value)) return false;
    this.value = value;
    this.point = Float64Array.from({ length: this.program.columns.length }, (_, j) => point[j]);
    this.cutoff = cutoffFor(value, this.gap / 2);
    this.onPoint?.(this.point);
    return true;
  }
}
