// Any weighted sum of rows, with each variable measured from a bound, is a mixed knapsack
//
//     Σ a_j z_j + Σ g_k s_k <= b,   0 <= z_j <= u_j whole,   s_k >= 0 real,   g_k < 0.
//
// A real column may be measured from a bound that an integer moves (Marchand and Wolsey).
import { CUT_ROUNDING, ON_BOUND } from "../../numerics/cuts.js";
import type { Separation } from "./separation.js";
import { SparseSum } from "./sparse-sum.js";
import type { VariableBound } from "./variable-bounds.js";

/** `sign · (variable − its bound)`, which is never negative. */
export interface Term {
  readonly variable: number;
  readonly sign: number;
  readonly bound: VariableBound | undefined;
  readonly weight: number;
  /** At the point. */
  readonly value: number;
  readonly range: number;
  /** That of the variable's form. */
  readonly length: number;
}

export interface Knapsack {
  readonly integers: readonly Term[];
  readonly reals: readonly Term[];
  readonly capacity: number;
  /** Σ g_k s_k at the point, and the squared length of that form. */
  readonly realValue: number;
  readonly realSquares: number;
}

/** `Σ coefficients[j] · z_j + realFactor · Σ g_k s_k <= side`. */
export interface KnapsackCut {
  readonly coefficients: readonly number[];
  readonly realFactor: number;
  readonly side: number;
}

export type KnapsackRule = (knapsack: Knapsack) => KnapsackCut | undefined;

/** Turns sums of rows into knapsacks, and offers the deepest cut that the rules find for each. */
export class KnapsackCutter {
  /** Σ weight · (a row's form − its variable), which is zero at every point. */
  readonly equation: SparseSum;
  private readonly wholePart: SparseSum;

  constructor(
    private readonly separation: Separation,
    private readonly rules: readonly KnapsackRule[],
  ) {
    this.equation = new SparseSum(separation.point.values.length);
    this.wholePart = new SparseSum(separation.point.values.length);
  }

  addRow(r: number, weight: number): void {
    const { rows, columnCount } = this.separation.point;
    this.equation.addForm(rows[r], weight);
    this.equation.add(columnCount + r, -weight);
    this.separation.work += rows[r].indices.length;
  }

  /** Whether `sign · equation <= 0` gave a cut. */
  cut(sign: number): boolean {
    const knapsack = this.knapsackOf(sign);
    this.wholePart.clear();
    this.separation.work += this.equation.count;
    if (!knapsack) return false;
    this.separation.work += 4 * knapsack.integers.length * this.rules.length;
    let best: KnapsackCut | undefined;
    let deepest = ON_BOUND;
    for (const rule of this.rules) {
      const cut = rule(knapsack);
      const depth = cut ? depthOf(cut, knapsack) : 0;
      if (depth <= deepest) continue;
      best = cut;
      deepest = depth;
    }
    return best !== undefined && this.offer(best, knapsack);
  }

