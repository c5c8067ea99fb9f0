// A primal-dual interior-point method for a local optimum of a smooth problem, after Wächter and
// Biegler: Newton steps on the barrier problem, a Hessian that is raised until the step descends, and
// a filter. It has no phase for restoring feasibility: a search has other points to start from.
import { keepDeadline } from "../deadline.js";
import { clamp } from "../interval.js";
import { NewtonSystem } from "./newton-system.js";
import type { SmoothProblem } from "./problem.js";

// All of these are in units in which the variables, the equations and the cost have the size 1.
const FIRST_BARRIER = 1e-3;
/** The last barrier costs the objective this share of its value, in all. */
const LAST_GAP = 1e-9;
const LEAST_BARRIER = 1e-14;
const FEASIBLE = 1e-10;
/** The start is moved this far inside its bounds. */
const PUSH = 1e-2;
/** It makes the matrix quasi-definite. Being a pull towards the last point, it leaves the limit alone. */
const REGULARISATION = 1e-9;
/** At the start, a defined variable takes its true value even if that is close to a bound. */
const FIRST_USABLE_ROOM = 0.9999;
/** The pull on a multiplier weakens over this range. */
const HIGH_PRICES = { lower: 1, upper: 1e4 };
const FIRST_RAISE = 1e-4;
const MOST_RAISE = 1e12;
/** A bound's multiplier stays within this factor of barrier / distance. */
const CENTRALITY = 1e10;
const MOST_STEPS = 120;
const MOST_HALVINGS = 12;
/** It ends after so many steps in which the violation has not been halved, or the barrier lowered. */
const PATIENCE = 20;
/** Multiplications in one factorisation. */
const MOST_FACTOR_WORK = 2e7;

export interface LocalOptimum {
  /** The last point, which need not be feasible. */
  readonly point: Float64Array;
  /** What it misses the equations by in all, or 0 if that is as little as is asked for. */
  readonly violation: number;
  /** For each equation, what it is worth as a share of the cost. */
  readonly prices: Float64Array;
  /** In about microseconds. */
  readonly work: number;
}

/**
 * Undefined if the problem is too dense. `doubt` is below 1 for a start that is known to be near an
 * optimum, which the barrier then moves that much less.
 */
export function minimiseLocally(problem: SmoothProblem, doubt = 1): LocalOptimum | undefined {
  const system = new NewtonSystem(problem, MOST_FACTOR_WORK);
  return system.factors && new InteriorPoint(problem, system, doubt).run();
}

class InteriorPoint {
  private point: Float64Array;
  private trial: Float64Array;
  private readonly sizes: Float64Array;
  private readonly equationSizes: Float64Array;
  private readonly cost: Float64Array;
  private readonly costUnit: number;
  private readonly multipliers: Float64Array;
  // By finite bound of a variable that is free: sign · (variable − end) > 0.
  private readonly bounded: number[] = [];
  private readonly signs: number[] = [];
  private readonly ends: number[] = [];
  private readonly duals: Float64Array;
  private readonly side: Float64Array;
  private readonly step: Float64Array;
  private barrier: number;
  private raise = 0;
  private filter: { violation: number; merit: number }[] = [];
  private work = 0;

  constructor(
    private readonly problem: SmoothProblem,
    private readonly system: NewtonSystem,
    doubt: number,
  ) {
    this.barrier = doubt * FIRST_BARRIER;
    const { lower, upper, start, cost, equations } = problem;
    this.sizes = Float64Array.from(start, (value, j) => sizeOf(value, upper[j] - lower[j]));
    this.point = Float64Array.from(start, (value, j) => {
      const push = doubt * PUSH * this.sizes[j];
      if (lower[j] === upper[j]) return lower[j];
      for (const [sign, end] of [
        [1, lower[j]],
        [-1, upper[j]],
      ]) {
        if (!Number.isFinite(end)) continue;
        this.bounded.push(j);
        this.signs.push(sign);
        this.ends.push(end);
      }
      return Math.min(Math.max(value, lower[j] + push), upper[j] - push);
    });
    this.multipliers = new Float64Array(equations.length);
    system.evaluate(this.point, this.multipliers, FIRST_USABLE_ROOM);
    this.trial = this.point.slice();
    this.costUnit =
      cost.reduce((most, c, j) => Math.max(most, Math.abs(c) * this.sizes[j]), 0) || 1;
    this.cost = Float64Array.from(cost, (c, j) => (lower[j] < upper[j] ? c / this.costUnit : 0));
    this.duals = Float64Array.from(this.bounded, (_, b) => this.barrier / this.room(b, this.point));
    this.side = new Float64Array(start.length + equations.length);
    this.step = this.side.slice();
    this.equationSizes = system.sizesOfEquations(this.sizes);
  }

