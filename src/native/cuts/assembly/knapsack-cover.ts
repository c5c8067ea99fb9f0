// Not all members of a cover C are 1: Σ z_j <= |C| − 1. Cap the members' weights at the level where
// they just fill the knapsack. Any item that outweighs the h heaviest of those counts h times
// (Letchford and Souli).
import { CoverRule, isBinary } from "./cover";
import { Knapsack, KnapsackCut } from "./knapsack";

export class KnapsackCover extends CoverRule {
  /** Of the first members' capped weights. */
  private sums: f64[] = [];

  cut(knapsack: Knapsack, into: KnapsackCut): bool {
    if (knapsack.reals.count > 0) return false;
    for (let j = 0; j < knapsack.integers.count; j++) {
      const term = knapsack.integers.at(j);
      if (!isBinary(term) && term.weight < 0) return false;
    }
    if (!this.findCover(knapsack)) return false;
    const level = this.level();
    let total = this.margin;
    this.sums.length = 0;
    for (let k = 0; k < this.weights.length; k++) {
      this.sums.push((total += min(level, this.weights[k])));
    }
    this.write(knapsack, 0, this.sums.length - 1, into);
    return true;
  }

  protected lifted(weight: f64, isMember: bool): f64 {
    let count = 0;
    while (count < this.sums.length && weight > this.sums[count]) count++;
    return isMember ? max(1, count) : count;
  }

  private level(): f64 {
    let left = this.capacity;
    let count = this.weights.length;
    while (count > 1 && this.weights[count - 1] < left / <f64>count) left -= this.weights[--count];
    return left / <f64>count;
  }
}
