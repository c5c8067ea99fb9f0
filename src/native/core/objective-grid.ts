import type { DisjunctiveProgram } from "../../dnf/program.js";
import { CONVERSION_ROUNDING, STEP_MARGIN } from "../../numerics/search-tolerances.js";
import { wholeBelow, wholeProportions } from "../encoding/whole-numbers.js";

/** With costs in whole proportions on integer columns, the objective moves in steps. */
export class ObjectiveGrid {
  /** Steps to a unit of the objective; zero if it has none. */
  private readonly scale: number;
  private readonly constant: number;

  constructor({ objective, columns }: DisjunctiveProgram) {
    const { indices, coefficients } = objective;
    const isIntegral = indices.length > 0 && indices.every((column) => columns[column].integer);
    this.scale = (isIntegral && wholeProportions(coefficients.map(Math.abs))?.factor) || 0;
    this.constant = objective.constant;
  }

  /** The least value that the objective can take at or above this one. */
  atOrAbove(value: number): number {
    if (this.scale === 0 || !Number.isFinite(value)) return value;
    const below = this.stepBelow(value);
    const isSure = below < (value - this.constant) * this.scale;
    return isSure ? Math.max(value, this.constant + (below + 1) / this.scale) : value;
  }

  /** Lowers a cutoff to just above the greatest value below it that the objective can take. */
  lowerCutoff(cutoff: number): number {
    if (this.scale === 0 || cutoff === Infinity) return cutoff;
    const steps = this.stepBelow(cutoff) + STEP_MARGIN + this.noiseAt(cutoff);
    return Math.min(cutoff, this.constant + steps / this.scale);
  }

  private stepBelow(value: number): number {
    return wholeBelow((value - this.constant) * this.scale, this.noiseAt(value));
  }

  private noiseAt(value: number): number {
    return CONVERSION_ROUNDING * (Math.abs(value) + Math.abs(this.constant)) * this.scale;
  }
}
