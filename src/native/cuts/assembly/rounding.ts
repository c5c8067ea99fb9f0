// Mixed-integer rounding (Nemhauser and Wolsey). With f the fraction of b/δ and f_j that of a_j/δ,
//
//     Σ (⌊a_j/δ⌋ + max(0, f_j − f)/(1 − f)) z_j + Σ g_k s_k / (δ (1 − f)) <= ⌊b/δ⌋.
//
// The divisor δ, and which z_j to measure from their other bound, are chosen greedily.
import { Doubles, doubles } from "../../../lp/sparse/assembly/arrays";
import { LARGEST_ROUNDED, LEAST_FRACTION, ON_BOUND } from "../../../numerics/cuts";
import { Knapsack, KnapsackCut, KnapsackRule } from "./knapsack";

const MOST_DIVISORS = 6;
const MOST_FLIPS = 8;

function rounded(weight: f64, fraction: f64): f64 {
  const whole = floor(weight);
  return whole + max(0, weight - whole - fraction) / (1 - fraction);
}

export class Rounding extends KnapsackRule {
  private divisor: f64 = 0;
  private depth: f64 = 0;
  /** By integer: −1 where z_j stands for u_j − z_j. */
  private signs: Doubles = doubles(0);
  /** The integers that are off their bounds. */
  private inside: i32[] = [];
  private divisors: f64[] = [];

  cut(knapsack: Knapsack, into: KnapsackCut): bool {
    const inside = this.inside;
    this.signs = into.coefficients.fill(1, 0, knapsack.integers.count);
    this.depth = 0;
    this.listDivisors(knapsack);
    for (let k = 0; k < this.divisors.length; k++) this.tryDivisor(knapsack, this.divisors[k]);
    if (this.depth === 0) return false;
    const first = this.divisor;
    for (let parts: f64 = 2; parts <= 8; parts *= 2) this.tryDivisor(knapsack, first / parts);
    for (let k = 0; k < min(inside.length, MOST_FLIPS); k++) {
      if (knapsack.integers.at(inside[k]).range === Infinity) continue;
      this.signs[inside[k]] = -1;
      if (!this.tryDivisor(knapsack, this.divisor)) this.signs[inside[k]] = 1;
    }
    this.write(knapsack, into);
    return true;
  }

  private listDivisors(knapsack: Knapsack): void {
    const divisors = this.divisors;
    let largest: f64 = 0;
    this.inside.length = 0;
    divisors.length = 0;
    for (let j = 0; j < knapsack.integers.count; j++) {
      const size = abs(knapsack.integers.at(j).weight);
      largest = max(largest, size);
      if (knapsack.integers.at(j).value <= ON_BOUND) continue;
      this.inside.push(j);
      if (divisors.length < MOST_DIVISORS && !divisors.includes(size)) divisors.push(size);
    }
    if (!divisors.includes(largest)) divisors.push(largest);
  }

  /** Keeps it if it gives the deepest cut so far. */
  private tryDivisor(knapsack: Knapsack, divisor: f64): bool {
    const integers = knapsack.integers;
    const signs = this.signs;
    const side = this.capacityOf(knapsack) / divisor;
    const fraction = side - floor(side);
    if (!(min(fraction, 1 - fraction) >= LEAST_FRACTION && abs(side) < LARGEST_ROUNDED))
      return false;
    const realFactor = 1 / (divisor * (1 - fraction));
    let excess = realFactor * knapsack.realValue - floor(side);
    for (let k = 0; k < this.inside.length; k++) {
      const term = integers.at(this.inside[k]);
      const sign = signs[this.inside[k]];
      const value = sign > 0 ? term.value : term.range - term.value;
      excess += rounded((sign * term.weight) / divisor, fraction) * value;
    }
    if (excess <= ON_BOUND) return false;
    let squares = realFactor * realFactor * knapsack.realSquares;
    for (let j = 0; j < integers.count; j++) {
      const term = integers.at(j);
      const slope = rounded((signs[j] * term.weight) / divisor, fraction) * term.length;
      squares += slope * slope;
    }
    const depth = excess / sqrt(squares);
    if (!(depth > this.depth * (1 + ON_BOUND))) return false;
    this.depth = depth;
    this.divisor = divisor;
    return true;
  }

  /** The coefficients take the place of the signs. */
  private write(knapsack: Knapsack, into: KnapsackCut): void {
    const scaled = this.capacityOf(knapsack) / this.divisor;
    const fraction = scaled - floor(scaled);
    into.side = floor(scaled);
    into.realFactor = 1 / (this.divisor * (1 - fraction));
    for (let j = 0; j < knapsack.integers.count; j++) {
      const term = knapsack.integers.at(j);
      const sign = this.signs[j];
      into.coefficients[j] = sign * rounded((sign * term.weight) / this.divisor, fraction);
      if (sign < 0) into.side += into.coefficients[j] * term.range;
    }
  }

  private capacityOf(knapsack: Knapsack): f64 {
    let capacity = knapsack.capacity;
    for (let k = 0; k < min(this.inside.length, MOST_FLIPS); k++) {
      const term = knapsack.integers.at(this.inside[k]);
      if (this.signs[this.inside[k]] < 0) capacity -= term.weight * term.range;
    }
    return capacity;
  }
}
