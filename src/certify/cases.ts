// What follows from each way of an `or` follows from the `or`: bounds on a `max`, and cuts.
import { clausesOf, type Literal } from "../verify/atoms.js";
import type { Inequality } from "./atoms.js";
import type { Lemma } from "./proof.js";
import type { Prover } from "./prover.js";

/** One way of an `or`, and perhaps the one row of it that an argument rests on. */
export interface Case {
  readonly way: Literal;
  readonly row?: Inequality;
}

export class Cases {
  /** By `and` or `or`: the number of its first clause. */
  private readonly firstClauses = new Map<Literal, number>();

  constructor(private readonly prover: Prover) {
    let count = 0;
    prover.statement.atoms.forEach((atom, k) => {
      if (atom.kind !== "row") this.firstClauses.set(k + 1, count + 1);
      count += clausesOf(atom, k + 1).length;
    });
  }

  /** At the root: each `or` that must hold, with its ways, if two or more are open and none is true. */
  *open(): Generator<[Literal, Literal[]]> {
    const { formula, trail } = this.prover;
    for (const or of formula.ors.reverse()) {
      if (trail.valueOf(or) <= 0) continue;
      const ways = formula.partsOf(or).filter((way) => trail.valueOf(way) >= 0);
      if (ways.length > 1 && ways.every((way) => trail.valueOf(way) === 0)) yield [or, ways];
    }
  }

  rowsOf(way: Literal): Inequality[] {
    const { formula, proof } = this.prover;
    const rows = formula.partsOf(way).filter((part) => formula.kindOf(part) === "row");
    return rows.map((row) => proof.atoms.inequality(row));
  }

  /** Makes a literal true at the root, if `prove` shows for each case that its row, or else its way, implies it. */
  conclude(
    or: Literal,
    cases: readonly Case[],
    literal: Literal,
    prove: (k: number) => Lemma | undefined,
  ): boolean {
    const { proof, trail } = this.prover;
    if (trail.valueOf(literal) !== 0) return false;
    const lemmas: Lemma[] = [];
    for (let lemma; lemmas.length < cases.length && (lemma = prove(lemmas.length));)
      lemmas.push(lemma);
    const isProven = lemmas.length === cases.length;
    if (isProven) {
      const hints = [...lemmas.map(({ id }) => id), ...this.refutation(or, cases)];
      const unit = proof.chain([literal], hints);
      this.prover.adopt(unit);
      lemmas.push(unit);
    }
    for (const lemma of lemmas) proof.drop(lemma);
    return isProven;
  }

  /** The statement's clauses that lead from the cases' rows being false to the `or` being false. */
  refutation(or: Literal, cases: readonly Case[]): number[] {
    const { proof, trail } = this.prover;
    const below = new Set([or]);
    for (const literal of below) {
      const atom = proof.atoms.at(literal);
      if (atom.kind === "row" || trail.valueOf(literal) < 0) continue;
      for (const part of atom.parts)
        if (atom.kind === "or" || proof.atoms.at(part).kind === "and") below.add(part);
    }
    const failed = new Set(cases.map(({ way, row }) => row?.literal ?? way));
    const hints: number[] = [];
    for (const literal of [...below].sort((first, second) => first - second)) {
      const atom = proof.atoms.at(literal);
      if (atom.kind === "row" || trail.valueOf(literal) < 0) continue;
      const place = atom.kind === "or" ? 0 : atom.parts.findIndex((part) => failed.has(part));
      if (place < 0) continue;
      hints.push(this.firstClauses.get(literal)! + place);
      failed.add(literal);
    }
    return hints;
  }
}
