// Not all members of a cover C are 1: Σ z_j <= |C| − 1. Cap the members' weights at the level where
// they just fill the knapsack. Any item that outweighs the h heaviest of those counts h times
// (Letchford and Souli).
import { coverOf, cutOnBinaries, isBinary, type Cover } from "./cover.js";
import type { KnapsackRule } from "./knapsack.js";

export const liftKnapsackCover: KnapsackRule = (knapsack) => {
  if (knapsack.reals.length > 0) return undefined;
  if (knapsack.integers.some((term) => !isBinary(term) && term.weight < 0)) return undefined;
  const cover = coverOf(knapsack);
  if (!cover) return undefined;
  const level = levelOf(cover);
  let total = cover.margin;
  const sums = cover.weights.map((weight) => (total += Math.min(level, weight)));
  const members = new Set(cover.members);
  const lifted = (j: number, weight: number): number => {
    let count = 0;
    while (count < sums.length && weight > sums[count]) count++;
    return members.has(j) ? Math.max(1, count) : count;
  };
  return cutOnBinaries(knapsack, lifted, 0, sums.length - 1);
};

function levelOf({ weights, capacity }: Cover): number {
  let left = capacity;
  let count = weights.length;
  while (count > 1 && weights[count - 1] < left / count) left -= weights[--count];
  return left / count;
}
