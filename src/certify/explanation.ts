// A contradiction within the node's bounds, as one sum of literals. A bound that a longer row implied
// is replaced by that row, newest first, until only bounds that literals state are left.
import { boundedSide, sideFor, type Inequality } from "./atoms.js";
import { Remainder, type Combination } from "./multipliers.js";
import type { Lemma } from "./proof.js";
import type { Trail } from "./trail.js";

/** The share of a contradiction's margin that may go to leaving bounds out. */
const SPARE_SHARE = 0.95;

export class Explainer {
  private readonly remainder: Remainder;

  constructor(private readonly trail: Trail) {
    this.remainder = new Remainder(trail.limits.length / 2);
  }

  /** From the first `mark` events and a supposed bound on an integer. Nothing if doubles were mistaken. */
  explain(
    given: Combination,
    mark = this.trail.events.length,
    supposed?: Inequality,
  ): Lemma | undefined {
    const { remainder } = this;
    const { events, proof } = this.trail;
    const combination = { rows: [...given.rows], weights: [...given.weights] };
    let next = mark;
    const waiting = new Set<number>();
    const notice = (column: number): void => {
      if (remainder.isCancelled(column)) return;
      const event = this.eventOn(sideFor(column, remainder.sums[column]), mark, next);
      if (event >= 0 && events[event].row.indices.length > 1) waiting.add(event);
    };
    remainder.start(given);
    remainder.columns.forEach(notice);
    while (waiting.size > 0) {
      while (!waiting.delete(--next));
      const { side, row } = events[next];
      const column = side >> 1;
      if (remainder.isCancelled(column) || sideFor(column, remainder.sums[column]) !== side)
        continue;
      const weight = -remainder.sums[column] / row.coefficients[row.indices.indexOf(column)];
      combination.rows.push(row);
      combination.weights.push(weight);
      remainder.add(row, weight);
      row.indices.forEach(notice);
    }
    return proof.refute(combination, this.boundsNeeded(mark, supposed));
  }

  /** The newest event before the mark, passing over implied bounds from `next` on. */
  private eventOn(side: number, mark: number, next: number): number {
    const { events, newest } = this.trail;
    let event = newest[side];
    while (event >= mark || (event >= next && events[event].row.indices.length > 1)) {
      event = events[event].formerEvent;
    }
    return event;
  }

  /** Those that the margin can spare are left out, the cheapest first. */
  private boundsNeeded(mark: number, supposed: Inequality | undefined): Inequality[] {
    const { remainder } = this;
    const { events, proof } = this.trail;
    const premises: { row: Inequality; worth: number }[] = [];
    let margin = -remainder.constant;
    for (const column of remainder.columns) {
      const sum = remainder.sums[column];
      const side = sideFor(column, sum);
      const atRoot = proof.limits[side];
      const event = remainder.isCancelled(column) ? -1 : this.eventOn(side, mark, 0);
      let limit = event < 0 ? atRoot : events[event].limit;
      if (supposed && side === boundedSide(supposed) && supposed.constant <= limit)
        limit = supposed.constant;
      else if (event >= 0)
        premises.push({ row: events[event].row, worth: Math.abs(sum) * (atRoot - limit) });
      if (limit < Infinity) margin -= Math.abs(sum) * limit;
    }
    premises.sort((first, second) => first.worth - second.worth || 0);
    let spared = 0;
    for (let left = SPARE_SHARE * margin; spared < premises.length; spared++) {
      left -= premises[spared].worth;
      if (!(left > 0)) break;
    }
    const needed = premises.slice(spared).map(({ row }) => row);
    return supposed ? [...needed, supposed] : needed;
  }
}
