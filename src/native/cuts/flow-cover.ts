// A cover C that passes the capacity by λ gives, with s for the real terms,
//
//     Σ_C min(a_j, λ) (1 − z_j) + s >= λ + Σ φ(a_j) z_j,
//
// where φ lifts the other binaries (Marchand and Wolsey). Where flows have been measured from their
// bounds x <= u·z, this is the lifted flow cover inequality.
import { coverOf, cutOnBinaries } from "./cover.js";
import type { KnapsackRule } from "./knapsack.js";

export const liftFlowCover: KnapsackRule = (knapsack) => {
  const cover = knapsack.reals.length > 0 && coverOf(knapsack);
  if (!cover) return undefined;
  const { weights, excess } = cover;
  let total = 0;
  const sums = weights.filter((weight) => weight > excess).map((weight) => (total += weight));
  if (sums.length === 0) return undefined;
  const members = new Set(cover.members);
  const lifted = (j: number, weight: number): number => {
    if (members.has(j)) return Math.min(weight, excess);
    let count = 0;
    while (count < sums.length - 1 && weight > sums[count]) count++;
    return count * excess + Math.max(0, weight - sums[count] + excess);
  };
  const side = weights.reduce((sum, weight) => sum + Math.min(weight, excess), -excess);
  return cutOnBinaries(knapsack, lifted, 1, side);
};
