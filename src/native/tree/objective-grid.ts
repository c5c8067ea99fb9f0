import type { DisjunctiveProgram } from "../../dnf/program.js";

/** What rounding in an LP's bound may add to it, in steps of the grid. */
const SAFETY = 1e-4;
const ROUNDING = 1e-9;

/** With integer coefficients on integer columns, the objective moves in steps of their divisor. */
export class ObjectiveGrid {
  /** Zero if the objective has no steps. */
  private readonly step: number;
  private readonly constant: number;

  constructor({ objective, columns }: DisjunctiveProgram) {
    const { indices, coefficients } = objective;
    const isIntegral = indices.every(
      (column, k) => columns[column].integer && Number.isSafeInteger(coefficients[k]),
    );
    this.step = isIntegral ? coefficients.reduce(greatestCommonDivisor, 0) : 0;
    this.constant = objective.constant;
  }

  /** The least value that the objective can take at or above this one. */
  atOrAbove(value: number): number {
    const { step, constant } = this;
    return step === 0 ? value : constant + step * Math.ceil((value - constant) / step - ROUNDING);
  }

  /** Lowers a cutoff to just above the greatest value below it that the objective can take. */
  lowerCutoff(cutoff: number): number {
    if (this.step === 0) return cutoff;
    const below = this.atOrAbove(cutoff) - this.step;
    return Math.min(cutoff, below + SAFETY * this.step + ROUNDING * Math.abs(below));
  }
}

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? Math.abs(first) : greatestCommonDivisor(second, first % second);
}
