// What to split: an `or` that the LP's point misses, or a fractional integer. Each way's gain in the
// bound is estimated from its history, and tried on the LP while that is short.
import { NEAR_ENOUGH } from "../numerics/proof-tolerances.js";
import type { Literal } from "../verify/atoms.js";
import { slotOf } from "./atoms.js";
import type { Formula, Miss } from "./formula.js";
import type { Propagation } from "./propagation.js";
import type { Trail } from "./trail.js";

export interface Way {
  /** Its history is kept under this. */
  readonly key: number;
  readonly distance: number;
  literal(): Literal;
}

export type Split = readonly Way[];

/** A way's gain for each unit of distance is trusted after so many trials. */
const RELIABLE = 2;
/** Trials end after so many splits that were no better. */
const LOOKAHEAD = 6;
/** No gain counts for less than this share of the average one at its distance. */
const LEAST_GAIN = 1e-3;

export class Branching {
  private readonly history = new Map<number, { gains: number; count: number }>();
  private readonly overall = { gains: Number.MIN_VALUE ** 0.1, count: 1 };

  constructor(
    private readonly trail: Trail,
    private readonly propagation: Propagation,
    private readonly formula: Formula,
  ) {}

  /** The `or`s that are needed, missed by more than the tolerance, and have no true way yet. */
  ofOrs(miss: Miss, tolerance = NEAR_ENOUGH): Split[] {
    const { trail, formula } = this;
    const splits: Split[] = [];
    formula.walk((or) => {
      if (miss(or) <= tolerance) return undefined;
      const open = formula.partsOf(or).filter((way) => trail.valueOf(way) >= 0);
      const taken = open.find((way) => trail.valueOf(way) > 0);
      if (taken || open.length === 0) return taken;
      splits.push(
        open.map((way) => ({
          key: slotOf(way),
          distance: Math.min(miss(way), Number.MAX_SAFE_INTEGER),
          literal: () => way,
        })),
      );
      return undefined;
    });
    return splits;
  }

  ofIntegers(point: Float64Array): Split[] {
    const { isInteger } = this.trail.proof.statement;
    const { limits } = this.trail;
    const splits: Split[] = [];
    for (let column = 0; column < point.length; column++) {
      if (!isInteger[column]) continue;
      const below = Math.floor(point[column]);
      const part = point[column] - below;
      if (!(part > NEAR_ENOUGH && part < 1 - NEAR_ENOUGH)) continue;
      if (below < -limits[2 * column] || below >= limits[2 * column + 1]) continue;
      const way = (side: number, limit: number, distance: number): Way => ({
        key: -1 - side,
        distance,
        literal: () => this.propagation.boundLiteral(side, limit),
      });
      splits.push([way(2 * column + 1, below, part), way(2 * column, -below - 1, 1 - part)]);
    }
    return splits;
  }

  record({ key, distance }: Way, gain: number): void {
    const own = this.history.get(key) ?? { gains: 0, count: 0 };
    this.history.set(key, own);
    for (const each of [own, this.overall]) {
      each.gains += Math.max(gain, 0) / distance;
      each.count++;
    }
  }

  /** `attempt` gives a way's gain; or nothing if it was refuted, and then there is no choice either. */
  choose(splits: readonly Split[], attempt?: (way: Way) => number | undefined): Split | undefined {
    const ranked = splits.map((split) => ({
      split,
      score: this.scoreOf(
        split,
        split.map((way) => this.estimate(way)),
      ),
    }));
    ranked.sort((first, second) => second.score - first.score);
    let best = { split: ranked[0].split, score: -Infinity };
    let fruitless = 0;
    for (const each of attempt && splits.length > 1 ? ranked : []) {
      if (each.split.some(({ key }) => (this.history.get(key)?.count ?? 0) < RELIABLE)) {
        const gains: number[] = [];
        for (const way of each.split) {
          const gain = attempt!(way);
          if (gain === undefined) return undefined;
          gains.push(gain);
        }
        each.score = this.scoreOf(each.split, gains);
      }
      if (each.score > best.score) [best, fruitless] = [each, 0];
      else if (++fruitless >= LOOKAHEAD) break;
    }
    return best.split.toSorted((first, second) => this.estimate(first) - this.estimate(second));
  }

  private estimate({ key, distance }: Way): number {
    const { gains, count } = this.history.get(key) ?? this.overall;
    return (distance * gains) / count;
  }

  /** The logarithm of about the gain for each doubling of the tree. */
  private scoreOf(split: Split, gains: readonly number[]): number {
    const floor = (LEAST_GAIN * this.overall.gains) / this.overall.count;
    let sum = 0;
    for (let k = 0; k < split.length; k++)
      sum += Math.log(Math.max(gains[k], floor * split[k].distance));
    return sum / split.length - Math.log(Math.log(Math.max(split.length, 2)));
  }
}
