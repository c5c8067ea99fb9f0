import {
  floor,
  fraction,
  isBelow,
  magnitude,
  minus,
  ofDecimal,
  ONE,
  over,
  times,
  type Fraction,
} from "../model/fraction.js";
import { SHARE_OF_GAP } from "../numerics/proof-tolerances.js";
import type { Literal } from "../verify/atoms.js";
import { constantForm, keyOf, less, rowOf } from "../verify/row.js";
import type { Statement } from "../verify/statement.js";
import type { Inequality } from "./atoms.js";
import { Explainer } from "./explanation.js";
import { Formula } from "./formula.js";
import { Learning } from "./learning.js";
import type { Lemma, Proof } from "./proof.js";
import { Propagation } from "./propagation.js";
import { Relaxation } from "./relaxation.js";
import { Solutions } from "./solutions.js";
import type { Techniques } from "./techniques.js";
import { Trail } from "./trail.js";

/** What the parts of the search for a proof share. */
export class Prover {
  readonly statement: Statement;
  readonly trail: Trail;
  readonly formula: Formula;
  readonly explainer: Explainer;
  readonly propagation: Propagation;
  readonly learning: Learning;
  readonly solutions: Solutions;
  readonly counts = { nodes: 0, cuts: 0, lps: 0 };
  /** Proven rows that the LP has beside the statement's. */
  cuts: Inequality[] = [];
  /** Only solutions below the bound are still to be refuted, and the cutoff says so. */
  bound: Fraction | undefined;
  cutoff: Inequality | undefined;
  private ownRelaxation: Relaxation | undefined;

  /** `deadline` is a value of `performance.now()`. */
  constructor(
    readonly proof: Proof,
    private readonly gap: number,
    public deadline: number,
    readonly techniques: Techniques,
  ) {
    const { statement, atoms } = proof;
    this.statement = statement;
    this.trail = new Trail(proof);
    this.formula = new Formula(statement, atoms);
    this.explainer = new Explainer(this.trail);
    this.propagation = new Propagation(this.trail, this.explainer);
    this.learning = new Learning(this.trail, this.propagation);
    this.solutions = new Solutions(statement, atoms, this.formula);
    for (const lemma of proof.given) this.adopt(lemma);
    for (const { literal } of this.formula.rows) this.propagation.watch(literal);
  }

  get isDone(): boolean {
    const { point, ray } = this.solutions;
    return this.proof.isRefuted || ray !== undefined || (point !== undefined && !this.cutoff);
  }

  get isLate(): boolean {
    return performance.now() >= this.deadline;
  }

  get relaxation(): Relaxation {
    if (!this.ownRelaxation) {
      this.ownRelaxation = new Relaxation(
        this.trail,
        this.rows,
        this.statement.isInteger.includes(true),
      );
      this.ownRelaxation.aimAt(this.cutoff ?? this.solutions.gain);
    }
    return this.ownRelaxation;
  }

  /** Those that may still come to hold. */
  get rows(): Inequality[] {
    return [
      ...this.formula.rows.filter(({ literal }) => !this.proof.isKnown(-literal)),
      ...this.cuts,
    ];
  }

  /** Propagation and the LP take in an inequality that the statement has only with the other sign. */
  heed(literal: Literal): void {
    if (this.formula.kindOf(literal) !== "row" || this.propagation.watches(literal)) return;
    this.propagation.watch(literal);
    this.relaxation.add(this.proof.atoms.inequality(literal));
  }

  keepCuts(cuts: Inequality[]): void {
    const kept = new Set(cuts);
    this.relaxation.remove(new Set(this.cuts.filter((cut) => !kept.has(cut))));
    this.cuts = cuts;
  }

  /** At the root. */
  adopt(lemma: Lemma): void {
    const conflict = !this.proof.isRefuted && this.trail.adopt(lemma);
    if (conflict) this.learning.resolve(conflict);
  }

  /** Whether it came to rest without a conflict. */
  propagate(): boolean {
    const conflict = this.propagation.run();
    if (conflict) this.learning.resolve(conflict);
    return !conflict && !this.proof.isRefuted;
  }

  /** From the root: whether a literal survives propagation. If so, it has been decided. */
  enter(literal: Literal): boolean {
    if (!this.propagate() || this.trail.valueOf(literal) !== 0) return false;
    this.trail.decide(literal);
    return this.propagate();
  }

  /** Goes back to the root, and leaves to be refuted only what beats the best point by the gap. */
  demandBetter(): void {
    const { value } = this.solutions;
    if (this.proof.hasObjective && value) this.suppose(this.boundBelow(value));
  }

  suppose(bound: Fraction): void {
    if (this.bound && !isBelow(bound, this.bound)) return;
    this.trail.backtrack(0);
    const lemma = this.proof.suppose(bound);
    const [literal] = lemma.literals;
    [this.bound, this.cutoff] = [bound, this.proof.atoms.inequality(literal)];
    this.adopt(lemma);
    this.propagation.watch(literal);
    this.ownRelaxation?.aimAt(this.cutoff);
  }

  /** A short decimal within the gap; or the value itself, if the objective can take none between. */
  private boundBelow(value: Fraction): Fraction {
    const { objective, isInteger } = this.statement;
    const size = { top: magnitude(value.top), bottom: value.bottom };
    const allowed = times(
      ofDecimal(String(SHARE_OF_GAP * this.gap)),
      isBelow(size, ONE) ? ONE : size,
    );
    if (allowed.top === 0n || objective.terms.size === 0) return value;
    let step = fraction(1n);
    while (isBelow(allowed, times(step, fraction(10n)))) step = over(step, fraction(10n));
    const bound = times(step, fraction(-floor(over(minus(allowed, value), step))));
    const [near, same] = [bound, value].map((each) =>
      keyOf(rowOf(less(objective, constantForm(each)), isInteger)),
    );
    return near === same ? value : bound;
  }
}
