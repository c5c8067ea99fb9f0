// The check of an answer against the source model. It shares nothing with lowering or any solver.
import { boundsAt, divisorOf, leastArgument, leavesDoubles, rangeOf } from "../convex/evaluate.js";
import { holdsZero, type Interval } from "../convex/interval.js";
import { violationOf, weightOfCurve, weightOfIntegers } from "../numerics/row-test.js";
import { sumError } from "../numerics/sum.js";
import { DEFAULT_TOLERANCE, ROW_ROUNDING } from "../numerics/tolerances.js";
import type { Affine } from "./affine.js";
import type { Comparison, Condition, Curved, Model, Origin, Quantity } from "./model.js";

export interface Evaluation {
  /** In the model's own sense. */
  readonly objective?: number;
  /** What the rounding of the point alone can do to the objective. */
  readonly objectiveRounding?: number;
  /** Whether the objective is as good as can be through `log(0)`, and not through an overflow. */
  readonly isBottomless?: boolean;
  /** The largest violation: the least tolerance at which the point passes the test of a row. */
  readonly residual: number;
  readonly feasible: boolean;
  /** Where the largest violation is, if there is one. */
  readonly worst?: Origin;
}

/** What an expression comes to at a point. */
interface Reading {
  /**
   * The two differ only under a `count` of a condition that is neither true nor, by the margin,
   * false. Such a condition is counted whichever way is worse.
   */
  readonly low: number;
  readonly high: number;
  /** The largest term. */
  readonly size: number;
  /** How fast one real variable can change it; 0 if it has none. */
  readonly weight: number;
  /** By how much the argument of a `log` or a root in it is negative; Infinity if it divides by 0. */
  readonly outside: number;
}

/** How far a condition is from holding, and how far its negation is. */
interface Distances {
  readonly toTrue: number;
  readonly toFalse: number;
}

/** `point` has one number for each of the model's variables. */
export function evaluatePoint(
  model: Model,
  point: ArrayLike<number>,
  tolerance = DEFAULT_TOLERANCE,
): Evaluation {
  let residual = 0;
  let worst: Origin | undefined;
  const record = (violation: number, origin: Origin): void => {
    if (!(violation <= residual)) [residual, worst] = [violation || Infinity, origin];
  };

  model.variables.forEach(({ lower, upper, integer, origin }, position) => {
    const value = point[position];
    const excess = Math.max(lower - value, value - upper);
    record(violationOf(excess, integer ? weightOfIntegers(1) : 1, Math.abs(value)), origin);
    if (integer) record(Math.abs(value - Math.round(value)), origin);
  });
  const readings = new Readings(model, point, tolerance);
  for (const { condition, origin } of model.constraints) {
    record(readings.distances(condition).toTrue, origin);
  }
  if (!model.objective) return { residual, feasible: residual <= tolerance, worst };

  const { low, high, size, outside } = readings.of(model.objective.expression);
  record(outside, model.objective.origin);
  const objective = model.objective.sense === "minimize" ? high : low;
  const best = model.objective.sense === "minimize" ? -Infinity : Infinity;
  return {
    objective,
    isBottomless: objective === best && !readings.hasLeftDoubles,
    objectiveRounding: ROW_ROUNDING * size,
    residual,
    feasible: residual <= tolerance,
    worst,
  };
}

function plain(weight: number, low: number, high = low): Reading {
  return { low, high, size: Math.abs(high), weight, outside: 0 };
}

/** The values of a model's expressions and conditions at one point. */
export class Readings {
  hasLeftDoubles = false;
  private readonly ofQuantities: Reading[] = [];
  private readonly known = new Map<Condition, Distances>();

  constructor(
    private readonly model: Model,
    point: ArrayLike<number>,
    private readonly tolerance: number,
  ) {
    let position = 0;
    for (const quantity of model.quantities) {
      this.ofQuantities.push(
        quantity.kind === "variable"
          ? plain(quantity.integer ? 0 : 1, point[position++])
          : this.ofFunction(quantity),
      );
    }
  }

  of({ indices, coefficients, constant }: Affine): Reading {
    let low = constant;
    let lost = 0;
    let spread = 0;
    let size = Math.abs(constant);
    let weight = 0;
    let ofCurves = 0;
    let outside = 0;
    for (let k = 0; k < indices.length; k++) {
      const reading = this.ofQuantities[indices[k]];
      const coefficient = coefficients[k];
      const factor = Math.abs(coefficient);
      const term = coefficient * (coefficient > 0 ? reading.low : reading.high);
      const sum = low + term;
      lost += sumError(low, term, sum);
      low = sum;
      if (reading.high !== reading.low) spread += factor * (reading.high - reading.low);
      if (factor * reading.size > size && reading.size < Infinity) size = factor * reading.size;
      if (this.model.quantities[indices[k]].kind === "curved") ofCurves += factor * reading.weight;
      if (factor * reading.weight > weight) weight = factor * reading.weight;
      if (reading.outside > outside) outside = reading.outside;
    }
    low += lost || 0;
    weight = Math.max(weight, ofCurves);
    return { low, high: spread === Infinity ? spread : low + spread, size, weight, outside };
  }

