import type { LpStatus } from "../lp/simplex.js";
import { NEAR_ENOUGH } from "../numerics/proof-tolerances.js";
import { sideFor } from "./atoms.js";
import { settleExactly } from "./exact-node.js";
import { Remainder, type Combination } from "./multipliers.js";
import type { Lemma } from "./proof.js";
import type { Prover } from "./prover.js";
import { fractionalSplit, missedWay } from "./splits.js";

/** Solves the LP of a node that the core's multipliers did not refute, and refutes, tightens or splits it. */
export class LpNodes {
  private readonly remainder: Remainder;

  constructor(private readonly prover: Prover) {
    this.remainder = new Remainder(prover.statement.columns.length);
  }

  step(): void {
    const { prover } = this;
    const { trail, relaxation, formula, learning } = prover;
    prover.counts.lps++;
    const { status, conflict } = this.solve();
    if (status === "limit") return;
    if (conflict) return learning.resolve(conflict);
    if (status !== "optimal") return settleExactly(prover, status);
    const point = relaxation.readPoint();
    const miss = formula.missesAt(point, (literal) => trail.valueOf(literal) > 0);
    const split = fractionalSplit(prover, point) ?? missedWay(prover, miss, NEAR_ENOUGH);
    if (!split) {
      if (prover.solutions.tryNear(point, prover.deadline)) return prover.demandBetter();
      return settleExactly(prover, status);
    }
    if (!prover.cutoff || !this.fixByReducedCosts(relaxation.combination(status)))
      trail.decide(split);
  }

  /** An early end may leave too fine a margin for a proof, and then the LP is solved to its end. */
  solve(): { status: LpStatus; conflict?: Lemma } {
    const { relaxation, explainer, cutoff, deadline } = this.prover;
    for (let cutsOff = cutoff !== undefined; ; cutsOff = false) {
      const status = relaxation.solve(cutsOff, deadline);
      const isBeaten =
        status === "cutoff" || (status === "optimal" && cutoff && relaxation.room <= 0);
      if (status !== "infeasible" && !isBeaten) return { status };
      const conflict = explainer.explain(relaxation.combination(status));
      if (conflict || status !== "cutoff") return { status, conflict };
    }
  }

  /** A sum of rows that hold limits how far each integer can go against it. Whether that changed the node. */
  fixByReducedCosts(reason: Combination): boolean {
    const { prover, remainder } = this;
    const { trail, statement, propagation } = prover;
    const { limits } = trail;
    const count = trail.literals.length;
    remainder.start(reason);
    const room = remainder.greatest(limits);
    const fixings: [number, number][] = [];
    for (const column of remainder.columns) {
      if (!statement.isInteger[column] || remainder.isCancelled(column)) continue;
      const sum = remainder.sums[column];
      const side = sideFor(column, -sum);
      const steps = Math.floor(
        ((1 + NEAR_ENOUGH) * room) / Math.abs(sum) + NEAR_ENOUGH * propagation.caution,
      );
      if (steps >= 0 && steps < limits[side] + limits[side ^ 1])
        fixings.push([side, steps - limits[side ^ 1]]);
    }
    for (const [side, limit] of fixings) {
      const conflict = propagation.tightenInteger(side, limit, reason);
      if (!conflict) continue;
      prover.learning.resolve(conflict);
      return true;
    }
    return trail.literals.length > count;
  }
}
