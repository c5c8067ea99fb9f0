// Bounds that propagation does not find. With a bound on each side, a column need not cancel exactly
// in any sum, so proofs get short and doubles can make them.
import { fraction, isBelow, nearest, ofDecimal, times, type Fraction } from "../model/fraction.js";
import { NEAR_ENOUGH } from "../numerics/proof-tolerances.js";
import { rowOf, type Form } from "../verify/row.js";
import { inequalityOf, sideFor, type Inequality } from "./atoms.js";
import type { Cases } from "./cases.js";
import type { Prover } from "./prover.js";
import { Relaxation } from "./relaxation.js";

/** A bound by cases must gain this share of the column's range. */
const LEAST_GAIN = 1e-3;
const ROUNDS = 4;
/** In about microseconds. */
const MOST_LP_WORK = 3e6;

/** A column is at most the greatest of the bounds that the ways of an `or` give it, as a `max` is. */
export function boundByCases(prover: Prover, cases: Cases): void {
  for (let round = 0, isChanged = true; isChanged && round < ROUNDS; round++) {
    isChanged = false;
    for (const [or, ways] of cases.open()) {
      if (prover.isDone || prover.isLate) return;
      if (ways.some((way) => prover.formula.kindOf(way) !== "row")) continue;
      const rows = ways.map((way) => prover.proof.atoms.inequality(way));
      if (boundLastColumn(prover, cases, or, rows)) isChanged = prover.propagate();
    }
  }
}

function boundLastColumn(prover: Prover, cases: Cases, or: number, rows: Inequality[]): boolean {
  const { propagation, trail } = prover;
  const sides = rows.map(({ indices, coefficients }) =>
    sideFor(indices.at(-1)!, -coefficients.at(-1)!),
  );
  const [side] = sides;
  const range = trail.limits[side] + trail.limits[side ^ 1];
  if (range === 0 || sides.some((other) => other !== side)) return false;
  const limits = rows.map((row) => propagation.exactLimit(row, row.indices.length - 1));
  if (limits.includes(undefined)) return false;
  const limit = (limits as Fraction[]).reduce((most, each) => (isBelow(most, each) ? each : most));
  if (!(nearest(limit) < trail.limits[side] - (range < Infinity ? LEAST_GAIN * range : 0)))
    return false;
  const literal = propagation.literalFor(propagation.boundRow(side, limit));
  return cases.conclude(
    or,
    rows.map((row) => ({ way: row.literal, row })),
    literal,
    (k) => propagation.implication(rows[k], rows[k].indices.length - 1, literal),
  );
}

/** Proves bounds on forms over the root's LP and the cutoff. */
export class LpBounds {
  private readonly relaxation: Relaxation;

  constructor(private readonly prover: Prover) {
    const { trail, cutoff } = prover;
    const rows = prover.rows.filter(({ literal }) => trail.valueOf(literal) > 0);
    this.relaxation = new Relaxation(trail, cutoff ? [...rows, cutoff] : rows);
  }

  get isSpent(): boolean {
    return this.relaxation.work > MOST_LP_WORK || this.prover.isDone || this.prover.isLate;
  }

  add(row: Inequality): void {
    this.relaxation.add(row);
  }

  boundOpenColumns(): void {
    const { limits } = this.prover.trail;
    for (let side = 0; side < limits.length && !this.isSpent; side++) {
      if (limits[side] < Infinity) continue;
      if (this.atMost(new Map([[side >> 1, fraction(side & 1 ? 1n : -1n)]])))
        this.prover.propagate();
    }
  }

  /** Makes true, and gives, a row that bounds the form from above. Its constant is below `wanted`. */
  atMost(terms: Form["terms"], wanted = Infinity): Inequality | undefined {
    const { relaxation, prover } = this;
    const { proof, statement } = prover;
    const goal = inequalityOf(rowOf({ terms, constant: fraction(0n) }, statement.isInteger), 0);
    relaxation.aimAt(goal);
    if (relaxation.solve(false, prover.deadline) !== "optimal" || !(relaxation.room < wanted))
      return undefined;
    const most = relaxation.room + NEAR_ENOUGH * Math.max(1, Math.abs(relaxation.room));
    const constant = times(ofDecimal(most.toPrecision(9)), fraction(goal.divisor));
    const opposite = new Map(
      goal.indices.map((j, k) => [j, fraction(-goal.exact.coefficients[k])]),
    );
    const literal = prover.propagation.literalFor(
      rowOf({ terms: opposite, constant }, statement.isInteger),
    );
    if (prover.trail.valueOf(literal) !== 0) return undefined;
    const lemma = proof.refute(relaxation.combination("optimal", proof.atoms.inequality(-literal)));
    if (!lemma) return undefined;
    prover.adopt(lemma);
    proof.drop(lemma);
    return proof.atoms.inequality(literal);
  }
}
