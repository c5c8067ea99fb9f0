// Refutes what is left of a model, in two ways that share their learned clauses: branching on the
// LP, and dives that follow the latest conflicts and ask the LP only when all is decided.
import { truthsAt } from "../verify/point.js";
import { Cases } from "./cases.js";
import { searchFaces } from "./faces.js";
import { LpNodes } from "./lp-node.js";
import type { Prover } from "./prover.js";
import { Root } from "./root.js";

/** In about microseconds. Each turn of either way is so much longer than its last. */
const FIRST_TURN = 100_000;
const TURN_GROWTH = 3;
/** The dives' share of the work, in a model of orderings. */
const SHARE_WITH_ONE_COST = 0.95;
const SHARE_WITH_COSTS = 0.2;
const CONFLICTS_PER_RESTART = 100;
const STEPS_PER_BREATH = 16;

/** 1, 1, 2, 1, 1, 2, 4, … */
function luby(position: number): number {
  const power = 2 ** Math.floor(Math.log2(position + 1));
  return power === position + 1 ? power / 2 : luby(position + 1 - power);
}

export class Search {
  private readonly nodes: LpNodes;
  /** By atom: the sign that it last had, which a dive gives it again. */
  private readonly phases: Int8Array;
  private restarts = 0;

  constructor(private readonly prover: Prover) {
    this.nodes = new LpNodes(prover);
    this.phases = new Int8Array(prover.statement.atoms.length + 1);
  }

  /** Yields often, so that its caller can mind the limits. */
  *run(): Generator<void> {
    const { prover } = this;
    const cases = new Cases(prover);
    const root = new Root(prover, cases, this.nodes);
    if (prover.isDone) return;
    root.findBounds();
    if (!prover.isDone) yield* searchFaces(prover, cases);
    const share = this.shareOfDives();
    if (share > 0) this.prepareDives();
    for (let turn = FIRST_TURN; !prover.isDone; turn *= TURN_GROWTH) {
      if (share > 0) yield* this.dive(share * turn);
      prover.trail.backtrack(0);
      if (turn === FIRST_TURN && !prover.isDone) root.strengthen();
      yield* this.branch(share > 0 ? (1 - share) * turn : Infinity);
      prover.trail.backtrack(0);
    }
  }

  /** Dives do well where the `or`s order things, and the LP has little to add up. */
  private shareOfDives(): number {
    const { formula, statement, trail } = this.prover;
    const reals = ({ indices }: { indices: readonly number[] }): number =>
      indices.filter(
        (j) => !statement.isInteger[j] && trail.limits[2 * j] + trail.limits[2 * j + 1] > 0,
      ).length;
    const maxima = new Set(statement.maxima.map(({ column }) => column));
    const rows = formula.rows.filter(
      ({ indices }) => indices.length > 1 && !maxima.has(indices.at(-1)!),
    );
    const orders = rows.some((row) => trail.valueOf(row.literal) === 0);
    if (!orders || rows.some((row) => reals(row) > 2)) return 0;
    return statement.objective.terms.size <= 1 ? SHARE_WITH_ONE_COST : SHARE_WITH_COSTS;
  }

  private *branch(work: number): Generator<void> {
    const { prover } = this;
    const spent = (): number => prover.relaxation.work + prover.propagation.work / 1000;
    if (prover.isDone) return;
    for (const end = spent() + work; !prover.isDone && spent() < end; yield) {
      if (prover.propagate()) this.nodes.step();
    }
  }

  private prepareDives(): void {
    const { prover, phases } = this;
    const { statement, trail, learning, solutions } = prover;
    const holds = solutions.point && truthsAt(statement, solutions.point);
    for (let atom = 1; atom < phases.length; atom++) {
      phases[atom] = holds?.(atom) ? 1 : -1;
      learning.activities.insert(atom);
    }
    trail.onUndo = (literal) => {
      const atom = Math.abs(literal);
      if (atom >= phases.length) return;
      phases[atom] = Math.sign(literal);
      learning.activities.insert(atom);
    };
  }

  private *dive(work: number): Generator<void> {
    const { prover, phases } = this;
    const { trail, learning, propagation } = prover;
    const { activities } = learning;
    prover.techniques.add("dives");
    const end = propagation.work + 1000 * work;
    let nextRestart = learning.conflicts + CONFLICTS_PER_RESTART;
    for (let step = 1; !prover.isDone && propagation.work < end; step++) {
      if (step % STEPS_PER_BREATH === 0) yield;
      propagation.work += 1000;
      if (!prover.propagate()) continue;
      if (learning.conflicts >= nextRestart) {
        nextRestart = learning.conflicts + CONFLICTS_PER_RESTART * luby(++this.restarts);
        trail.backtrack(0);
        continue;
      }
      while (activities.size > 0 && trail.valueOf(activities.top) !== 0) activities.removeTop();
      if (activities.size > 0) {
        prover.counts.nodes++;
        trail.decide(phases[activities.top] * activities.top);
      } else {
        const before = prover.relaxation.work;
        this.nodes.step();
        propagation.work += 1000 * (prover.relaxation.work - before);
      }
    }
  }
}
