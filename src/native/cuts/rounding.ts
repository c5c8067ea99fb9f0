// Mixed-integer rounding (Nemhauser and Wolsey). With f the fraction of b/δ and f_j that of a_j/δ,
//
//     Σ (⌊a_j/δ⌋ + max(0, f_j − f)/(1 − f)) z_j + Σ g_k s_k / (δ (1 − f)) <= ⌊b/δ⌋.
//
// The divisor δ, and which z_j to measure from their other bound, are chosen greedily.
import { LARGEST_ROUNDED, LEAST_FRACTION, ON_BOUND } from "../../numerics/cuts.js";
import type { Knapsack, KnapsackRule } from "./knapsack.js";

const MOST_DIVISORS = 6;
const MOST_FLIPS = 8;

export const roundKnapsack: KnapsackRule = (knapsack) => {
  const rounding = new Rounding(knapsack);
  const { integers } = knapsack;
  const inside: number[] = [];
  const divisors: number[] = [];
  let largest = 0;
  for (let j = 0; j < integers.length; j++) {
    const size = Math.abs(integers[j].weight);
    largest = Math.max(largest, size);
    if (integers[j].value <= ON_BOUND) continue;
    inside.push(j);
    if (divisors.length < MOST_DIVISORS && !divisors.includes(size)) divisors.push(size);
  }
  if (!divisors.includes(largest)) divisors.push(largest);
  for (const divisor of divisors) rounding.tryDivisor(divisor, inside);
  if (rounding.depth === 0) return undefined;
  for (let k = 2, first = rounding.divisor; k <= 8; k *= 2) rounding.tryDivisor(first / k, inside);
  for (const j of inside.slice(0, MOST_FLIPS)) {
    if (integers[j].range === Infinity) continue;
    rounding.flip(j);
    if (!rounding.tryDivisor(rounding.divisor, inside)) rounding.flip(j);
  }
  return rounding.cut();
};

function rounded(weight: number, fraction: number): number {
  const whole = Math.floor(weight);
  return whole + Math.max(0, weight - whole - fraction) / (1 - fraction);
}

class Rounding {
  divisor = 0;
  depth = 0;
  /** −1 where z_j stands for u_j − z_j. */
  private readonly signs: number[];
  private readonly flipped = new Set<number>();

  constructor(private readonly knapsack: Knapsack) {
    this.signs = knapsack.integers.map(() => 1);
  }

  flip(j: number): void {
    this.signs[j] *= -1;
    if (!this.flipped.delete(j)) this.flipped.add(j);
  }

  /** Keeps it if it gives the deepest cut so far. Only the terms `inside` are off their bounds. */
  tryDivisor(divisor: number, inside: readonly number[]): boolean {
    const { integers, realValue, realSquares } = this.knapsack;
    const { signs } = this;
    const side = this.capacity / divisor;
    const fraction = side - Math.floor(side);
    if (!(Math.min(fraction, 1 - fraction) >= LEAST_FRACTION && Math.abs(side) < LARGEST_ROUNDED))
      return false;
    const realFactor = 1 / (divisor * (1 - fraction));
    let excess = realFactor * realValue - Math.floor(side);
    for (let k = 0; k < inside.length; k++) {
      const { weight, value, range } = integers[inside[k]];
      const sign = signs[inside[k]];
      excess += rounded((sign * weight) / divisor, fraction) * (sign > 0 ? value : range - value);
    }
    if (excess <= ON_BOUND) return false;
    let squares = realFactor * realFactor * realSquares;
    for (let j = 0; j < integers.length; j++) {
      const term =
        rounded((signs[j] * integers[j].weight) / divisor, fraction) * integers[j].length;
      squares += term * term;
    }
    const depth = excess / Math.sqrt(squares);
    if (!(depth > this.depth * (1 + ON_BOUND))) return false;
    this.depth = depth;
    this.divisor = divisor;
    return true;
  }

  cut(): ReturnType<KnapsackRule> {
    const { divisor, signs } = this;
    const { integers } = this.knapsack;
    const scaled = this.capacity / divisor;
    let side = Math.floor(scaled);
    const fraction = scaled - side;
    const coefficients = integers.map(
      ({ weight }, j) => signs[j] * rounded((signs[j] * weight) / divisor, fraction),
    );
    for (const j of this.flipped) side += coefficients[j] * integers[j].range;
    return { coefficients, realFactor: 1 / (divisor * (1 - fraction)), side };
  }

  private get capacity(): number {
    let { capacity } = this.knapsack;
    if (this.flipped.size === 0) return capacity;
    for (const j of this.flipped)
      capacity -= this.knapsack.integers[j].weight * this.knapsack.integers[j].range;
    return capacity;
  }
}
