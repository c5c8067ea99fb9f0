import type { LpStatus } from "../lp/simplex.js";
import { NEAR_ENOUGH } from "../numerics/proof-tolerances.js";
import { sideFor } from "./atoms.js";
import type { Split, Way } from "./branching.js";
import { settleExactly } from "./exact-node.js";
import type { Combination } from "./multipliers.js";
import type { Lemma } from "./proof.js";
import type { Prover } from "./prover.js";

const PIVOTS_PER_TRIAL = 50;
/** Trials may take this much work, and this share of the LP's besides. */
const FREE_TRIAL_WORK = 300_000;
const SHARE_OF_TRIALS = 0.5;

/** Solves the LP of a node, and refutes the node, tightens it or splits it. */
export class LpNodes {
  /** By level: the split that was made from there, and the room that its LP had. */
  private readonly splits: ({ split: Split; room: number } | undefined)[] = [];
  private trialWork = 0;

  constructor(private readonly prover: Prover) {}

  step(): void {
    const { prover } = this;
    const { trail, relaxation, branching, formula, learning } = prover;
    prover.counts.nodes++;
    prover.techniques.add("lp");
    const { status, conflict } = this.solve();
    if (status === "limit") return;
    this.recordGain(conflict ? 0 : status === "optimal" ? relaxation.room : NaN);
    if (conflict) return learning.resolve(conflict);
    if (status !== "optimal") return settleExactly(prover, status);
    const { room } = relaxation;
    const point = relaxation.readPoint();
    const miss = formula.missesAt(point, (literal) => trail.valueOf(literal) > 0);
    const splits = [...branching.ofIntegers(point), ...branching.ofOrs(miss)];
    if (splits.length === 0) {
      if (prover.solutions.tryNear(point, prover.deadline)) return prover.demandBetter();
      return settleExactly(prover, status);
    }
    if (prover.cutoff && !this.fixByReducedCosts(room)) return;
    const mayTry = this.trialWork < FREE_TRIAL_WORK + SHARE_OF_TRIALS * relaxation.work;
    const split = branching.choose(splits, mayTry ? (way) => this.attempt(way, room) : undefined);
    if (!split || split.some((way) => trail.valueOf(way.literal()) > 0)) return;
    const first = split.find((way) => trail.valueOf(way.literal()) === 0);
    if (!first) return;
    this.splits.length = trail.level;
    this.splits.push({ split, room });
    trail.decide(first.literal());
  }

  /** An early end may leave too fine a margin for a proof, and then the LP is solved to its end. */
  solve(mostPivots?: number): { status: LpStatus; conflict?: Lemma } {
    const { relaxation, explainer, cutoff, deadline } = this.prover;
    for (let cutsOff = cutoff !== undefined; ; cutsOff = false) {
      const status = relaxation.solve(cutsOff, deadline, mostPivots);
      const isBeaten =
        status === "cutoff" || (status === "optimal" && cutoff && relaxation.room <= 0);
      if (status !== "infeasible" && !isBeaten) return { status };
      const conflict = explainer.explain(relaxation.combination(status));
      if (conflict || status !== "cutoff") return { status, conflict };
    }
  }

  /** A node is the first way of its parent's split, or what is left of a split made at its own level. */
  private recordGain(room: number): void {
    const { trail, branching } = this.prover;
    const level = Math.min(trail.level, this.splits.length - 1);
    const made = this.splits[level];
    this.splits.length = level + 1;
    const way = made?.split.find((each) => trail.valueOf(each.literal()) > 0);
    if (way && this.prover.cutoff && made!.room >= room) branching.record(way, made!.room - room);
    if (level === trail.level) this.splits.pop();
  }

  /** Whether the node still stands. */
  private fixByReducedCosts(room: number): boolean {
    const { prover } = this;
    const { trail, relaxation, statement, propagation } = prover;
    const { limits } = trail;
    const count = trail.literals.length;
    const fixings: [number, number][] = [];
    for (let column = 0; column < statement.isInteger.length; column++) {
      const range = limits[2 * column] + limits[2 * column + 1];
      if (!statement.isInteger[column] || range === 0) continue;
      const cost = relaxation.lp.reducedCost(column);
      const side = sideFor(column, cost);
      const steps = Math.floor((room + NEAR_ENOUGH * propagation.caution) / Math.abs(cost));
      if (steps >= 0 && steps < range) fixings.push([side, steps - limits[side ^ 1]]);
    }
    let reason: Combination | undefined;
    for (const [side, limit] of fixings) {
      const conflict = propagation.tightenInteger(
        side,
        limit,
        (reason ??= relaxation.combination("optimal")),
      );
      if (!conflict) continue;
      prover.learning.resolve(conflict);
      return false;
    }
    return trail.literals.length === count || prover.propagate();
  }

  /** The gain of a way. If it is refuted, that is learned, and there is none. */
  private attempt(way: Way, room: number): number | undefined {
    const { prover } = this;
    const { trail, relaxation, propagation, branching } = prover;
    const { level } = trail;
    const literal = way.literal();
    if (trail.valueOf(literal) !== 0) return undefined;
    const before = relaxation.work;
    relaxation.push();
    trail.decide(literal);
    const found = propagation.run();
    const { status, conflict } = found
      ? { status: "infeasible", conflict: found }
      : this.solve(PIVOTS_PER_TRIAL);
    const isKnown = status === "optimal" || status === "limit";
    const gain = conflict ? Math.abs(room) : isKnown ? room - relaxation.room : 0;
    branching.record(way, Number.isFinite(gain) ? gain : 0);
    relaxation.pop();
    this.trialWork += relaxation.work - before;
    if (conflict) return void prover.learning.resolve(conflict);
    trail.backtrack(level);
    return Number.isFinite(gain) ? gain : 0;
  }
}
