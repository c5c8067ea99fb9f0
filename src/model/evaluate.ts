// The check of an answer against the source model. It shares nothing with lowering or any solver.
import { boundsAt, leastArgument, rangeOf } from "../convex/evaluate.js";
import type { Affine } from "./affine.js";
import type { Comparison, Condition, Curved, Model, Origin, Quantity } from "./model.js";

export interface Evaluation {
  /** In the model's own sense. */
  readonly objective?: number;
  /** The largest violation, relative to the largest term of its row when that is above 1. */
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
  /** By how much the argument of a `log` or `sqrt` in it is negative. */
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
  tolerance = 1e-6,
): Evaluation {
  let residual = 0;
  let worst: Origin | undefined;
  const record = (violation: number, origin: Origin): void => {
    if (!(violation <= residual)) [residual, worst] = [violation || Infinity, origin];
  };

  model.variables.forEach(({ lower, upper, integer, origin }, position) => {
    const value = point[position];
    record(Math.max(lower - value, value - upper) / Math.max(1, Math.abs(value)), origin);
    if (integer) record(Math.abs(value - Math.round(value)), origin);
  });
  const readings = new Readings(model, point, tolerance);
  for (const { condition, origin } of model.constraints) {
    record(readings.distances(condition).toTrue, origin);
  }
  if (!model.objective) return { residual, feasible: residual <= tolerance, worst };

  const { low, high, outside } = readings.of(model.objective.expression);
  record(outside, model.objective.origin);
  const objective = model.objective.sense === "minimize" ? high : low;
  return { objective, residual, feasible: residual <= tolerance, worst };
}

function plain(low: number, high = low): Reading {
  return { low, high, size: Math.abs(high), outside: 0 };
}

/** The values of a model's expressions and conditions at one point. */
export class Readings {
  private readonly ofQuantities: Reading[] = [];
  private readonly known = new Map<Condition, Distances>();
  /** So many quantities come before the first function, and are read straight from the point. */
  private leadingVariables = 0;

  constructor(
    private readonly model: Model,
    private readonly point: ArrayLike<number>,
    private readonly tolerance: number,
  ) {
    let position = 0;
    for (const quantity of model.quantities) {
      if (quantity.kind === "variable" && position === this.ofQuantities.length) {
        this.leadingVariables++;
      }
      this.ofQuantities.push(
        quantity.kind === "variable" ? plain(point[position++]) : this.ofFunction(quantity),
      );
    }
  }

  of({ indices, coefficients, constant }: Affine): Reading {
    const { point, leadingVariables } = this;
    let low = constant;
    let size = Math.abs(constant);
    let k = 0;
    for (; k < indices.length && indices[k] < leadingVariables; k++) {
      const term = coefficients[k] * point[indices[k]];
      low += term;
      const termSize = term < 0 ? -term : term;
      if (termSize > size && termSize < Infinity) size = termSize;
    }
    let high = low;
    let outside = 0;
    for (; k < indices.length; k++) {
      const term = this.ofQuantities[indices[k]];
      const coefficient = coefficients[k];
      low += coefficient * (coefficient > 0 ? term.low : term.high);
      high += coefficient * (coefficient > 0 ? term.high : term.low);
      if (term.size < Infinity) size = Math.max(size, Math.abs(coefficient) * term.size);
      outside = Math.max(outside, term.outside);
    }
    return { low, high, size, outside };
  }

  /** Works from a stack of its own, since conditions can nest deeper than calls can. */
  distances(root: Condition): Distances {
    const { known } = this;
    const stack = [root];
    while (stack.length > 0) {
      const condition = stack[stack.length - 1];
      const missing = known.has(condition) ? [] : partsOf(condition).filter((p) => !known.has(p));
      for (const part of missing) stack.push(part);
      if (missing.length > 0) continue;
      if (!known.has(condition)) known.set(condition, this.fromParts(condition));
      stack.pop();
    }
    return known.get(root)!;
  }

  private fromParts(condition: Condition): Distances {
    if (condition.kind === "comparison") return this.ofComparison(condition);
    const parts = partsOf(condition).map((part) => this.known.get(part)!);
    if (condition.kind === "not") return { toTrue: parts[0].toFalse, toFalse: parts[0].toTrue };
    const toAll = (side: keyof Distances): number =>
      parts.reduce((most, part) => Math.max(most, part[side]), 0);
    const toAny = (side: keyof Distances): number =>
      parts.reduce((least, part) => Math.min(least, part[side]), Infinity);
    return condition.kind === "and"
      ? { toTrue: toAll("toTrue"), toFalse: toAny("toFalse") }
      : { toTrue: toAny("toTrue"), toFalse: toAll("toFalse") };
  }

  private ofComparison({ difference, relation, integral }: Comparison): Distances {
    const { low, high, size, outside } = this.of(difference);
    if (Number.isNaN(low) || Number.isNaN(high)) return { toTrue: Infinity, toFalse: Infinity };
    const gap = integral ? 1 : this.model.margin;
    // However large the terms are, half of the gap is never within the tolerance:
    // x = 10^7 does not satisfy x > 10^7.
    const gapScale = Math.max(1, Math.min(size, gap / (2 * this.tolerance)));
    const excess = relation === "=" ? Math.max(high, -low) : high;
    const clearance = relation === "=" ? Math.max(low, -high) : low;
    return {
      toTrue: Math.max(outside, excess / (integral ? gapScale : Math.max(1, size))),
      toFalse: Math.max(outside, (gap - clearance) / gapScale),
    };
  }

  private ofFunction(quantity: Exclude<Quantity, { kind: "variable" }>): Reading {
    if (quantity.kind === "curved") return this.ofCurve(quantity);
    if (quantity.kind === "indicator") {
      const { toTrue, toFalse } = this.distances(quantity.condition);
      if (Math.min(toTrue, toFalse) > this.tolerance) return plain(0, 1);
      return plain(toTrue <= toFalse ? 1 : 0);
    }
    return quantity.pieces
      .map((piece) => this.of(piece))
      .reduce((best, piece) => ({
        low: Math.max(best.low, piece.low),
        high: Math.max(best.high, piece.high),
        size: piece.high > best.high ? piece.size : best.size,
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
    const { lower, upper } = isSharp ? boundsAt(shape, at) : rangeOf(shape, box);
    return { ...plain(lower, upper), outside };
  }
}

export function partsOf(condition: Condition): readonly Condition[] {
  if (condition.kind === "comparison") return [];
  return condition.kind === "not" ? [condition.part] : condition.parts;
}
