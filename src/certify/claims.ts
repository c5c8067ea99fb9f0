// Fills in the claims of a skeleton. The literals of one are decided and propagated. If that gives no
// conflict, the core's multipliers are tried, then an LP, and then a search of what is left. A claim that
// is false ends at a better point, and is true under the new cutoff.
import type { Literal } from "../verify/atoms.js";
import type { LpNodes } from "./lp-node.js";
import { Remainder, type Combination } from "./multipliers.js";
import type { Lemma } from "./proof.js";
import type { Prover } from "./prover.js";

/** The multipliers of one of the core's LPs, on the rows that hold when it is called. */
export type Hint = () => Combination;

/** A literal on the way to a node: one of a split, or one that the reduced costs of an LP may imply. */
export interface Step {
  readonly literal: Literal;
  readonly reason?: Hint;
}

/** The steps' literals cannot all hold. */
export interface Claim {
  /**
   * A `clause` is kept as it stands, since the core's later claims rest on it. A `tightening` is about
   * its last step, which reduced costs may rule out at no cost until a conflict needs that.
   */
  readonly kind: "node" | "clause" | "tightening";
  readonly steps: readonly Step[];
  /** From the core's latest node, and then from the trials that have failed there. */
  readonly hints: readonly Hint[];
}

export class Claims {
  private readonly remainder: Remainder;

  constructor(
    private readonly prover: Prover,
    private readonly nodes: LpNodes,
  ) {
    this.remainder = new Remainder(prover.statement.columns.length);
  }

  /** Yields after each LP, so that its caller can mind the limits. */
  *prove(claim: Claim): Generator<void> {
    const { prover } = this;
    const { trail, propagation, learning } = prover;
    const { kind, steps, hints } = claim;
    const isDenied = ({ literal, reason }: Step): boolean => !reason && trail.valueOf(literal) < 0;
    this.leaveFor(steps);
    for (let isSearching = false; !prover.isDone;) {
      let conflict = steps.some(isDenied) ? undefined : propagation.run();
      if (!conflict) {
        const denied = steps.find(isDenied);
        if (denied)
          return kind === "clause" ? learning.keepImplication(-denied.literal) : undefined;
        const next = steps.find(({ literal }) => trail.valueOf(literal) <= 0);
        if (next && trail.valueOf(next.literal) === 0) {
          this.take(next, claim);
          continue;
        }
        // A step that is false contradicts its reason.
        if (next || !isSearching) conflict = this.conflictBy(next ? [next.reason!] : hints);
        if (next && !conflict) return;
      }
      if (conflict) {
        learning.resolve(conflict, kind === "clause" && !isSearching);
      } else {
        isSearching = true;
        this.nodes.step();
        yield;
      }
    }
  }

  /** Keeps the decisions so far as long as they are among the steps. */
  private leaveFor(steps: readonly Step[]): void {
    const { trail } = this.prover;
    const literals = new Set(steps.map(({ literal }) => literal));
    let level = 0;
    while (level < trail.level && literals.has(trail.decisionAt(level))) level++;
    trail.backtrack(level);
  }

  /** Decides its literal, unless reduced costs fix some integers first. */
  private take(step: Step, { kind, steps, hints }: Claim): void {
    const { trail, proof } = this.prover;
    const reason = kind === "tightening" && step === steps.at(-1) ? hints[0] : step.reason;
    const atom = proof.atoms.at(step.literal);
    const mayFix = reason && this.prover.cutoff && atom.kind === "row" && atom.isIntegral;
    if (!mayFix || !this.nodes.fixByReducedCosts(reason())) trail.decide(step.literal);
  }

  private conflictBy(hints: readonly Hint[]): Lemma | undefined {
    const { trail, explainer } = this.prover;
    for (const hint of hints.toReversed()) {
      const combination = hint();
      this.remainder.start(combination);
      if (this.remainder.greatest(trail.limits) <= 0) return explainer.explain(combination);
    }
    return undefined;
  }
}
