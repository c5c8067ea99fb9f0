// Take one row r >= 0 from each of the k ways of an `or`, and an M with r >= −M wherever another way
// holds. Some r is not negative, so Σ r / M >= 1 − k. For `on => x <= 0` that is x <= most · on, and
// for a `max` of two pieces it is the secant.
import { LEAST_EFFICACY } from "../numerics/search-tolerances.js";
import type { Literal } from "../verify/atoms.js";
import { valueAt, type Inequality } from "./atoms.js";
import type { Cases } from "./cases.js";
import { Remainder } from "./multipliers.js";
import type { Prover } from "./prover.js";
import { roundedCut } from "./rounded-cut.js";

const MOST_PAIRS = 20_000;
const MOST_CUTS_PER_OR = 60;

/** row − multiple · other >= −depth, over the box or by a proven row. */
interface Term {
  readonly way: Literal;
  readonly row: Inequality;
  readonly depth: number;
  readonly multiple: number;
  readonly support?: { row: Inequality; weight: number };
}

export class SurrogateCuts {
  private readonly remainder: Remainder;
  /** By the literals of two rows: a proven bound on the first, less the multiple of the second that cancels its last column. */
  readonly supports = new Map<string, Inequality>();

  constructor(
    private readonly prover: Prover,
    private readonly cases: Cases,
  ) {
    this.remainder = new Remainder(prover.statement.isInteger.length);
  }

  /** Proven cuts that the point violates. */
  separate(point: Float64Array): Inequality[] {
    const cuts: Inequality[] = [];
    for (const [or, ways] of this.cases.open()) {
      if (this.prover.isDone || this.prover.isLate) break;
      const missed = ways.map((way) =>
        this.cases.rowsOf(way).filter((row) => valueAt(row, point) < -LEAST_EFFICACY),
      );
      if (missed.some((rows) => rows.length === 0)) continue;
      const share = (term: Term): number => -valueAt(term.row, point) / term.depth;
      const excess = (terms: Term[]): number =>
        terms.reduce((sum, term) => sum + share(term), 1 - terms.length);
      const choices =
        ways.length === 2 && missed[0].length * missed[1].length <= MOST_PAIRS
          ? missed[0].flatMap((one) =>
              missed[1].map((other) => [
                this.termOf(ways[0], one, other),
                this.termOf(ways[1], other, one),
              ]),
            )
          : [
              missed.map((rows, k) =>
                rows
                  .map((row) => this.termOf(ways[k], row))
                  .reduce((best, term) => (share(term) > share(best) ? term : best)),
              ),
            ];
      const violated = choices.filter(
        (terms) =>
          terms.every(({ depth }) => depth > 0 && depth < Infinity) &&
          excess(terms) > LEAST_EFFICACY,
      );
      violated.sort((first, second) => excess(second) - excess(first));
      for (const terms of violated.slice(0, MOST_CUTS_PER_OR)) {
        const cut = this.prove(or, terms);
        if (cut) cuts.push(cut);
      }
    }
    return cuts;
  }

  /** For an `or` of two rows: its cut; or the row that always holds, if the supports show one. */
  ofPair(or: Literal, [one, other]: readonly Inequality[]): Inequality[] {
    const { proof, trail } = this.prover;
    if (trail.valueOf(one.literal) !== 0 || trail.valueOf(other.literal) !== 0) return [];
    const terms = [this.termOf(one.literal, one, other), this.termOf(other.literal, other, one)];
    const sure = terms.find(({ depth }) => depth <= 0);
    if (!sure)
      return terms.some(({ depth }) => depth === Infinity)
        ? []
        : [this.prove(or, terms) ?? []].flat();
    const { row, multiple, support } = sure;
    const rows = [proof.atoms.inequality(-row.literal), row === one ? other : one];
    const lemma = proof.refute({
      rows: support ? [...rows, support.row] : rows,
      weights: [1, multiple, support?.weight ?? 0].slice(0, support ? 3 : 2),
    });
    if (!lemma) return [];
    const isProven = this.cases.conclude(
      or,
      [terms.find((term) => term !== sure)!, sure],
      row.literal,
      () => lemma,
    );
    return isProven ? [row] : [];
  }

  private termOf(way: Literal, row: Inequality, other?: Inequality): Term {
    const { remainder } = this;
    const { limits } = this.prover.trail;
    const depthWith = (multiple: number): number => {
      remainder.start({ rows: [row], weights: [-1] });
      if (other) remainder.add(other, multiple);
      return remainder.greatest(limits);
    };
    let best: Term = { way, row, depth: depthWith(0), multiple: 0 };
    const multiple = other && cancellingMultiple(row, other);
    if (!multiple) return best;
    const depth = depthWith(multiple);
    if (depth < best.depth) best = { way, row, depth, multiple };
    const support = this.supports.get(`${row.literal} ${other.literal}`);
    if (!support) return best;
    const weight = -remainder.sums[support.indices[0]] / support.coefficients[0];
    const proven = remainder.constant + weight * support.constant;
    return proven < best.depth
      ? { way, row, depth: proven, multiple, support: { row: support, weight } }
      : best;
  }

  private prove(or: Literal, terms: readonly Term[]): Inequality | undefined {
    const { remainder, prover } = this;
    const { proof } = prover;
    remainder.start({
      rows: terms.map(({ row }) => row),
      weights: terms.map(({ depth }) => 1 / depth),
    });
    const cut = roundedCut(prover, remainder, terms.length - 1);
    if (!cut) return undefined;
    const { literal, largest } = cut;
    const beyond = proof.atoms.inequality(-literal);
    const isProven = this.cases.conclude(or, terms, literal, (k) => {
      const others = terms.filter((_, other) => other !== k);
      const own = others.reduce(
        (sum, { multiple, depth }) => sum + multiple / depth,
        1 / terms[k].depth,
      );
      const supports = others.flatMap(({ support, depth }) =>
        support ? [{ ...support, depth }] : [],
      );
      return proof.refute({
        rows: [beyond, terms[k].row, ...supports.map(({ row }) => row)],
        weights: [largest, own, ...supports.map(({ weight, depth }) => weight / depth)],
      });
    });
    return isProven ? proof.atoms.inequality(literal) : undefined;
  }
}

/** The positive multiple of the second row that has the first's last term, if there is one. */
export function cancellingMultiple(row: Inequality, other: Inequality): number | undefined {
  const ratio = row.coefficients.at(-1)! / other.coefficients.at(-1)!;
  return row.indices.at(-1) === other.indices.at(-1) && ratio > 0 ? ratio : undefined;
}