  run(): LocalOptimum {
    this.estimateMultipliers();
    const mostViolation = 100 * Math.max(1, this.violation());
    let [leastViolation, lastProgress] = [Infinity, 0];
    for (let count = 0; count < MOST_STEPS && count - lastProgress < PATIENCE; count++) {
      keepDeadline();
      const violation = this.violation();
      if (violation < leastViolation / 2) [leastViolation, lastProgress] = [violation, count];
      const [last, error] = [this.lastBarrier(), this.error()];
      const isCentred = (): boolean => error <= 10 * this.barrier;
      if (this.barrier <= last && error <= Math.max(10 * last, FEASIBLE)) break;
      while (this.barrier > last && isCentred()) {
        this.barrier = Math.max(last, Math.min(this.barrier / 10, this.barrier ** 1.5));
        [this.filter, lastProgress] = [[], count];
      }
      if (!this.findStep() || !this.takeStep(violation, mostViolation)) break;
    }
    const prices = this.multipliers.map((each, i) => Math.abs(each) * this.equationSizes[i]);
    const violation = Math.max(0, this.violation() - FEASIBLE * prices.length);
    return { point: this.point, violation, prices, work: this.work + 5 * this.system.stepWork };
  }

  /** By least squares. Without them the first step would see no curvature, and go far astray. */
  private estimateMultipliers(): void {
    const { system, side, sizes, multipliers, duals, bounded, point } = this;
    const count = point.length;
    side.fill(0).set(this.cost);
    for (let j = 0; j < count; j++) {
      side[j] = -side[j];
      system.diagonal[j] = sizes[j] > 0 ? 1 / sizes[j] ** 2 : 1;
    }
    for (let b = 0; b < duals.length; b++) {
      side[bounded[b]] += this.signs[b] * duals[b];
      system.diagonal[bounded[b]] += duals[b] / this.room(b, point);
    }
    for (let i = 0; i < multipliers.length; i++)
      system.diagonal[count + i] = -REGULARISATION * this.equationSizes[i] ** 2;
    this.work += system.stepWork;
    if (!system.factorise()) return;
    system.solve(side, this.step);
    const estimates = this.step.subarray(count);
    if (estimates.every((each, i) => Math.abs(each) * this.equationSizes[i] < HIGH_PRICES.upper))
      multipliers.set(estimates);
    system.evaluate(point, multipliers);
  }

  private room(bound: number, point: Float64Array): number {
    return this.signs[bound] * (point[this.bounded[bound]] - this.ends[bound]);
  }

  private costAt(point: Float64Array): number {
    let sum = 0;
    for (let j = 0; j < point.length; j++) sum += this.cost[j] * point[j];
    return sum;
  }

  private lastBarrier(): number {
    const value = Math.min(1, Math.max(1 / this.costUnit, Math.abs(this.costAt(this.point))));
    return Math.max(LEAST_BARRIER, (LAST_GAP * value) / Math.sqrt(1 + this.bounded.length));
  }

  private violation(): number {
    const { residuals } = this.system;
    let sum = 0;
    for (let i = 0; i < residuals.length; i++)
      sum += Math.abs(residuals[i]) / this.equationSizes[i];
    return sum;
  }

  private merit(point: Float64Array): number {
    let sum = this.costAt(point);
    for (let b = 0; b < this.duals.length; b++) sum -= this.barrier * Math.log(this.room(b, point));
    return sum;
  }

  /** How far the point is from the conditions of the barrier problem. */
  private error(): number {
    const { side, duals, bounded, signs, sizes, point } = this;
    const { residuals } = this.system;
    side.set(this.cost);
    this.system.addPulls(this.multipliers, side);
    let [error, pull, dualSum] = [0, 0, 0];
    for (let b = 0; b < duals.length; b++) {
      side[bounded[b]] -= signs[b] * duals[b];
      dualSum += duals[b] * sizes[bounded[b]];
      error = Math.max(error, Math.abs(duals[b] * this.room(b, point) - this.barrier));
    }
    for (let j = 0; j < point.length; j++) pull = Math.max(pull, Math.abs(side[j]) * sizes[j]);
    for (let i = 0; i < residuals.length; i++) {
      error = Math.max(error, Math.abs(residuals[i]) / this.equationSizes[i]);
    }
    return Math.max(error, pull / Math.max(10, dualSum / (1 + duals.length)));
  }

