import { greatestCommonDivisor } from "../../presolve/arithmetic.js";
import { guardValue, type Literals } from "../core/literals.js";
import type { Propagator } from "../core/propagator.js";
import type { Explainer, Trail } from "../core/trail.js";
import type { Encoding, GuardedSum } from "../encoding/encode.js";

/** Bounds alone soon empty a range that is no wider than this. */
const NARROW_RANGE = 50;

/** For each row of whole numbers with two sides, whose wide variables have a common factor. */
export function divisibilityPropagators(trail: Trail, { sums }: Encoding): Propagator[] {
  const { lower, isDiscrete } = trail;
  const isWide = (view: number): boolean => -lower[view] - lower[view ^ 1] > NARROW_RANGE;
  return sums.flatMap((row, index) => {
    const { views, coefficients, guard } = row;
    const other = sums[index + 1];
    const isOtherSide =
      other?.guard === guard &&
      other.views.length === views.length &&
      views.every(
        (view, k) =>
          isDiscrete[view >> 1] &&
          Number.isSafeInteger(coefficients[k]) &&
          other.views[k] === (view ^ 1) &&
          other.coefficients[k] === coefficients[k],
      );
    if (!isOtherSide) return [];
    const factor = coefficients.filter((_, k) => isWide(views[k])).reduce(greatestCommonDivisor, 0);
    const narrow = [...views.keys()].filter((k) => !isWide(views[k]));
    return factor > row.bound + other.bound + 1
      ? [new Divisibility(trail, row, -other.bound, narrow, factor)]
      : [];
  });
}

/**
 * The wide terms add up to a multiple of the factor, for which the others must leave room. Bounds
 * would creep along the wide ranges, a unit at a time, to find that there is none.
 */
class Divisibility implements Propagator, Explainer {
  readonly triggers: readonly number[];
  private readonly source: number;

  constructor(
    private readonly trail: Trail,
    private readonly row: GuardedSum,
    private readonly least: number,
    private readonly narrow: readonly number[],
    private readonly factor: number,
  ) {
    this.triggers = narrow.flatMap((k) => [row.views[k], row.views[k] ^ 1]);
    this.source = trail.register(this);
  }

  propagate(): boolean {
    const { trail, factor } = this;
    const { views, coefficients, bound, guard } = this.row;
    let [least, most] = [this.least, bound];
    for (const k of this.narrow) {
      const [smallest, largest] = [trail.lower[views[k]], -trail.lower[views[k] ^ 1]].map(
        (end) => coefficients[k] * end,
      );
      most -= smallest;
      least -= largest;
      if (![smallest, largest, least, most].every(Number.isSafeInteger)) return true;
    }
    const remainder = ((most % factor) + factor) % factor;
    if (remainder <= most - least || trail.holds(guard ^ 1)) return true;
    return trail.raise(guard ^ 1, guardValue(guard ^ 1), this.source, 0);
  }

  explain(_detail: number, _view: number, _needed: number, position: number, into: Literals): void {
    for (const view of this.triggers) into.add(view, this.trail.lowerBefore(view, position));
  }
}
