import type { Literal } from "../verify/atoms.js";
import { boundedSide, slotOf, type Inequality } from "./atoms.js";
import type { Combination } from "./multipliers.js";
import type { Lemma, Proof } from "./proof.js";

/** A clause; or rows that contradict the literal's negation within the bounds before it. */
export type Reason = Lemma | Combination;

/** A column's limit has fallen: by a literal on that column alone, or by what a longer row implies. */
export interface BoundEvent {
  readonly side: number;
  readonly limit: number;
  readonly formerLimit: number;
  readonly formerEvent: number;
  readonly row: Inequality;
}

/** The literals that are true at a node, and the bounds that follow. At the root all are proven. */
export class Trail {
  readonly literals: Literal[] = [];
  readonly events: BoundEvent[] = [];
  /** By side: the most that −x or x can be, and the event that made it so, or −1. */
  readonly limits: Float64Array;
  readonly newest: Int32Array;
  /** By atom. A mark is the number of events before it. */
  readonly levels: number[] = [];
  readonly marks: number[] = [];
  readonly reasons: (Reason | undefined)[] = [];
  /** The sides whose limits have fallen since this was last emptied. */
  readonly fallen: number[] = [];
  /** By slot: 1 for true and −1 for false. */
  private values = new Int8Array(0);
  private readonly starts: number[] = [];
  private readonly watches: Lemma[][] = [];
  private head = 0;

  constructor(readonly proof: Proof) {
    this.limits = proof.limits.slice();
    this.newest = new Int32Array(this.limits.length).fill(-1);
    this.makeRoom();
  }

  get level(): number {
    return this.starts.length;
  }

  /** For the atoms that the proof has gained. */
  makeRoom(): void {
    const { count } = this.proof.atoms;
    while (this.levels.length <= count) {
      this.levels.push(0);
      this.marks.push(0);
      this.reasons.push(undefined);
      this.watches.push([], []);
    }
    if (this.values.length >= this.watches.length) return;
    const longer = new Int8Array(2 * this.watches.length);
    longer.set(this.values);
    this.values = longer;
  }

  decisionAt(level: number): Literal {
    return this.literals[this.starts[level]];
  }

  valueOf(literal: Literal): number {
    return this.values[slotOf(literal)];
  }

  decide(literal: Literal): void {
    this.starts.push(this.literals.length);
    this.assign(literal, undefined);
  }

  /** At the root, the reason must be a clause. */
  imply(literal: Literal, reason: Reason): void {
    if (this.level === 0 && !this.proof.isKnown(literal)) {
      // An explanation that came out as one literal is known to the proof before it is true here.
      const clause = this.proof.isKnown(-literal) ? [] : [literal];
      this.proof.drop(this.proof.chain(clause, [(reason as Lemma).id]));
    }
    this.assign(literal, reason);
  }

  /** At the root, only by a literal. */
  tighten(side: number, limit: number, row: Inequality): void {
    const { limits, newest } = this;
    if (!(limit < limits[side])) return;
    if (this.level > 0) {
      const event = { side, limit, formerLimit: limits[side], formerEvent: newest[side], row };
      newest[side] = this.events.push(event) - 1;
    }
    limits[side] = limit;
    this.fallen.push(side);
  }

  backtrack(level: number): void {
    if (level >= this.level) return;
    const { literals, events, values } = this;
    const mark = this.marks[Math.abs(literals[this.starts[level]])];
    while (literals.length > this.starts[level]) {
      const literal = literals.pop()!;
      values[slotOf(literal)] = values[slotOf(-literal)] = 0;
      this.reasons[Math.abs(literal)] = undefined;
    }
    while (events.length > mark) {
      const { side, formerLimit, formerEvent } = events.pop()!;
      this.limits[side] = formerLimit;
      this.newest[side] = formerEvent;
    }
    this.starts.length = level;
    this.head = Math.min(this.head, literals.length);
    this.fallen.length = 0;
  }

  /** Its first two literals must be the last to have become false, if any has. */
  watch(lemma: Lemma): void {
    if (lemma.literals.length < 2) return;
    lemma.isWatched = true;
    for (const k of [0, 1]) this.watches[slotOf(lemma.literals[k])].push(lemma);
  }

  /** Takes in any clause at the root. Returns it if it is violated. */
  adopt(lemma: Lemma): Lemma | undefined {
    const { literals } = lemma;
    this.makeRoom();
    const distinct = [...new Set(literals)].sort((a, b) => this.valueOf(b) - this.valueOf(a));
    literals.length = 0;
    for (const literal of distinct) literals.push(literal);
    if (literals.length === 0 || this.valueOf(literals[0]) < 0) return lemma;
    if (this.valueOf(literals[0]) > 0) return undefined;
    if (literals.length === 1 || this.valueOf(literals[1]) < 0) this.imply(literals[0], lemma);
    else this.watch(lemma);
    return undefined;
  }

  /** Unit propagation. Returns a clause that is violated. */
  propagate(onTrue: (literal: Literal) => void): Lemma | undefined {
    while (this.head < this.literals.length) {
      const literal = this.literals[this.head++];
      onTrue(literal);
      const conflict = this.wake(-literal);
      if (conflict) return conflict;
    }
    return undefined;
  }

  private wake(falsified: Literal): Lemma | undefined {
    const watching = this.watches[slotOf(falsified)];
    let kept = 0;
    let conflict: Lemma | undefined;
    for (let w = 0; w < watching.length; w++) {
      const lemma = watching[w];
      const { literals } = lemma;
      if (lemma.isDropped) continue;
      watching[kept++] = lemma;
      if (conflict) continue;
      if (literals[0] === falsified) {
        literals[0] = literals[1];
        literals[1] = falsified;
      }
      const first = this.valueOf(literals[0]);
      if (first > 0) continue;
      let k = 2;
      while (k < literals.length && this.valueOf(literals[k]) < 0) k++;
      if (k < literals.length) {
        literals[1] = literals[k];
        literals[k] = falsified;
        this.watches[slotOf(literals[1])].push(lemma);
        kept--;
      } else if (first < 0) conflict = lemma;
      else this.imply(literals[0], lemma);
    }
    watching.length = kept;
    return conflict;
  }

  private assign(literal: Literal, reason: Reason | undefined): void {
    const { atoms } = this.proof;
    const number = Math.abs(literal);
    this.values[slotOf(literal)] = 1;
    this.values[slotOf(-literal)] = -1;
    this.levels[number] = this.level;
    this.marks[number] = this.events.length;
    this.reasons[number] = reason;
    this.literals.push(literal);
    const atom = atoms.at(literal);
    if (atom.kind !== "row" || atom.columns.length !== 1) return;
    const bound = atoms.inequality(literal);
    this.tighten(boundedSide(bound), bound.constant, bound);
  }
}
