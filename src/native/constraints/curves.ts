import { rangeOf } from "../../convex/evaluate.js";
import { add, exactly, multiply, type Interval } from "../../convex/interval.js";
import type { Curve } from "../../dnf/program.js";
import { LEAST_VIOLATION } from "../../numerics/search-tolerances.js";
import type { Literals } from "../core/literals.js";
import type { Propagator } from "../core/propagator.js";
import type { Explainer, Trail } from "../core/trail.js";
import type { Encoding } from "../encoding/encode.js";
import { rangeOfColumn } from "../encoding/points.js";
import type { System } from "../encoding/system.js";

/** Intervals say little of a function of more columns. */
const MOST_COLUMNS = 4;
const STEPS = 100;

export function curvePropagators(trail: Trail, { program, system }: Encoding): Propagator[] {
  return program.curves.flatMap((curve) => {
    const columns = [...new Set(curve.arguments.flatMap(({ indices }) => indices))];
    const isPlain = curve.shape.kind !== "supremum" && columns.length <= MOST_COLUMNS;
    const suits = curve.epigraph && isPlain && !trail.isDiscrete[curve.column + 1];
    return suits ? [new Epigraph(trail, system, curve, columns)] : [];
  });
}

/** t >= f(z) raises t to the least value of f over the bounds of z. */
class Epigraph implements Propagator, Explainer {
  readonly triggers: readonly number[];
  private readonly source: number;

  constructor(
    private readonly trail: Trail,
    private readonly system: System,
    private readonly curve: Curve,
    columns: readonly number[],
  ) {
    this.triggers = columns.flatMap((j) => [2 * j + 2, 2 * j + 3]);
    this.source = trail.register(this);
  }

  propagate(): boolean {
    const { trail } = this;
    const view = 2 * this.curve.column + 2;
    const least = this.leastUnder(trail.lower);
    if (!Number.isFinite(least) || !trail.isWorthRaising(view, least)) return true;
    return trail.raise(view, least, this.source, 0);
  }

  /** A bound is left out if the root's does as well. */
  explain(_detail: number, _view: number, _needed: number, position: number, into: Literals): void {
    const { trail, triggers } = this;
    const lower: number[] = [];
    for (const view of triggers) lower[view] = trail.lowerBefore(view, position);
    const least = this.leastUnder(lower);
    for (const view of triggers) {
      const value = lower[view];
      lower[view] = trail.rootLower[view];
      if (value > lower[view] && !(this.leastUnder(lower) >= least))
        into.add(view, (lower[view] = value));
    }
  }

  private leastUnder(lower: ArrayLike<number>): number {
    const { curve, system } = this;
    this.trail.steps += STEPS;
    const box = curve.arguments.map(({ indices, coefficients, constant }) =>
      indices.reduce<Interval>(
        (sum, j, k) =>
          add(sum, multiply(exactly(coefficients[k]), rangeOfColumn(system, j, lower))),
        exactly(constant),
      ),
    );
    const least = rangeOf(curve.shape, box).lower;
    return least - LEAST_VIOLATION * Math.max(1, Math.abs(least));
  }
}
