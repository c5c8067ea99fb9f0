import type { GuardedSum } from "../encoding/encode.js";
import type { Inequality } from "../encoding/system.js";
import { guardValue, type Literals } from "../literals.js";
import type { Explainer, Trail } from "../trail.js";
import type { Propagator } from "./propagator.js";

/** A sum is violated only beyond this, plus its share of the size of its terms. */
const LEAST_VIOLATION = 1e-9;
const ROUNDING = 1e-14;
/** The bound of a continuous variable must cut off this share of its range to be worth an event. */
const LEAST_SHARE = 0.05;
const LEAST_STEP = 1e-4;
/** Tightenings by one sum at one node. Sums that feed each other could otherwise creep for ever. */
const MOST_ROUNDS = 40;

/** A general linear row under a guard, propagated on bounds. */
export class Sum implements Propagator, Explainer {
  readonly triggers: readonly number[];
  private readonly source: number;
  private node = -1;
  private rounds = 0;

  constructor(
    private readonly trail: Trail,
    private readonly row: GuardedSum,
    private readonly isDiscrete: Uint8Array,
  ) {
    this.triggers = [...row.views, row.guard];
    this.source = trail.register(this);
  }

  propagate(node: number): boolean {
    const { trail } = this;
    const { lower } = trail;
    const { views, coefficients, bound, guard } = this.row;
    if (trail.holds(guard ^ 1)) return true;
    trail.steps += 2 * views.length;
    let room = bound + LEAST_VIOLATION;
    let unbounded = -1;
    for (let k = 0; k < views.length; k++) {
      const term = coefficients[k] * lower[views[k]];
      if (term > -Infinity) room += ROUNDING * Math.abs(term) - term;
      else if (unbounded >= 0) return true;
      else unbounded = k;
    }
    if (room < 0 && unbounded < 0) {
      return trail.raise(guard ^ 1, guardValue(guard ^ 1), this.source, -1);
    }
    if (!trail.holds(guard)) return true;
    if (node !== this.node) [this.node, this.rounds] = [node, 0];
    if (this.rounds >= MOST_ROUNDS) return true;

    const before = trail.size;
    if (unbounded >= 0) this.limit(unbounded, room / coefficients[unbounded]);
    for (let k = 0; k < views.length && unbounded < 0; k++) {
      this.limit(k, lower[views[k]] + room / coefficients[k]);
    }
    if (trail.size > before) this.rounds++;
    return true;
  }

  explain(term: number, view: number, needed: number, position: number, into: Literals): void {
    const { row, isDiscrete, trail } = this;
    if (term < 0) return explainExcess(trail, row, -1, 0, position, into);
    into.addGuard(row.guard);
    // A continuous bound was taken with no room to spare, so nothing in its reason can be dropped.
    const excluded = isDiscrete[view >> 1] ? row.coefficients[term] * (1 - needed) : -Infinity;
    explainExcess(trail, row, term, excluded, position, into);
  }

  private limit(term: number, most: number): void {
    const { lower } = this.trail;
    const view = this.row.views[term];
    const upper = -lower[view ^ 1];
    if (most >= upper) return;
    if (this.isDiscrete[view >> 1]) {
      this.trail.raise(view ^ 1, 0 - Math.floor(most), this.source, term);
      return;
    }
    const range = lower[view] > -Infinity ? upper - lower[view] : Math.abs(upper);
    if (upper === Infinity || upper - most > Math.max(LEAST_STEP, LEAST_SHARE * range)) {
      this.trail.raise(view ^ 1, -most, this.source, term);
    }
  }
}

/**
 * How far a sum surely exceeds its limit, by the bounds before `position`, when term `skipped` is
 * worth `skippedValue`.
 */
export function excessOf(
  trail: Trail,
  { views, coefficients, bound }: Inequality,
  skipped: number,
  skippedValue: number,
  position: number,
): number {
  let excess = skippedValue - bound - LEAST_VIOLATION - ROUNDING * Math.abs(skippedValue);
  for (let k = 0; k < views.length; k++) {
    if (k === skipped) continue;
    const term = coefficients[k] * trail.lowerBefore(views[k], position);
    excess += term - ROUNDING * Math.abs(term);
  }
  return excess;
}

/** Adds the bounds behind that excess, leaving out those that it can pay for. */
export function explainExcess(
  trail: Trail,
  row: Inequality,
  skipped: number,
  skippedValue: number,
  position: number,
  into: Literals,
): void {
  const { views, coefficients } = row;
  let excess = excessOf(trail, row, skipped, skippedValue, position);
  trail.steps += 4 * views.length;
  for (let k = 0; k < views.length; k++) {
    if (k === skipped) continue;
    const value = trail.lowerBefore(views[k], position);
    const gain = coefficients[k] * (value - trail.rootLower[views[k]]) * (1 + 2 * ROUNDING);
    if (gain < excess) excess -= gain;
    else if (gain > 0) into.add(views[k], value);
  }
}
