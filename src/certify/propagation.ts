// Bounds from rows. A row that cannot hold makes its literal false, and one that must hold tightens
// its columns. An integer's new bound is a literal. A real's is one only at the root.
import { floor, fraction, negated, plus, times, type Fraction } from "../model/fraction.js";
import { TRUSTED_SHARE, TRUSTED_VIOLATION } from "../numerics/proof-tolerances.js";
import { SUM_ROUNDING } from "../numerics/search-tolerances.js";
import { rowOf, type Row } from "../verify/row.js";
import type { Literal } from "../verify/atoms.js";
import { sideFor, slotOf, type Inequality } from "./atoms.js";
import type { Explainer } from "./explanation.js";
import type { Combination } from "./multipliers.js";
import type { Lemma, Proof } from "./proof.js";
import type { Trail } from "./trail.js";

interface Watched extends Combination {
  readonly row: Inequality;
  /** It has at most two reals, whose coefficients are of one size. */
  readonly isDifference: boolean;
  /** Below the root it is left to the LP. */
  readonly isDense: boolean;
  /** A row of one column, of which an integer has many, is read only once its limit is below this. */
  readonly threshold: number;
  isQueued: boolean;
}

/** The share of a real's range by which a row must tighten it, for that to be worth an event. */
const GAIN_OF_DIFFERENCE = 1e-5;
const GAIN_OF_SUM = 0.05;
const MOST_REALS = 12;
/** A cycle can raise bounds for ever. One call reads at most so many rows, and so many for each row. */
const FREE_VISITS = 2000;
const VISITS_PER_ROW = 20;
/** A bound at the root with a longer denominator is rounded outwards to this one. */
const ROOT_DENOMINATOR = 10n ** 9n;
/** Past this, the literals of an integer's bounds are made only to branch on. */
const MOST_BOUND_LITERALS = 300;

export class Propagation {
  /** Multiplies the tolerances. It grows when a deduction turns out not to be exact. */
  caution = 1;
  private readonly proof: Proof;
  private readonly bySlot: (Watched | undefined)[] = [];
  private readonly bySide: Watched[][];
  private readonly boundLiterals: Map<number, Literal>[];
  private readonly all: Watched[] = [];
  private queue: Watched[] = [];

  constructor(
    private readonly trail: Trail,
    private readonly explainer: Explainer,
  ) {
    this.proof = trail.proof;
    this.bySide = Array.from(trail.limits, () => []);
    this.boundLiterals = Array.from(trail.limits, () => new Map());
  }

  watches(literal: Literal): boolean {
    return this.bySlot[slotOf(literal)] !== undefined;
  }

  watch(literal: Literal): void {
    if (this.watches(literal)) return;
    const { isInteger } = this.proof.statement;
    const row = this.proof.atoms.inequality(literal);
    const reals = row.indices.filter((column) => !isInteger[column]);
    const isDifference =
      reals.length <= 2 &&
      row.coefficients.every(
        (c, k) =>
          isInteger[row.indices[k]] ||
          Math.abs(c) === Math.abs(row.coefficients[row.indices.indexOf(reals[0])]),
      );
    const watched = {
      row,
      rows: [row],
      weights: [1],
      isDifference,
      isDense: reals.length > MOST_REALS && !row.exact.isStrict,
      threshold: row.indices.length === 1 ? -row.constant : Infinity,
      isQueued: false,
    };
    while (this.bySlot.length < slotOf(literal)) this.bySlot.push(undefined);
    this.all.push((this.bySlot[slotOf(literal)] = watched));
    row.indices.forEach((j, k) => this.bySide[sideFor(j, row.coefficients[k])].push(watched));
    this.enqueue(watched);
    if (row.indices.length === 1 && row.exact.isIntegral) this.watch(-literal);
  }

  /** That an integer column, or its negative, is at most a whole number. */
  boundLiteral(side: number, limit: number): Literal {
    let literal = this.boundLiterals[side].get(limit);
    if (!literal) {
      literal = this.literalFor(this.boundRow(side, fraction(BigInt(limit))));
      this.boundLiterals[side].set(limit, literal);
    }
    return literal;
  }

  literalFor(row: Row): Literal {
    const literal = this.proof.literalFor(row);
    this.trail.makeRoom();
    if (row.isIntegral && row.columns.length === 1) this.watch(literal);
    return literal;
  }

  boundRow(side: number, constant: Fraction): Row {
    const terms = new Map([[side >> 1, fraction(side & 1 ? -1n : 1n)]]);
    return rowOf({ terms, constant }, this.proof.statement.isInteger);
  }

  /** Returns a clause that is violated. */
  run(): Lemma | undefined {
    const { trail } = this;
    const onTrue = (literal: Literal): void => {
      const watched = this.bySlot[slotOf(literal)];
      if (watched) this.enqueue(watched);
    };
    const mostVisits = FREE_VISITS + VISITS_PER_ROW * this.all.length;
    let conflict: Lemma | undefined;
    let next = 0;
    while (!(conflict = trail.propagate(onTrue))) {
      for (let side; (side = trail.fallen.pop()) !== undefined;) {
        const watchers = this.bySide[side];
        const limit = trail.limits[side];
        for (let w = 0; w < watchers.length; w++)
          if (limit < watchers[w].threshold) this.enqueue(watchers[w]);
      }
      if (next === this.queue.length || next > mostVisits) break;
      const watched = this.queue[next++];
      watched.isQueued = false;
      if ((conflict = this.visit(watched))) break;
    }
    while (next < this.queue.length) this.queue[next++].isQueued = false;
    this.queue = [];
    return conflict;
  }

