import { LARGEST_WHOLE, LEAST_VIOLATION, SUM_ROUNDING } from "../../numerics/search-tolerances.js";
import type { Encoding, GuardedSum } from "../encoding/encode.js";
import type { Inequality } from "../encoding/system.js";
import { guardValue, type Literals } from "../core/literals.js";
import type { Explainer, Trail } from "../core/trail.js";
import type { Propagator } from "../core/propagator.js";

/** Tightenings by one sum at one node. Sums that feed each other could otherwise creep for ever. */
const MOST_ROUNDS = 40;

export function sumPropagators(trail: Trail, { sums }: Encoding): Propagator[] {
  return sums.map((row) => new Sum(trail, row));
}

/** A general linear row under a guard, propagated on bounds. */
class Sum implements Propagator, Explainer {
  readonly triggers: readonly number[];
  private readonly source: number;
  private node = -1;
  private rounds = 0;

  constructor(
    private readonly trail: Trail,
    private readonly row: GuardedSum,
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
      if (term > -Infinity) room += SUM_ROUNDING * Math.abs(term) - term;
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
      const view = views[k];
      if (room < -coefficients[k] * (lower[view] + lower[view ^ 1])) {
        this.limit(k, lower[view] + room / coefficients[k]);
      }
    }
    if (trail.size > before) this.rounds++;
    return true;
  }

  explain(term: number, view: number, needed: number, position: number, into: Literals): void {
    const { row, trail } = this;
    if (term < 0) return explainExcess(trail, row, -1, 0, position, into);
    into.addGuard(row.guard);
    // A continuous bound was taken with no room to spare, so nothing in its reason can be dropped.
    const excluded = trail.isDiscrete[view >> 1]
      ? row.coefficients[term] * (1 - needed)
      : -Infinity;
    explainExcess(trail, row, term, excluded, position, into);
  }

  private limit(term: number, most: number): void {
    const { trail } = this;
    const opposite = this.row.views[term] ^ 1;
    const isDiscrete = trail.isDiscrete[opposite >> 1];
    const value = 0 - (isDiscrete ? Math.floor(most) : most);
    if (value <= trail.lower[opposite] || Math.abs(value) > LARGEST_WHOLE) return;
    if (isDiscrete || trail.isWorthRaising(opposite, value)) {
      trail.raise(opposite, value, this.source, term);
    }
  }
}

/**
 * How far a sum surely exceeds its limit, by the bounds before `position`, when term `skipped` is
 * worth `skippedValue`.
 */
function excessOf(
  trail: Trail,
  { views, coefficients, bound }: Inequality,
  skipped: number,
  skippedValue: number,
  position: number,
): number {
  let excess = skippedValue - bound - LEAST_VIOLATION - SUM_ROUNDING * Math.abs(skippedValue);
  for (let k = 0; k < views.length; k++) {
    if (k === skipped) continue;
    const term = coefficients[k] * trail.lowerBefore(views[k], position);
    excess += term - SUM_ROUNDING * Math.abs(term);
  }
  return excess;
}

/** Adds the bounds behind that excess, leaving out those that it can pay for. */
function explainExcess(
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
    const gain = coefficients[k] * (value - trail.rootLower[views[k]]) * (1 + 2 * SUM_ROUNDING);
    if (gain < excess) excess -= gain;
    else if (gain > 0) into.add(views[k], value);
  }
}
