// Conflict analysis to the first unique implication point. The clauses that it resolves are the hints
// of the chain that proves the learned one.
import { ActivityHeap } from "../native/core/activity-heap.js";
import type { Literal } from "../verify/atoms.js";
import type { Lemma, Proof } from "./proof.js";
import type { Propagation } from "./propagation.js";
import type { Trail } from "./trail.js";

const DECAY = 0.95;
const LARGEST_BUMP = 1e100;
const FIRST_CAPACITY = 3000;
const LAST_CAPACITY = 30_000;
const CAPACITY_GROWTH = 300;
/** A deduction that was not exact makes propagation this much more careful. */
const MORE_CAUTION = 30;

interface Learned {
  readonly lemma: Lemma;
  /** How many levels its literals had. */
  readonly glue: number;
}

export class Learning {
  conflicts = 0;
  /** Of the atoms that were there at the start. */
  readonly activities: ActivityHeap;
  private readonly proof: Proof;
  private readonly atomCount: number;
  private bump = 1;
  private learned: Learned[] = [];
  private capacity = FIRST_CAPACITY;

  constructor(
    private readonly trail: Trail,
    private readonly propagation: Propagation,
  ) {
    this.proof = trail.proof;
    this.atomCount = this.proof.atoms.count;
    this.activities = new ActivityHeap(this.atomCount + 1);
  }

  /** Learns from a violated clause, jumps back, and makes the learned clause's last literal true. */
  resolve(conflict: Lemma): void {
    const { trail, proof } = this;
    this.conflicts++;
    trail.makeRoom();
    const temporary: Lemma[] = [];
    const hints: number[] = [];
    const seen = new Set<number>();
    const earlier: Literal[] = [];
    const levelOf = (literal: Literal): number => trail.levels[Math.abs(literal)];
    const level = conflict.literals.reduce((most, literal) => Math.max(most, levelOf(literal)), 0);
    trail.backtrack(level);
    if (level === 0) return void (proof.isRefuted || proof.chain([], [conflict.id]));
    let position = trail.literals.length;
    let open = 0;
    for (let clause: Lemma | undefined = conflict; ;) {
      hints.push(clause.id);
      if (!clause.isWatched) temporary.push(clause);
      for (const literal of clause.literals) {
        const number = Math.abs(literal);
        if (seen.has(number) || levelOf(literal) === 0) continue;
        seen.add(number);
        if (number <= this.atomCount) this.activities.increase(number, this.bump);
        if (levelOf(literal) === level) open++;
        else earlier.push(literal);
      }
      while (!seen.has(Math.abs(trail.literals[--position])));
      if (--open === 0) break;
      const literal = trail.literals[position];
      clause = this.reasonOf(literal);
      if (clause?.literals.includes(literal)) continue;
      for (const each of temporary) proof.drop(each);
      if (clause) return this.resolve(clause);
      this.propagation.caution *= MORE_CAUTION;
      return trail.backtrack(0);
    }
    const kept = earlier.sort((a, b) => levelOf(b) - levelOf(a));
    const lemma = proof.chain([-trail.literals[position], ...kept], hints.reverse());
    for (const each of temporary) proof.drop(each);
    this.keep(lemma, new Set(kept.map(levelOf)).size);
    trail.backtrack(kept.length > 0 ? levelOf(kept[0]) : 0);
    trail.watch(lemma);
    trail.imply(lemma.literals[0], lemma);
    this.bump /= DECAY;
    if (this.bump < LARGEST_BUMP) return;
    this.activities.rescale(1 / this.bump);
    this.bump = 1;
  }

  /**
   * From a clause that is false but for one literal: the clause that the one decision so far implies
   * that literal. The given one is dropped.
   */
  fromDecision(decision: Literal, implied: Literal, given: Lemma): Lemma | undefined {
    const { trail, proof } = this;
    const needed = new Set(given.literals.map((literal) => -literal));
    const clauses: (Lemma | undefined)[] = [given];
    for (
      let position = trail.literals.length - 1;
      trail.literals[position] !== decision;
      position--
    ) {
      if (!needed.has(trail.literals[position])) continue;
      const clause = this.reasonOf(trail.literals[position]);
      for (const literal of clause?.literals ?? []) needed.add(-literal);
      clauses.push(clause);
    }
    const lemmas = clauses.filter((clause) => clause !== undefined).reverse();
    const hints = lemmas.map(({ id }) => id);
    const lemma =
      lemmas.length === clauses.length ? proof.chain([implied, -decision], hints) : undefined;
    for (const each of lemmas) if (!each.isWatched) proof.drop(each);
    return lemma;
  }

  private reasonOf(literal: Literal): Lemma | undefined {
    const { reasons, marks } = this.trail;
    const reason = reasons[Math.abs(literal)]!;
    return "id" in reason
      ? reason
      : this.propagation.lemmaFor(literal, reason, marks[Math.abs(literal)]);
  }

  /** When there are too many, the half with the most glue goes, but for those that are reasons. */
  private keep(lemma: Lemma, glue: number): void {
    if (this.learned.length >= this.capacity) {
      const half = this.learned.length / 2;
      this.learned.sort((a, b) => a.glue - b.glue || b.lemma.id - a.lemma.id);
      this.learned = this.learned.filter(({ lemma: each }, rank) => {
        const isReason = this.trail.reasons[Math.abs(each.literals[0])] === each;
        if (rank >= half && !isReason) this.proof.drop(each);
        return !each.isDropped;
      });
      this.capacity = Math.min(this.capacity + CAPACITY_GROWTH, LAST_CAPACITY);
    }
    this.learned.push({ lemma, glue });
  }
}
