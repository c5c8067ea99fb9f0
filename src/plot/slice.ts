// A model seen on the plane of two variables, with the others held at a point.
import type { Affine } from "../model/affine.js";
import { partsOf, Readings } from "../model/evaluate.js";
import type { Comparison, Condition, Model, Origin } from "../model/model.js";
import { DEFAULT_TOLERANCE } from "../solve/options.js";

export type Point = readonly [x: number, y: number];
export type Side = readonly [low: number, high: number];

export interface Plane {
  /** Positions in the model's variables. */
  readonly axes: readonly [number, number];
  readonly window: readonly [Side, Side];
  readonly held: readonly number[];
}

/** Signed values at one point, so that borders can be found between samples. */
export interface Sample {
  /** At most zero in the domain. */
  readonly domain: number;
  /** At most zero at a solution. */
  readonly excess: number;
  /** Each is zero on one curve: those of `equations`, then the whole values of integer axes. */
  readonly levels: readonly number[];
  readonly objective: number;
}

/** With more whole values than this in the window, an integer axis is drawn as a real one. */
const MOST_LATTICE_LINES = 40;
/** What maximising over a continuum costs, in terms of a form. */
const SUPREMUM_COST = 10_000;

export class Slice {
  readonly equations: { readonly comparison: Comparison; readonly origin: Origin }[] = [];
  /** About how many terms one sample takes. */
  readonly cost: number;
  /** Every condition, after its parts. */
  private readonly conditions: Condition[] = [];
  /** The conditions that are nothing but inequalities which must all hold. */
  private readonly ofDomain = new Set<Condition>();
  private readonly latticeAxes: readonly number[];
  private readonly point: number[];

  constructor(
    readonly model: Model,
    readonly plane: Plane,
  ) {
    const seen = new Set<Condition>();
    for (const { condition, origin } of model.constraints) this.gather(condition, origin, seen);
    this.point = [...plane.held];
    this.latticeAxes = plane.axes.filter((axis, k) => {
      const [low, high] = plane.window[k];
      return model.variables[axis].integer && high - low <= MOST_LATTICE_LINES;
    });
    this.cost = this.countTerms();
  }

  private gather(root: Condition, origin: Origin, seen: Set<Condition>): void {
    const stack = [root];
    while (stack.length > 0) {
      const condition = stack[stack.length - 1];
      const parts = partsOf(condition);
      const missing = parts.filter((part) => !seen.has(part));
      for (const part of missing.reverse()) stack.push(part);
      if (missing.length > 0 || seen.has(stack.pop()!)) continue;
      seen.add(condition);
      this.conditions.push(condition);
      if (condition.kind !== "comparison") {
        const isConjunction =
          condition.kind === "and" && parts.every((part) => this.ofDomain.has(part));
        if (isConjunction) this.ofDomain.add(condition);
      } else if (condition.relation === "<=") this.ofDomain.add(condition);
      else this.equations.push({ comparison: condition, origin });
    }
  }

  private countTerms(): number {
    const termsIn = (forms: readonly Affine[]): number =>
      forms.reduce((count, form) => count + 10 + form.indices.length, 0);
    let cost = 0;
    for (const quantity of this.model.quantities) {
      if (quantity.kind === "max") cost += termsIn(quantity.pieces);
      else if (quantity.kind !== "curved") cost += 2;
      else cost += quantity.shape.kind === "supremum" ? SUPREMUM_COST : termsIn(quantity.arguments);
    }
    for (const each of this.conditions)
      cost += each.kind === "comparison" ? termsIn([each.difference]) : 10;
    return cost;
  }

  at([x, y]: Point): Sample {
    const { model, plane, point } = this;
    [point[plane.axes[0]], point[plane.axes[1]]] = [x, y];
    const readings = new Readings(model, point, DEFAULT_TOLERANCE);
    const levels: number[] = [];
    // For each condition, how far it is from holding and how far its negation is.
    const signed = new Map<Condition, readonly [number, number]>();
    for (const condition of this.conditions) {
      if (condition.kind === "comparison") {
        const { high, outside } = readings.of(condition.difference);
        if (condition.relation === "=") levels.push(outside > 0 ? NaN : high);
        const excess = condition.relation === "=" ? Math.abs(high) : high;
        const gap = condition.integral && this.latticeAxes.length > 0 ? 1 : model.margin;
        signed.set(condition, outside > 0 ? [1, 1] : [excess, gap - excess]);
      } else {
        const parts = partsOf(condition).map((part) => signed.get(part)!);
        const all = (side: number): number =>
          parts.reduce((most, part) => Math.max(most, part[side]), -Infinity);
        const any = (side: number): number =>
          parts.reduce((least, part) => Math.min(least, part[side]), Infinity);
        if (condition.kind === "not") signed.set(condition, [all(1), all(0)]);
        else signed.set(condition, condition.kind === "and" ? [all(0), any(1)] : [any(0), all(1)]);
      }
    }

    let domain = -Infinity;
    for (const axis of plane.axes) {
      const { lower, upper } = model.variables[axis];
      domain = Math.max(domain, lower - point[axis], point[axis] - upper);
    }
    let excess = domain;
    for (const { condition } of model.constraints) {
      const [own] = signed.get(condition)!;
      excess = Math.max(excess, own);
      if (this.ofDomain.has(condition)) domain = Math.max(domain, own);
    }
    for (const axis of this.latticeAxes) {
      levels.push(Math.sin(Math.PI * point[axis]));
      excess = Math.max(excess, Math.abs(levels[levels.length - 1]));
    }
    const objective = model.objective ? readings.of(model.objective.expression).high : NaN;
    return { domain, excess, levels, objective };
  }
}
