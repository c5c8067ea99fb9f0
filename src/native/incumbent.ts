import { cutoffFor } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { VALUE_ROUNDING } from "../numerics/search-tolerances.js";
import { accurateValue, largestTerm } from "../numerics/sum.js";
import { ROW_ROUNDING } from "../numerics/tolerances.js";

/** The best solution known to one thread. */
export class Incumbent {
  value = Infinity;
  point: Float64Array | undefined;
  /** Only points with an objective below this are still wanted. Half the gap is left for rounding. */
  cutoff = Infinity;
  /** What is lost of the value, or of a bound, where the objective's terms cancel. */
  private rounding = 0;

  constructor(
    private readonly program: DisjunctiveProgram,
    readonly gap: number,
    private readonly onPoint?: (point: Float64Array) => void,
  ) {}

  /** For a search that takes over from another, whose point it does not get. */
  wantOnlyBelow(cutoff: number): void {
    this.value = this.cutoff = cutoff;
  }

  /** Whether a node with this bound is settled: by the cutoff, or by a value that is the bound. */
  meets(bound: number): boolean {
    const { value, point, cutoff } = this;
    if (!point) return false;
    const rounding = Math.max(VALUE_ROUNDING * Math.max(1, Math.abs(value)), this.rounding);
    return bound >= cutoff || value <= bound + rounding;
  }

  /** Keeps a copy of a feasible point, by columns, if it is the best so far. */
  offer(point: ArrayLike<number>): boolean {
    const { objective } = this.program;
    const value = accurateValue(objective, point, objective.constant);
    if (!(value < this.value)) return false;
    this.rounding = (ROW_ROUNDING / 2) * largestTerm(objective, point);
    this.value = value;
    this.point = Float64Array.from({ length: this.program.columns.length }, (_, j) => point[j]);
    this.cutoff = cutoffFor(value, this.gap / 2);
    this.onPoint?.(this.point);
    return true;
  }
}
