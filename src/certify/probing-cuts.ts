// If a row r >= 0 holds where a binary b is 0, and propagation shows r >= m where b is 1, then r >= m·b.
// That tightens a big coefficient, and turns `open => load <= most` into load <= most · open.
import { CUT_SLACK } from "../numerics/proof-tolerances.js";
import { LEAST_EFFICACY } from "../numerics/search-tolerances.js";
import type { Literal } from "../verify/atoms.js";
import { valueAt, type Inequality } from "./atoms.js";
import { Remainder, type Combination } from "./multipliers.js";
import type { Lemma } from "./proof.js";
import type { Prover } from "./prover.js";
import { roundedCut } from "./rounded-cut.js";

const MOST_CUTS_PER_VALUE = 3;

/** What propagation makes of one value of a binary. */
interface Probe {
  readonly literal: Literal;
  readonly limits: Float64Array;
  /** Those that have come to hold. */
  readonly rows: readonly Inequality[];
  /** The columns whose bounds have moved. */
  readonly columns: readonly number[];
}

export class ProbingCuts {
  private readonly remainder: Remainder;
  private readonly rowsByColumn: Inequality[][];

  constructor(private readonly prover: Prover) {
    const { statement, formula, trail } = prover;
    this.remainder = new Remainder(statement.columns.length);
    this.rowsByColumn = statement.columns.map(() => []);
    for (const row of formula.rows) {
      if (row.indices.length < 2 || trail.valueOf(row.literal) <= 0) continue;
      for (const column of row.indices) this.rowsByColumn[column].push(row);
    }
  }

  /** Proven cuts that the point violates. */
  separate(point: Float64Array): Inequality[] {
    const { prover } = this;
    const { limits } = prover.trail;
    return Array.from(point).flatMap((value, j) => {
      const isBinary =
        prover.statement.isInteger[j] && limits[2 * j] === 0 && limits[2 * j + 1] === 1;
      if (!isBinary || Math.min(value, 1 - value) < LEAST_EFFICACY || prover.isLate) return [];
      const isOne = prover.propagation.boundLiteral(2 * j, -1);
      const [one, zero] = [this.probe(isOne), this.probe(-isOne)];
      return one && zero
        ? [...this.cutsOf(one, zero, point), ...this.cutsOf(zero, one, point)]
        : [];
    });
  }

  private probe(literal: Literal): Probe | undefined {
    const { trail, formula, proof } = this.prover;
    if (!this.prover.enter(literal)) return undefined;
    const rows = trail.literals
      .slice(trail.literals.lastIndexOf(literal))
      .filter((each) => formula.kindOf(each) === "row")
      .map((each) => proof.atoms.inequality(each));
    const columns = trail.events.map(({ side }) => side >> 1);
    const probe = { literal, limits: trail.limits.slice(), rows, columns };
    trail.backtrack(0);
    return probe;
  }

  /** From the rows that hold with the other value, and their least values with this one. */
  private cutsOf(own: Probe, other: Probe, point: Float64Array): Inequality[] {
    const { remainder, prover } = this;
    // Its value is −1 with the own value, and 0 with the other.
    const indicator = prover.proof.atoms.inequality(other.literal);
    const share = -valueAt(indicator, point);
    const rows = new Set([
      ...other.rows.filter(({ indices }) => indices.length > 1),
      ...[...new Set(own.columns)].flatMap((column) => this.rowsByColumn[column]),
    ]);
    const violated = [...rows].flatMap((row) => {
      remainder.start({ rows: [row], weights: [-1] });
      const least = -remainder.greatest(own.limits);
      const efficacy =
        (least * share - valueAt(row, point)) / Math.hypot(least, ...row.coefficients);
      return efficacy > LEAST_EFFICACY ? { row, least, efficacy } : [];
    });
    violated.sort((first, second) => second.efficacy - first.efficacy);
    return violated.slice(0, MOST_CUTS_PER_VALUE).flatMap(({ row, least }) => {
      remainder.start({ rows: [row, indicator], weights: [1, least] });
      return this.prove(row, own.literal, CUT_SLACK * (1 + Math.abs(least))) ?? [];
    });
  }

  /** The remainder's sum, loosened by the slack. */
  private prove(row: Inequality, own: Literal, slack: number): Inequality | undefined {
    const { prover } = this;
    const { proof, trail, explainer, learning } = prover;
    const cut = roundedCut(prover, this.remainder, slack);
    if (!cut || trail.valueOf(cut.literal) !== 0) return undefined;
    const beyond = proof.atoms.inequality(-cut.literal);
    const inCase = (literal: Literal, combination: Combination): Lemma | undefined => {
      if (!prover.enter(literal)) return undefined;
      const sum =
        combination.rows.slice(1).every((each) => trail.valueOf(each.literal) > 0) &&
        explainer.explain(combination);
      const lemma = sum ? learning.implication(cut.literal, sum) : undefined;
      trail.backtrack(0);
      return lemma;
    };
    const first = inCase(own, { rows: [beyond], weights: [1] });
    const second = first && inCase(-own, { rows: [beyond, row], weights: [cut.largest, 1] });
    const unit = second && proof.chain([cut.literal], [first.id, second.id]);
    if (unit) prover.adopt(unit);
    for (const lemma of [first, second, unit]) if (lemma) proof.drop(lemma);
    return unit && proof.atoms.inequality(cut.literal);
  }
}
