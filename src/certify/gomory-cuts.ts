// Gomory's mixed-integer cuts, each proven by the split that it comes from. A row of the tableau says
// Σ a·v = b for distances v >= 0 from bounds and rows. With whole p near the a of the integers, either
// Σ p·v <= ⌊b⌋ or Σ p·v >= ⌊b⌋ + 1, and both give Σ max((a − p) / f, (p − a) / (1 − f))·v >= 1, where
// f = b − ⌊b⌋.
import { fraction } from "../model/fraction.js";
import { LEAST_EFFICACY } from "../numerics/search-tolerances.js";
import { rowOf } from "../verify/row.js";
import { inequalityOf, valueAt, type Inequality } from "./atoms.js";
import { Remainder } from "./multipliers.js";
import type { Lemma } from "./proof.js";
import type { Prover } from "./prover.js";
import { roundedCut } from "./rounded-cut.js";

const LEAST_FRACTION = 0.02;
const MOST_TRIED = 150;
const MOST_TAKEN = 50;
/** A cut may have so many columns, and this share of all besides. */
const FREE_COLUMNS = 60;
const SHARE_OF_COLUMNS = 0.1;
/** An integer row with larger coefficients counts as a real one. */
const LARGEST_STEP = 1e4;

/** The value of a row or a bound, with its term in the tableau's equation. */
interface Distance {
  readonly row: Inequality;
  readonly factor: number;
  /** The other half, if the row is one of an equation. A fixed column's bound stands for both. */
  readonly opposite?: Inequality;
}

interface Candidate {
  readonly distances: readonly Distance[];
  /** For each distance: p, in its row's whole units; a − p; and its coefficient in the cut. */
  readonly terms: readonly { whole: number; rest: number; weight: number }[];
  readonly side: number;
  readonly efficacy: number;
}

export class GomoryCuts {
  private readonly remainder: Remainder;
  private readonly bounds = new Map<string, Inequality>();

  constructor(private readonly prover: Prover) {
    this.remainder = new Remainder(prover.statement.isInteger.length);
  }

  /** Proven cuts, from the root's LP as it has just been solved. */
  separate(point: Float64Array): Inequality[] {
    const { statement, relaxation } = this.prover;
    const fractionality = (j: number): number => Math.abs(point[j] - Math.round(point[j]));
    const candidates = [...point.keys()]
      .filter(
        (j) =>
          statement.isInteger[j] && fractionality(j) > LEAST_FRACTION && relaxation.lp.isBasic(j),
      )
      .sort((a, b) => fractionality(b) - fractionality(a))
      .slice(0, MOST_TRIED)
      .flatMap((column) => this.candidateFor(column, point) ?? [])
      .sort((first, second) => second.efficacy - first.efficacy);
    return candidates.slice(0, MOST_TAKEN).flatMap((each) => this.prove(each, point) ?? []);
  }

  private candidateFor(column: number, point: Float64Array): Candidate | undefined {
    const { remainder, prover } = this;
    const rows = prover.relaxation.inverseRow(column);
    remainder.start({
      rows: rows.map(({ row }) => row),
      weights: rows.map(({ weight }) => weight),
    });
    const distances: Distance[] = rows.map(({ row, weight, opposite }) => ({
      row,
      factor: -weight,
      opposite,
    }));
    let side = -remainder.constant;
    for (const j of remainder.columns.filter((each) => !remainder.isCancelled(each))) {
      const row = this.nearerBound(j, point[j]);
      if (!row) return undefined;
      const factor = remainder.sums[j] * row.coefficients[0];
      side += factor * row.constant;
      const isFixed = prover.proof.limits[2 * j] + prover.proof.limits[2 * j + 1] === 0;
      distances.push({ row, factor, opposite: isFixed ? row : undefined });
    }
    const part = side - Math.floor(side);
    if (!(part > LEAST_FRACTION && part < 1 - LEAST_FRACTION)) return undefined;
    const terms = distances.map(({ row, factor, opposite }) => {
      const isWhole = row.exact.isIntegral && row.scale <= LARGEST_STEP && !opposite;
      const whole = isWhole ? Math.ceil(factor / row.scale - part) : 0;
      const rest = factor - whole * row.scale;
      return { whole, rest, weight: opposite ? 0 : Math.max(rest / part, -rest / (1 - part)) };
    });
    this.sumUp(distances, terms);
    const columns = remainder.columns.filter((j) => !remainder.isCancelled(j));
    if (columns.length > FREE_COLUMNS + SHARE_OF_COLUMNS * point.length) return undefined;
    const value = columns.reduce(
      (sum, j) => sum + remainder.sums[j] * point[j],
      remainder.constant - 1,
    );
    const efficacy = -value / Math.hypot(...columns.map((j) => remainder.sums[j]));
    return efficacy > LEAST_EFFICACY ? { distances, terms, side, efficacy } : undefined;
  }