  /** What the k-th column of a row, or its negative, is at most within the proof's box. */
  exactLimit({ exact, indices, coefficients }: Inequality, k: number): Fraction | undefined {
    let sum = fraction(exact.constant);
    for (let other = 0; other < indices.length; other++) {
      if (other === k) continue;
      const limit = this.proof.box.limits[sideFor(indices[other], coefficients[other])];
      if (!limit) return undefined;
      const factor = fraction(exact.coefficients[other]);
      sum = plus(sum, times(coefficients[other] > 0 ? factor : negated(factor), limit));
    }
    const own = exact.coefficients[k];
    const limit = fraction(sum.top, sum.bottom * (own < 0n ? -own : own));
    if (limit.bottom <= ROOT_DENOMINATOR) return limit;
    return fraction(-floor(times(limit, fraction(-ROOT_DENOMINATOR))), ROOT_DENOMINATOR);
  }

  /** The clause that a row implies a bound, which `exactLimit` gave, on its k-th column. */
  implication(row: Inequality, k: number, bound: Literal): Lemma | undefined {
    const beyond = this.proof.atoms.inequality(-bound);
    const own = row.exact.coefficients[k];
    return this.proof.refuteExactly([row, beyond], [beyond.divisor, own < 0n ? -own : own]);
  }

  private enqueue(watched: Watched): void {
    if (watched.isQueued || this.trail.valueOf(watched.row.literal) < 0) return;
    if (watched.isDense && this.trail.level > 0) return;
    watched.isQueued = true;
    this.queue.push(watched);
  }

  private visit(watched: Watched): Lemma | undefined {
    const { trail } = this;
    const { limits } = trail;
    const { indices, coefficients, constant, literal } = watched.row;
    const value = trail.valueOf(literal);
    if (value < 0) return undefined;
    let [slack, size, open, widest] = [constant, Math.abs(constant), -1, 0];
    for (let k = 0; k < indices.length; k++) {
      const side = sideFor(indices[k], coefficients[k]);
      const factor = Math.abs(coefficients[k]);
      const term = factor * limits[side];
      if (term === Infinity) {
        if (open >= 0) return undefined;
        open = k;
        continue;
      }
      slack += term;
      size += Math.abs(term);
      widest = Math.max(widest, term + factor * limits[side ^ 1]);
    }
    const tolerance = this.caution * (TRUSTED_VIOLATION + TRUSTED_SHARE * size);
    if (open < 0 && slack < -tolerance) {
      return value > 0 ? this.explainer.explain(watched) : this.imply(-literal, watched);
    }
    if (value === 0 || indices.length === 1 || (open < 0 && slack >= widest)) return undefined;
    for (let k = Math.max(open, 0); k < (open < 0 ? indices.length : open + 1); k++) {
      const side = sideFor(indices[k], -coefficients[k]);
      const factor = Math.abs(coefficients[k]);
      const limit = slack / factor - (open < 0 ? limits[side ^ 1] : 0);
      if (!(limit < limits[side])) continue;
      const conflict = this.proof.statement.isInteger[side >> 1]
        ? this.tightenInteger(side, Math.floor(limit + tolerance / factor), watched)
        : this.tightenReal(side, limit + (SUM_ROUNDING * size) / factor, watched, k);
      if (conflict) return conflict;
    }
    return undefined;
  }

  tightenInteger(side: number, limit: number, reason: Combination): Lemma | undefined {
    const known = this.boundLiterals[side];
    if (!(limit < this.trail.limits[side]) || !Number.isSafeInteger(limit)) return undefined;
    if (known.size > MOST_BOUND_LITERALS && !known.has(limit)) return undefined;
    const literal = this.boundLiteral(side, limit);
    const value = this.trail.valueOf(literal);
    if (value < 0) return this.explainer.explain(reason);
    return value === 0 ? this.imply(literal, reason) : undefined;
  }

  private tightenReal(side: number, limit: number, watched: Watched, k: number): Lemma | undefined {
    const { trail } = this;
    const range = trail.limits[side] + trail.limits[side ^ 1];
    // A cycle of sums multiplies a bound that nothing stops, until it overflows.
    if (range === Infinity && trail.limits[side] < Infinity && !watched.isDifference)
      return undefined;
    const unit = range < Infinity ? range : Math.abs(limit) + 1;
    const share = watched.isDifference ? GAIN_OF_DIFFERENCE : GAIN_OF_SUM;
    const leastGain = Math.max(share * unit, this.caution * TRUSTED_VIOLATION);
    if (!(limit < trail.limits[side] - leastGain)) return undefined;
    if (trail.level > 0) return void trail.tighten(side, limit, watched.row);
    const exact = this.exactLimit(watched.row, k);
    const lemma =
      exact && this.implication(watched.row, k, this.literalFor(this.boundRow(side, exact)));
    return lemma && this.settle(lemma);
  }

  private imply(literal: Literal, reason: Combination): Lemma | undefined {
    if (this.trail.level > 0) return void this.trail.imply(literal, reason);
    const lemma = this.lemmaFor(literal, reason, 0);
    return lemma && this.settle(lemma);
  }

  /** The clause behind a literal that rows implied after `mark` events. */
  lemmaFor(literal: Literal, reason: Combination, mark: number): Lemma | undefined {
    const isOwnRow = reason.rows[0].literal === -literal;
    const supposed = isOwnRow ? undefined : this.proof.atoms.inequality(-literal);
    return this.explainer.explain(reason, mark, supposed);
  }

  /** Takes in a clause of at most one literal at the root. Returns it if it is violated. */
  settle(lemma: Lemma): Lemma | undefined {
    const conflict = this.trail.adopt(lemma);
    if (!conflict && lemma.literals.length === 1) this.proof.drop(lemma);
    return conflict;
  }
}
