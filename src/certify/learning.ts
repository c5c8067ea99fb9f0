// Conflict analysis. The clauses that it resolves are the hints of the chain that proves the learned one.
import type { Literal } from "../verify/atoms.js";
import type { Lemma, Proof } from "./proof.js";
import type { Propagation } from "./propagation.js";
import type { Trail } from "./trail.js";

/** More are kept than in the core, whose claims may rest on any that it still has. */
const FIRST_CAPACITY = 5000;
const LAST_CAPACITY = 80_000;
const CAPACITY_GROWTH = 700;
/** A deduction that was not exact makes propagation this much more careful. */
const MORE_CAUTION = 30;

export class Learning {
  conflicts = 0;
  private readonly proof: Proof;
  private learned: Lemma[] = [];
  private capacity = FIRST_CAPACITY;

  constructor(
    private readonly trail: Trail,
    private readonly propagation: Propagation,
  ) {
    this.proof = trail.proof;
  }

  /**
   * Learns from a violated clause, jumps back, and makes the learned clause's first literal true. That is
   * at the first unique implication point, unless the clause is to be about decisions alone.
   */
  resolve(conflict: Lemma, ofDecisions = false): void {
    const { trail, proof } = this;
    this.conflicts++;
    trail.makeRoom();
    const level = conflict.literals.reduce((most, each) => Math.max(most, this.levelOf(each)), 0);
    trail.backtrack(level);
    if (level === 0) return void (proof.isRefuted || proof.chain([], [conflict.id]));
    const lemma = this.derive(conflict, ofDecisions ? undefined : level);
    if (lemma) this.assert(lemma);
  }

  /** Keeps the clause that the decisions behind a true literal imply it. */
  keepImplication(literal: Literal): void {
    const { reasons } = this.trail;
    const isImplied = (each: Literal): boolean =>
      this.levelOf(each) > 0 && reasons[Math.abs(each)] !== undefined;
    if (!isImplied(literal)) return;
    const clause = this.reasonOf(literal);
    if (!clause) return;
    if (clause.isWatched && clause.literals.filter(isImplied).length === 1)
      return void (clause.lastUse = this.conflicts);
    const lemma = this.implication(literal, clause);
    if (lemma) this.assert(lemma);
  }

  /** From a clause that is false but for one literal: the clause that decisions imply that literal. */
  implication(literal: Literal, given: Lemma): Lemma | undefined {
    return this.derive(given, undefined, literal);
  }

  /** Resolves on the literals of one level until one is left; or with no level, on all that have reasons. */
  private derive(given: Lemma, level: number | undefined, implied?: Literal): Lemma | undefined {
    const { trail, proof } = this;
    const premises: Lemma[] = [];
    const kept: Literal[] = [];
    const seen = new Set([Math.abs(implied ?? 0)]);
    const open = new Set<Literal>();
    const dropPremises = (): void => premises.forEach((each) => each.isWatched || proof.drop(each));
    let position = trail.literals.length;
    for (let clause: Lemma | undefined = given; ;) {
      premises.push(clause);
      clause.lastUse = this.conflicts;
      for (const literal of clause.literals) {
        const number = Math.abs(literal);
        if (seen.has(number) || this.levelOf(literal) === 0) continue;
        seen.add(number);
        if (level ? this.levelOf(literal) === level : trail.reasons[number]) open.add(-literal);
        else kept.push(literal);
      }
      if (open.size === (level ? 1 : 0)) break;
      while (!open.delete(trail.literals[--position]));
      const literal = trail.literals[position];
      clause = this.reasonOf(literal);
      if (clause && (!level || clause.literals.includes(literal))) continue;
      dropPremises();
      // A reason that does without its literal is a conflict by itself.
      if (clause) return void this.resolve(clause);
      this.propagation.caution *= MORE_CAUTION;
      return void trail.backtrack(0);
    }
    kept.sort((first, second) => this.levelOf(second) - this.levelOf(first));
    const asserted = implied ? [implied] : Array.from(open, (literal) => -literal);
    const lemma = proof.chain([...asserted, ...kept], premises.map(({ id }) => id).reverse());
    dropPremises();
    return lemma;
  }

  private assert(lemma: Lemma): void {
    const { trail } = this;
    const [first, second] = lemma.literals;
    if (!first) return;
    if (this.learned.length >= this.capacity) this.forget();
    lemma.lastUse = this.conflicts;
    this.learned.push(lemma);
    trail.backtrack(second ? this.levelOf(second) : 0);
    trail.watch(lemma);
    if (trail.valueOf(first) === 0) trail.imply(first, lemma);
  }

  private levelOf(literal: Literal): number {
    return this.trail.levels[Math.abs(literal)];
  }

  private reasonOf(literal: Literal): Lemma | undefined {
    const { reasons, marks } = this.trail;
    const reason = reasons[Math.abs(literal)]!;
    return "id" in reason
      ? reason
      : this.propagation.lemmaFor(literal, reason, marks[Math.abs(literal)]);
  }

  /** The half that has gone unused the longest, but for those that are reasons. */
  private forget(): void {
    const half = this.learned.length / 2;
    this.learned.sort((first, second) => second.lastUse - first.lastUse);
    this.learned = this.learned.filter((lemma, rank) => {
      const isReason = this.trail.reasons[Math.abs(lemma.literals[0])] === lemma;
      if (rank >= half && !isReason) this.proof.drop(lemma);
      return !lemma.isDropped;
    });
    this.capacity = Math.min(this.capacity + CAPACITY_GROWTH, LAST_CAPACITY);
  }
}