  /** Undefined if a variable has no bound, or no integer is fractional. */
  private knapsackOf(direction: number): Knapsack | undefined {
    const { equation, wholePart } = this;
    const { point } = this.separation;
    const { lower, upper, values, isWhole, lengths } = point;
    const reals: Term[] = [];
    let capacity = 0;
    let size = 0;
    let realValue = 0;
    let realSquares = 0;
    for (let k = 0; k < equation.count; k++) {
      const variable = equation.variables[k];
      const coefficient = direction * equation.coefficientOf(variable);
      size += equation.sizes[variable] * point.reachOf(variable);
      if (coefficient === 0) continue;
      if (lower[variable] === upper[variable]) {
        capacity -= coefficient * lower[variable];
      } else if (isWhole[variable]) {
        wholePart.add(variable, coefficient);
      } else {
        const sign = this.sideFor(variable, coefficient);
        const bound = this.variableBoundFor(variable, sign, coefficient);
        const start = bound ? bound.constant : sign > 0 ? lower[variable] : upper[variable];
        if (!Number.isFinite(start)) return undefined;
        capacity -= coefficient * start;
        size += Math.abs(coefficient * start);
        if (bound) wholePart.add(bound.integer, coefficient * bound.slope);
        const weight = sign * coefficient;
        if (weight > 0) continue;
        const value = Math.max(0, bound ? bound.distance : sign * (values[variable] - start));
        const length = lengths[variable];
        reals.push({ variable, sign, bound, weight, value, range: Infinity, length });
        realValue += weight * value;
        realSquares += weight * weight * length * length;
      }
    }

    const integers: Term[] = [];
    let hasFraction = false;
    for (let k = 0; k < wholePart.count; k++) {
      const variable = wholePart.variables[k];
      const coefficient = wholePart.coefficientOf(variable);
      size += wholePart.sizes[variable] * point.reachOf(variable);
      if (coefficient === 0) continue;
      const sign =
        values[variable] - lower[variable] <= upper[variable] - values[variable] ? 1 : -1;
      const start = sign > 0 ? lower[variable] : upper[variable];
      if (!Number.isFinite(start)) return undefined;
      capacity -= coefficient * start;
      hasFraction ||= point.isFractional(variable);
      const value = Math.max(0, sign * (values[variable] - start));
      const range = upper[variable] - lower[variable];
      const length = lengths[variable];
      integers.push({
        variable,
        sign,
        bound: undefined,
        weight: sign * coefficient,
        value,
        range,
        length,
      });
    }
    capacity += CUT_ROUNDING * size;
    return hasFraction ? { integers, reals, capacity, realValue, realSquares } : undefined;
  }

  /** 1 to measure a real from below. Of two bounds that are as near, one lets its term be dropped. */
  private sideFor(variable: number, coefficient: number): number {
    const { point, bounds } = this.separation;
    const isColumn = variable < point.columnCount;
    const below = isColumn
      ? bounds.distanceBelow(variable)
      : point.values[variable] - point.lower[variable];
    const above = isColumn
      ? bounds.distanceAbove(variable)
      : point.upper[variable] - point.values[variable];
    if (Math.abs(below - above) > ON_BOUND) return below < above ? 1 : -1;
    return coefficient > 0 ? 1 : -1;
  }

  private variableBoundFor(
    variable: number,
    sign: number,
    coefficient: number,
  ): VariableBound | undefined {
    const { point, bounds } = this.separation;
    if (variable >= point.columnCount) return undefined;
    const bound = (sign > 0 ? bounds.below : bounds.above)[variable];
    if (!bound || sign * coefficient > 0) return bound;
    const plain =
      sign * (point.values[variable] - (sign > 0 ? point.lower : point.upper)[variable]);
    return bound.distance < plain - ON_BOUND ? bound : undefined;
  }

  private offer(
    { coefficients, realFactor, side }: KnapsackCut,
    { integers, reals }: Knapsack,
  ): boolean {
    const { draft, point } = this.separation;
    let size = Math.abs(side);
    const add = ({ variable, sign, bound }: Term, coefficient: number): void => {
      const shift =
        sign *
        coefficient *
        (bound ? bound.constant : (sign > 0 ? point.lower : point.upper)[variable]);
      draft.add(variable, sign * coefficient);
      if (bound) draft.add(bound.integer, -sign * coefficient * bound.slope);
      side += shift;
      size += Math.abs(shift);
    };
    integers.forEach((term, j) => add(term, coefficients[j]));
    for (const term of reals) add(term, realFactor * term.weight);
    return this.separation.offer(side, size);
  }
}

function depthOf({ coefficients, realFactor, side }: KnapsackCut, knapsack: Knapsack): number {
  const { integers } = knapsack;
  let excess = realFactor * knapsack.realValue - side;
  let squares = realFactor * realFactor * knapsack.realSquares;
  for (let j = 0; j < integers.length; j++) {
    excess += coefficients[j] * integers[j].value;
    squares += (coefficients[j] * integers[j].length) ** 2;
  }
  return excess / Math.sqrt(squares) || 0;
}