  private sumUp(distances: Candidate["distances"], terms: Candidate["terms"]): void {
    this.remainder.start({
      rows: distances.map(({ row }) => row),
      weights: terms.map(({ weight }) => weight),
    });
  }

  /** As an inequality without a literal, since the box needs none. */
  private nearerBound(column: number, value: number): Inequality | undefined {
    const { proof, propagation } = this.prover;
    const side =
      2 * column + Number(proof.limits[2 * column + 1] - value < value + proof.limits[2 * column]);
    const limit = proof.box.limits[side];
    if (!limit) return undefined;
    const key = `${side} ${proof.limits[side]}`;
    if (!this.bounds.has(key))
      this.bounds.set(key, inequalityOf(propagation.boundRow(side, limit), 0));
    return this.bounds.get(key);
  }

  private prove(
    { distances, terms, side }: Candidate,
    point: Float64Array,
  ): Inequality | undefined {
    const { prover, remainder } = this;
    const { proof, propagation, statement, trail } = prover;
    if (prover.isDone) return undefined;
    this.sumUp(distances, terms);
    const cut = roundedCut(prover, remainder, -1);
    if (
      !cut ||
      trail.valueOf(cut.literal) !== 0 ||
      valueAt(proof.atoms.inequality(cut.literal), point) >= 0
    )
      return undefined;
    const sums = new Map<number, bigint>();
    let constant = -BigInt(Math.floor(side)) - 1n;
    distances.forEach(({ row: { exact } }, k) => {
      const whole = BigInt(terms[k].whole);
      if (whole === 0n) return;
      constant += whole * exact.constant;
      exact.columns.forEach((j, place) =>
        sums.set(j, (sums.get(j) ?? 0n) + whole * exact.coefficients[place]),
      );
    });
    const form = {
      terms: new Map([...sums].map(([j, sum]) => [j, fraction(sum)])),
      constant: fraction(constant),
    };
    const isAbove = propagation.literalFor(rowOf(form, statement.isInteger));
    const largest = [...sums.values()].reduce(
      (most, sum) => Math.max(most, Math.abs(Number(sum))),
      1,
    );
    const part = side - Math.floor(side);
    const refuted = (literal: number, step: number): Lemma | undefined => {
      const rows = [proof.atoms.inequality(-cut.literal), proof.atoms.inequality(literal)];
      const weights = [cut.largest, largest / Math.abs(step)];
      distances.forEach(({ row, opposite }, k) => {
        const weight = terms[k].weight - terms[k].rest / step;
        const used = weight > 0 ? row : opposite;
        if (!used?.literal || weight === 0) return;
        rows.push(used);
        weights.push(Math.abs(weight));
      });
      return proof.refute({ rows, weights });
    };
    const below = refuted(-isAbove, part);
    const above = below && refuted(isAbove, part - 1);
    const unit = above && proof.chain([cut.literal], [below.id, above.id]);
    if (unit) prover.adopt(unit);
    for (const lemma of [below, above, unit]) if (lemma) proof.drop(lemma);
    return unit && proof.atoms.inequality(cut.literal);
  }
}