  private findStep(): boolean {
    const { system, side, duals, bounded, sizes, point, equationSizes } = this;
    const { diagonal, residuals } = system;
    const count = point.length;
    side.set(this.cost);
    system.addPulls(this.multipliers, side);
    for (let j = 0; j < count; j++) {
      side[j] = -side[j];
      diagonal[j] = sizes[j] > 0 ? REGULARISATION / sizes[j] ** 2 : 1;
    }
    for (let b = 0; b < duals.length; b++) {
      const room = this.room(b, point);
      side[bounded[b]] += (this.signs[b] * this.barrier) / room;
      diagonal[bounded[b]] += duals[b] / room;
    }
    for (let i = 0; i < residuals.length; i++) {
      side[count + i] = -residuals[i];
      // Where constraints only touch, the multipliers must grow without end, and must not be held back.
      const price = clamp(Math.abs(this.multipliers[i]) * equationSizes[i], HIGH_PRICES);
      diagonal[count + i] = -REGULARISATION * (equationSizes[i] / price) ** 2;
    }
    for (let raise = 0; (this.work += system.stepWork), !system.factorise();) {
      const next = raise > 0 ? 10 * raise : this.raise / 4 || FIRST_RAISE;
      if (next > MOST_RAISE) return false;
      for (let j = 0; j < count; j++)
        if (sizes[j] > 0) diagonal[j] += (next - raise) / sizes[j] ** 2;
      this.raise = raise = next;
    }
    system.solve(side, this.step);
    return true;
  }

  /** False if no part of the step is acceptable. */
  private takeStep(violation: number, mostViolation: number): boolean {
    const { point, trial, step, duals, bounded, signs, multipliers, barrier } = this;
    const share = Math.max(0.99, 1 - barrier);
    const dualStep = (b: number): number =>
      (barrier - duals[b] * signs[b] * step[bounded[b]]) / this.room(b, point) - duals[b];
    let [length, dualLength] = [1, 1];
    for (let b = 0; b < duals.length; b++) {
      const rate = signs[b] * step[bounded[b]];
      if (rate < 0) length = Math.min(length, (-share * this.room(b, point)) / rate);
      const dualRate = dualStep(b);
      if (dualRate < 0) dualLength = Math.min(dualLength, (-share * duals[b]) / dualRate);
    }
    const here = { violation, merit: this.merit(point) };
    const slack = 1e-14 * (1 + Math.abs(here.merit));
    const former = multipliers.slice();
    for (let halvings = 0; ; halvings++, length /= 2) {
      if (halvings > MOST_HALVINGS) return false;
      for (let j = 0; j < point.length; j++) trial[j] = point[j] + length * step[j];
      for (let i = 0; i < former.length; i++) {
        multipliers[i] = former[i] + length * step[point.length + i];
      }
      this.system.evaluate(trial, multipliers);
      const [missed, merit] = [this.violation(), this.merit(trial)];
      const beats = (other: typeof here): boolean =>
        missed < other.violation || merit <= other.merit + slack;
      if (!(missed <= mostViolation && merit < Infinity)) continue;
      if (missed <= barrier && halvings === 0 && violation <= barrier) break;
      if (!beats(here) || !this.filter.every(beats)) continue;
      if (merit > here.merit) this.filter.push(here);
      break;
    }
    for (let b = 0; b < duals.length; b++) {
      const central = barrier / this.room(b, trial);
      const moved = duals[b] + dualLength * dualStep(b);
      duals[b] = Math.min(Math.max(moved, central / CENTRALITY), central * CENTRALITY);
    }
    [this.point, this.trial] = [trial, point];
    return true;
  }
}

/** How far a variable may be expected to move; 0 if it is fixed. */
function sizeOf(value: number, width: number): number {
  return Math.min(width, Math.max(1, Math.abs(value), width < 1e7 ? width / 100 : 0));
}
