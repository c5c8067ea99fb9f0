import type { Linear } from "../../lp/simplex.js";
import { CUT_CANCELLATION } from "../../numerics/cuts.js";

/** A sum of forms over an LP's variables, which keeps the size of what went into each coefficient. */
export class SparseSum {
  /** The first `count` are the variables that have been added to. */
  readonly variables: Int32Array;
  count = 0;
  readonly sizes: Float64Array;
  private readonly sums: Float64Array;

  constructor(variableCount: number) {
    this.variables = new Int32Array(variableCount);
    this.sums = new Float64Array(variableCount);
    this.sizes = new Float64Array(variableCount);
  }

  coefficientOf(variable: number): number {
    const sum = this.sums[variable];
    return Math.abs(sum) <= CUT_CANCELLATION * this.sizes[variable] ? 0 : sum;
  }

  add(variable: number, amount: number): void {
    if (amount === 0) return;
    if (this.sizes[variable] === 0) this.variables[this.count++] = variable;
    this.sums[variable] += amount;
    this.sizes[variable] += Math.abs(amount);
  }

  addForm({ indices, coefficients }: Linear, factor: number): void {
    for (let k = 0; k < indices.length; k++) this.add(indices[k], factor * coefficients[k]);
  }

  clear(): void {
    const { variables, sums, sizes } = this;
    for (let k = 0; k < this.count; k++) sums[variables[k]] = sizes[variables[k]] = 0;
    this.count = 0;
  }
}
