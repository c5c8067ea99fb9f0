import { CUT_ROUNDING, ON_BOUND } from "../../../numerics/cuts";
import { Knapsack, KnapsackCut, KnapsackRule, Term } from "./knapsack";
import { Separation } from "./separation";
import { SparseSum } from "./sparse-sum";
import { VariableBound } from "./variable-bounds";

/**
 * Turns sums of rows into knapsacks, and offers the deepest cut that the rules find for each. A real
 * column may be measured from a bound that an integer moves (Marchand and Wolsey).
 */
export class KnapsackCutter {
  /** Σ weight · (a row's form − its variable), which is zero at every point. */
  equation: SparseSum;
  private wholePart: SparseSum;
  private knapsack: Knapsack = new Knapsack();
  private best: KnapsackCut = new KnapsackCut();
  private trial: KnapsackCut = new KnapsackCut();
  /** The size of the terms that make up the knapsack's capacity. */
  private size: f64 = 0;

  constructor(
    public separation: Separation,
    private rules: KnapsackRule[],
  ) {
    this.equation = new SparseSum(separation.point.values.length);
    this.wholePart = new SparseSum(separation.point.values.length);
  }

  addRow(row: i32, weight: f64): void {
    const point = this.separation.point;
    this.equation.addRow(point.rows, row, weight);
    this.equation.add(point.columnCount + row, -weight);
    this.separation.work += point.rows.lengthOf(row);
  }

  /** Whether `sign · equation <= 0` gave a cut. */
  cut(sign: f64): bool {
    const knapsack = this.knapsack;
    this.separation.work += this.equation.count;
    if (!this.takeReals(sign) || !this.takeIntegers()) return false;
    this.separation.work += 4 * knapsack.integers.count * this.rules.length;
    let deepest = ON_BOUND;
    for (let k = 0; k < this.rules.length; k++) {
      const trial = this.trial;
      trial.makeRoomFor(knapsack);
      const depth = this.rules[k].cut(knapsack, trial) ? trial.depthIn(knapsack) : 0;
      if (!(depth > deepest)) continue;
      deepest = depth;
      this.trial = this.best;
      this.best = trial;
    }
    return deepest > ON_BOUND && this.offer(this.best);
  }

  /** Starts the knapsack, and leaves its integers in `wholePart`. False if a real has no bound. */
  private takeReals(direction: f64): bool {
    const equation = this.equation;
    const knapsack = this.knapsack;
    const point = this.separation.point;
    this.wholePart.clear();
    knapsack.reals.count = 0;
    knapsack.capacity = knapsack.realValue = knapsack.realSquares = this.size = 0;
    for (let k = 0; k < equation.count; k++) {
      const variable = equation.variables[k];
      const coefficient = direction * equation.coefficientOf(variable);
      this.size += equation.sizes[variable] * point.reachOf(variable);
      if (coefficient === 0) continue;
      if (point.lower[variable] === point.upper[variable]) {
        knapsack.capacity -= coefficient * point.lower[variable];
      } else if (point.isWhole[variable]) this.wholePart.add(variable, coefficient);
      else if (!this.takeReal(variable, coefficient)) return false;
    }
    return true;
  }

  private takeReal(variable: i32, coefficient: f64): bool {
    const knapsack = this.knapsack;
    const point = this.separation.point;
    const sign = this.sideFor(variable, coefficient);
    const bound = this.variableBoundFor(variable, sign, coefficient);
    const start = bound ? bound.constant : point.startOf(variable, sign);
    if (!isFinite(start)) return false;
    knapsack.capacity -= coefficient * start;
    this.size += abs(coefficient * start);
    if (bound) this.wholePart.add(bound.integer, coefficient * bound.slope);
    const weight = sign * coefficient;
    if (weight > 0) return true;
    const slope = weight * point.lengths[variable];
    const value = bound ? bound.distance : sign * (point.values[variable] - start);
    knapsack.reals.add(variable, sign, coefficient).bound = bound;
    knapsack.realValue += weight * max(0, value);
    knapsack.realSquares += slope * slope;
    return true;
  }

  /** False if one has no bound, or none is fractional. */
  private takeIntegers(): bool {
    const wholePart = this.wholePart;
    const knapsack = this.knapsack;
    const point = this.separation.point;
    let hasFraction = false;
    knapsack.integers.count = 0;
    for (let k = 0; k < wholePart.count; k++) {
      const variable = wholePart.variables[k];
      const coefficient = wholePart.coefficientOf(variable);
      this.size += wholePart.sizes[variable] * point.reachOf(variable);
      if (coefficient === 0) continue;
      const value = point.values[variable];
      const sign: f64 = value - point.lower[variable] <= point.upper[variable] - value ? 1 : -1;
      const start = point.startOf(variable, sign);
      if (!isFinite(start)) return false;
      knapsack.capacity -= coefficient * start;
      hasFraction = hasFraction || point.isFractional(variable);
      const term = knapsack.integers.add(variable, sign, coefficient);
      term.value = max(0, sign * (value - start));
      term.range = point.upper[variable] - point.lower[variable];
      term.length = point.lengths[variable];
    }
    knapsack.capacity += CUT_ROUNDING * this.size;
    return hasFraction;
  }

  /** 1 to measure a real from below. Of two bounds that are as near, one lets its term be dropped. */
  private sideFor(variable: i32, coefficient: f64): f64 {
    const below = this.separation.bounds.distanceOf(variable, 1);
    const above = this.separation.bounds.distanceOf(variable, -1);
    if (abs(below - above) > ON_BOUND) return below < above ? 1 : -1;
    return coefficient > 0 ? 1 : -1;
  }

  private variableBoundFor(variable: i32, sign: f64, coefficient: f64): VariableBound | null {
    const point = this.separation.point;
    const bound = this.separation.bounds.startOf(variable, sign);
    if (!bound || sign * coefficient > 0) return bound;
    const plain = sign * (point.values[variable] - point.startOf(variable, sign));
    return bound.distance < plain - ON_BOUND ? bound : null;
  }

  private offer(cut: KnapsackCut): bool {
    const integers = this.knapsack.integers;
    const reals = this.knapsack.reals;
    let side = cut.side;
    let size = abs(side);
    for (let k = 0; k < integers.count + reals.count; k++) {
      const isInteger = k < integers.count;
      const term = isInteger ? integers.at(k) : reals.at(k - integers.count);
      const shift = this.write(
        term,
        isInteger ? cut.coefficients[k] : cut.realFactor * term.weight,
      );
      side += shift;
      size += abs(shift);
    }
    return this.separation.offer(side, size);
  }

  /** Adds a multiple of the term to the draft, and returns what that adds to the side. */
  private write(term: Term, coefficient: f64): f64 {
    const draft = this.separation.draft;
    const bound = term.bound;
    const factor = term.sign * coefficient;
    draft.add(term.variable, factor);
    if (!bound) return factor * this.separation.point.startOf(term.variable, term.sign);
    draft.add(bound.integer, -factor * bound.slope);
    return factor * bound.constant;
  }
}
