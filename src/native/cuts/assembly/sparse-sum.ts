import { Doubles, doubles, Integers, integers } from "../../../lp/sparse/assembly/arrays";
import { PackedLists } from "../../../lp/sparse/assembly/packed-lists";
import { CUT_CANCELLATION } from "../../../numerics/cuts";

/** A sum of forms over an LP's variables, which keeps the size of what went into each coefficient. */
export class SparseSum {
  /** The first `count` are the variables that have been added to. */
  variables: Integers;
  count: i32 = 0;
  sizes: Doubles;
  private sums: Doubles;

  constructor(variableCount: i32) {
    this.variables = integers(variableCount);
    this.sums = doubles(variableCount);
    this.sizes = doubles(variableCount);
  }

  @inline coefficientOf(variable: i32): f64 {
    const sum = this.sums[variable];
    return abs(sum) <= CUT_CANCELLATION * this.sizes[variable] ? 0 : sum;
  }

  @inline add(variable: i32, amount: f64): void {
    if (amount === 0) return;
    if (this.sizes[variable] === 0) this.variables[this.count++] = variable;
    this.sums[variable] += amount;
    this.sizes[variable] += abs(amount);
  }

  addRow(rows: PackedLists, row: i32, factor: f64): void {
    for (let k = rows.start[row], end = rows.start[row + 1]; k < end; k++) {
      this.add(rows.index[k], factor * rows.value[k]);
    }
  }

  clear(): void {
    for (let k = 0; k < this.count; k++) {
      this.sums[this.variables[k]] = 0;
      this.sizes[this.variables[k]] = 0;
    }
    this.count = 0;
  }
}