  /** Works from a stack of its own, since conditions can nest deeper than calls can. */
  distances(root: Condition): Distances {
    const { known } = this;
    const stack = [root];
    while (stack.length > 0) {
      const condition = stack[stack.length - 1];
      const height = stack.length;
      if (!known.has(condition)) {
        const parts = partsOf(condition);
        for (let k = 0; k < parts.length; k++) {
          const part = parts[k];
          if (known.has(part)) continue;
          if (part.kind === "comparison") known.set(part, this.ofComparison(part));
          else stack.push(part);
        }
        if (stack.length > height) continue;
        known.set(condition, this.fromParts(condition));
      }
      stack.pop();
    }
    return known.get(root)!;
  }

  private fromParts(condition: Condition): Distances {
    if (condition.kind === "comparison") return this.ofComparison(condition);
    if (condition.kind === "not") {
      const { toTrue, toFalse } = this.known.get(condition.part)!;
      return { toTrue: toFalse, toFalse: toTrue };
    }
    const { parts } = condition;
    const isAnd = condition.kind === "and";
    let toAll = 0;
    let toAny = Infinity;
    for (let k = 0; k < parts.length; k++) {
      const { toTrue, toFalse } = this.known.get(parts[k])!;
      toAll = Math.max(toAll, isAnd ? toTrue : toFalse);
      toAny = Math.min(toAny, isAnd ? toFalse : toTrue);
    }
    return isAnd ? { toTrue: toAll, toFalse: toAny } : { toTrue: toAny, toFalse: toAll };
  }

  private ofComparison({ difference, relation, integral }: Comparison): Distances {
    const reading = this.of(difference);
    const { low, high, size, outside } = reading;
    if (Number.isNaN(low) || Number.isNaN(high)) return { toTrue: Infinity, toFalse: Infinity };
    const weight =
      reading.weight ||
      weightOfIntegers(difference.coefficients.reduce((most, a) => Math.max(most, Math.abs(a)), 0));
    const gap = integral ? 1 : this.model.margin;
    // However steep the row is, half of the gap is never within the tolerance.
    const gapWeight = Math.min(weight, Math.max(1, gap / (2 * this.tolerance)));
    const excess = relation === "=" ? Math.max(high, -low) : high;
    const clearance = relation === "=" ? Math.max(low, -high) : low;
    return {
      toTrue: Math.max(outside, violationOf(excess, weight, size)),
      toFalse: Math.max(outside, violationOf(gap - clearance, gapWeight, size)),
    };
  }

  private ofFunction(quantity: Exclude<Quantity, { kind: "variable" }>): Reading {
    if (quantity.kind === "curved") return this.ofCurve(quantity);
    if (quantity.kind === "indicator") {
      const { toTrue, toFalse } = this.distances(quantity.condition);
      if (Math.min(toTrue, toFalse) > this.tolerance) return plain(0, 0, 1);
      return plain(0, toTrue <= toFalse ? 1 : 0);
    }
    return quantity.pieces
      .map((piece) => this.of(piece))
      .reduce((best, piece) => ({
        low: Math.max(best.low, piece.low),
        high: Math.max(best.high, piece.high),
        size: piece.high > best.high ? piece.size : best.size,
        weight: Math.max(best.weight, piece.weight),
        outside: Math.max(best.outside, piece.outside),
      }));
  }

  private ofCurve({ shape, arguments: forms }: Curved): Reading {
    const readings = forms.map((form) => this.of(form));
    const least = leastArgument(shape);
    const outside = readings.reduce(
      (most, each) =>
        Math.max(most, each.outside, (least - each.low) / Math.max(1, each.size) || 0),
      0,
    );
    const box = readings.map(({ low, high }) => ({
      lower: Math.max(low, least),
      upper: Math.max(high, least),
    }));
    const isSharp = box.every(({ lower, upper }) => !(lower < upper));
    const at = box.map(({ lower }) => lower);
    const local = boundsAt(shape, at);
    const { lower, upper } = isSharp ? local : rangeOf(shape, box);
    this.hasLeftDoubles ||= leavesDoubles(shape, at, local.upper);
    const weights = readings.map(({ weight }) => weight);
    const divisor = box[divisorOf(shape) ?? -1] as Interval | undefined;
    const isUndefined = Number.isNaN(lower) || (divisor !== undefined && holdsZero(divisor));
    const weight = weightOfCurve(upper, local.slopes, weights);
    return { ...plain(weight, lower, upper), outside: isUndefined ? Infinity : outside };
  }
}

export function partsOf(condition: Condition): readonly Condition[] {
  if (condition.kind === "comparison") return [];
  return condition.kind === "not" ? [condition.part] : condition.parts;
}
