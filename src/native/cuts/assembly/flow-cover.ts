// A cover C that passes the capacity by λ gives, with s for the real terms,
//
//     Σ_C min(a_j, λ) (1 − z_j) + s >= λ + Σ φ(a_j) z_j,
//
// where φ lifts the other binaries (Marchand and Wolsey). Where flows have been measured from their
// bounds x <= u·z, this is the lifted flow cover inequality.
import { CoverRule } from "./cover";
import { Knapsack, KnapsackCut } from "./knapsack";

export class FlowCover extends CoverRule {
  /** Of the first members that each outweigh the excess. */
  private sums: f64[] = [];

  cut(knapsack: Knapsack, into: KnapsackCut): bool {
    if (knapsack.reals.count === 0 || !this.findCover(knapsack)) return false;
    let total: f64 = 0;
    let side = -this.excess;
    this.sums.length = 0;
    for (let k = 0; k < this.weights.length; k++) {
      if (this.weights[k] > this.excess) this.sums.push((total += this.weights[k]));
      side += min(this.weights[k], this.excess);
    }
    if (this.sums.length > 0) this.write(knapsack, 1, side, into);
    return this.sums.length > 0;
  }

  protected lifted(weight: f64, isMember: bool): f64 {
    const sums = this.sums;
    if (isMember) return min(weight, this.excess);
    let count = 0;
    while (count < sums.length - 1 && weight > sums[count]) count++;
    return <f64>count * this.excess + max(0, weight - sums[count] + this.excess);
  }
}
