// The clauses that have been proven, and the two rules that prove more. Each holds at every solution
// of the model that meets the suppositions so far. So once the empty clause stands, there is none.
import { clausesOf, type Atom, type Clause, type Literal } from "./atoms.js";
import { Box } from "./box.js";
import { reject } from "./rejection.js";
import { negationOf, type Row } from "./row.js";
import type { Statement } from "./statement.js";

/** In words of 8 bytes: how much a proof may ask to have kept at one time, beside the model. */
const MOST_WORDS = 60_000_000;
const WORDS_PER_ITEM = 16;

/** About the words of memory that a number takes, and the steps that a product with it does. */
export function wordsIn(whole: bigint): number {
  return BigInt.asIntN(64, whole) === whole ? 4 : 4 + whole.toString(16).length / 16;
}

function sizeOf(atom: Atom): number {
  if (atom.kind !== "row") return atom.parts.length;
  return atom.coefficients.reduce((sum, each) => sum + wordsIn(each), wordsIn(atom.constant));
}

/** It may come to be kept with its negation. */
const wordsFor = (atom: Atom): number => 2 * (2 * WORDS_PER_ITEM + sizeOf(atom));

export class Deductions {
  isRefuted = false;
  /** The size of the model's largest atom. */
  readonly widest: number;
  /** That of the longest bound in the box, by which a sum may have to multiply each column. */
  longestBound = 0;
  private readonly atoms: Atom[] = [];
  private readonly sizes: number[] = [];
  private readonly negations = new Map<number, Row>();
  /** By atom: 1 if it is known to hold, −1 if known not to, and else 0. */
  private readonly truths: number[] = [0];
  private readonly clauses = new Map<number, Clause>();
  private clauseCount = 0;
  private readonly box: Box;
  private words = 0;

  constructor(
    { atoms, demands, isInteger }: Statement,
    private readonly mostWords = MOST_WORDS,
  ) {
    this.box = new Box(isInteger.length);
    this.widest = isInteger.length;
    this.words -= demands.size * (WORDS_PER_ITEM + 1);
    for (const atom of atoms) {
      this.widest = Math.max(this.widest, sizeOf(atom));
      this.words -= wordsFor(atom);
      for (const { length } of clausesOf(atom, 1)) this.words -= WORDS_PER_ITEM + length;
    }
  }

  /** Gives it a number, and claims nothing: its clauses hold if its literal has its truth. */
  addAtom(atom: Atom): Literal {
    this.keep(wordsFor(atom));
    this.truths.push(0);
    this.sizes.push(sizeOf(atom));
    const number = this.atoms.push(atom);
    for (const clause of clausesOf(atom, number)) this.addClause(clause);
    return number;
  }

  suppose(literal: Literal): void {
    this.addClause([literal]);
  }

  /** The literals cannot all hold. Those in `bounds` have one column each, and need no multiplier. */
  sum(terms: readonly Literal[], multipliers: readonly bigint[], bounds: readonly Literal[]): void {
    if (multipliers.some((multiplier) => multiplier <= 0n)) reject("a multiplier is not positive");
    const [rows, ends] = [terms, bounds].map((literals) => literals.map((l) => this.rowOf(l)));
    if (ends.some(({ columns }) => columns.length !== 1)) {
      reject("only an inequality in one column can do without a multiplier");
    }
    if (!this.box.excludes(rows, multipliers, ends)) reject("the sum is no contradiction");
    const open = [...terms, ...bounds].filter((literal) => this.truthOf(literal) !== 1);
    this.addClause([...new Set(open)].map((literal) => -literal));
  }

  /** With all its literals false, each of the hints in turn leaves one way out, until one leaves none. */
  chain(clause: Clause, hints: readonly number[]): void {
    const assumed: Literal[] = [];
    const assume = (literal: Literal): void => {
      if (this.truthOf(literal) === 0) assumed.push(literal);
      this.truths[Math.abs(literal)] = Math.sign(literal);
    };
    const isTrueOrAssumedFalse = (literal: Literal): boolean => {
      if (this.truthOf(literal) === 1) return true;
      assume(-literal);
      return false;
    };
    const isViolated = (hint: number): boolean => {
      const open = this.clauseOf(hint).filter((literal) => this.truthOf(literal) !== -1);
      if (open.some((literal) => literal !== open[0])) reject(`clause ${hint} leaves a choice`);
      if (open.length > 0) assume(open[0]);
      return open.length === 0;
    };
    for (const literal of clause) this.truthOf(literal);
    if (!clause.some(isTrueOrAssumedFalse) && !hints.some(isViolated)) {
      reject("the chain ends without a contradiction");
    }
    for (const literal of assumed) this.truths[Math.abs(literal)] = 0;
    this.addClause(clause);
  }

  /** What a clause of one literal has made known stays known. */
  drop(number: number): void {
    this.words -= WORDS_PER_ITEM + this.clauseOf(number).length;
    this.clauses.delete(number);
  }

  /** What a line would cost to check, before it is checked. */
  sizeOfAtom(literal: Literal): number {
    return this.sizes[Math.abs(literal) - 1] ?? 0;
  }

  sizeOfClause(number: number): number {
    return this.clauses.get(number)?.length ?? 0;
  }

  private addClause(clause: Clause): void {
    this.keep(WORDS_PER_ITEM + clause.length);
    this.clauses.set(++this.clauseCount, clause);
    this.isRefuted ||= clause.length === 0;
    const [literal] = clause;
    if (clause.length !== 1 || this.truthOf(literal) !== 0) return;
    this.truths[Math.abs(literal)] = Math.sign(literal);
    const atom = this.atoms[Math.abs(literal) - 1];
    if (atom.kind !== "row" || atom.columns.length !== 1) return;
    this.box.narrow(this.rowOf(literal));
    this.longestBound = Math.max(this.longestBound, this.sizeOfAtom(literal));
  }

  private keep(words: number): void {
    this.words += words;
    if (this.words > this.mostWords) reject("the proof keeps more than the checker has room for");
  }

  private truthOf(literal: Literal): number {
    const number = Math.abs(literal);
    if (number < 1 || number > this.atoms.length) reject(`there is no atom ${number}`);
    return literal > 0 ? this.truths[number] : -this.truths[number];
  }

  private clauseOf(number: number): Clause {
    return this.clauses.get(number) ?? reject(`there is no clause ${number}`);
  }

  private rowOf(literal: Literal): Row {
    const atom = this.atoms[Math.abs(literal) - 1];
    if (atom?.kind !== "row") reject(`there is no inequality ${Math.abs(literal)}`);
    if (literal > 0) return atom;
    if (!this.negations.has(literal)) this.negations.set(literal, negationOf(atom));
    return this.negations.get(literal)!;
  }
}
