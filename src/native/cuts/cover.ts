import { COVER_MARGIN, ON_BOUND } from "../../numerics/cuts.js";
import type { Knapsack, KnapsackCut, Term } from "./knapsack.js";

/** Binaries that do not all fit, once those with a negative weight are complemented. */
export interface Cover {
  /** Positions among the knapsack's integers, the heaviest first, and their weights. */
  readonly members: readonly number[];
  readonly weights: readonly number[];
  readonly capacity: number;
  /** By how much the members pass the capacity. */
  readonly excess: number;
  /** Weights this near each other may be equal but for rounding. */
  readonly margin: number;
}

export function isBinary({ range }: Term): boolean {
  return range === 1;
}

/** Takes the binaries that are nearest to 1 at the point. Other integers take no part. */
export function coverOf(knapsack: Knapsack): Cover | undefined {
  const { integers } = knapsack;
  const sizeOf = (j: number): number => Math.abs(integers[j].weight);
  const valueOf = (j: number): number =>
    integers[j].weight > 0 ? integers[j].value : 1 - integers[j].value;
  let { capacity } = knapsack;
  const candidates: number[] = [];
  for (let j = 0; j < integers.length; j++) {
    if (!isBinary(integers[j])) continue;
    if (integers[j].weight < 0) capacity -= integers[j].weight;
    if (valueOf(j) > ON_BOUND) candidates.push(j);
  }
  if (!(capacity > 0)) return undefined;
  candidates.sort(
    (j, k) => (1 - valueOf(j)) / sizeOf(j) - (1 - valueOf(k)) / sizeOf(k) || sizeOf(k) - sizeOf(j),
  );
  const margin = COVER_MARGIN * capacity;
  let excess = -capacity;
  let count = 0;
  while (count < candidates.length && excess <= 10 * margin) excess += sizeOf(candidates[count++]);
  if (excess <= 10 * margin) return undefined;
  const members = candidates.slice(0, count).sort((j, k) => sizeOf(k) - sizeOf(j));
  return { members, weights: members.map(sizeOf), capacity, excess, margin };
}

/**
 * The cut with these coefficients on the complemented binaries. A wider integer counts as a real:
 * it is dropped if its weight is positive.
 */
export function cutOnBinaries(
  { integers }: Knapsack,
  coefficientOf: (j: number, weight: number) => number,
  realFactor: number,
  side: number,
): KnapsackCut {
  const coefficients = integers.map((term, j) => {
    if (!isBinary(term)) return realFactor * Math.min(0, term.weight);
    const coefficient = coefficientOf(j, Math.abs(term.weight));
    if (term.weight > 0) return coefficient;
    side -= coefficient;
    return -coefficient;
  });
  return { coefficients, realFactor, side };
}
