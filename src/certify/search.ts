// Refutes what is left of a model. Bounds and cuts are proven at the root. Then the kernel for faces or
// the core searches, with the techniques whose deductions can be filled in.
import { fraction, minus, nearest, ofDecimal, times } from "../model/fraction.js";
import type { PluginFactory } from "../native/core/plugin.js";
import { Search } from "../native/core/search.js";
import { withNativeDefaults } from "../native/options.js";
import { NEAR_ENOUGH } from "../numerics/proof-tolerances.js";
import { Cases } from "./cases.js";
import { Claims, type Claim } from "./claims.js";
import { searchFaces } from "./faces.js";
import { ExactIncumbent } from "./incumbent.js";
import { LpNodes } from "./lp-node.js";
import type { Prover } from "./prover.js";
import { Restatement } from "./restatement.js";
import { Root } from "./root.js";
import { Skeleton } from "./skeleton.js";

/** In about microseconds: how far the core gets ahead of the proof. */
const SLICE_WORK = 2000;
/** That nothing is left at all. */
const LAST_CLAIM: Claim = { kind: "node", steps: [], hints: [] };

export class Refutation {
  private readonly nodes: LpNodes;
  private readonly claims: Claims;
  private core: { search: Search; skeleton: Skeleton } | undefined;

  constructor(private readonly prover: Prover) {
    this.nodes = new LpNodes(prover);
    this.claims = new Claims(prover, this.nodes);
  }

  /** Yields often, so that its caller can mind the limits. */
  *run(): Generator<void> {
    const { prover } = this;
    const cases = new Cases(prover);
    const root = new Root(prover, cases, this.nodes);
    if (this.isOpenAtRoot()) root.findBounds();
    if (this.isOpenAtRoot()) yield* searchFaces(prover, cases);
    if (this.isOpenAtRoot()) root.strengthen();
    yield;
    const restatement = this.isOpenAtRoot() ? new Restatement(prover, cases) : undefined;
    if (restatement?.free.length) yield* this.searchInCore(restatement);
    // Whatever the core has left, as where its LP failed, is searched here.
    yield* this.claims.prove(LAST_CLAIM);
  }

  /** After a limit: proves the bound of the core's open nodes in half the time, or else the root's. */
  proveBoundSoFar(milliseconds: number): void {
    const { prover, core } = this;
    const { statement, solutions } = prover;
    if (!prover.proof.hasObjective) return;
    prover.deadline = performance.now() + milliseconds / 2;
    if (core) this.proveAbove(core.search.treeBound, core.skeleton.lastClaims);
    prover.deadline += milliseconds / 2;
    if (!this.isOpenAtRoot() || prover.relaxation.solve(false, prover.deadline) !== "optimal")
      return;
    const { objective } = statement;
    const costs = solutions.gain.indices.map((j) => Math.abs(nearest(objective.terms.get(j)!)));
    const unit = costs.reduce((most, cost) => Math.max(most, cost), 0);
    this.proveAbove(nearest(objective.constant) + unit * prover.relaxation.lp.objective, []);
  }

  private proveAbove(least: number, claims: readonly Claim[]): void {
    const { prover } = this;
    if (!Number.isFinite(least)) return;
    const size = fraction(BigInt(Math.ceil(1 + Math.abs(least))));
    prover.suppose(
      minus(ofDecimal(least.toPrecision(9)), times(ofDecimal(String(NEAR_ENOUGH)), size)),
    );
    for (const claim of [...claims, LAST_CLAIM]) {
      for (const steps = this.claims.prove(claim); !prover.isLate && !steps.next().done;);
    }
  }

  private isOpenAtRoot(): boolean {
    const { prover } = this;
    prover.trail.backtrack(0);
    return !prover.isDone && prover.propagate();
  }

  private *searchInCore(restatement: Restatement): Generator<void> {
    const { prover } = this;
    const incumbent = new ExactIncumbent(prover, restatement);
    // Doubles cannot say whether such a leaf holds a solution, so it is left to its claim.
    const lastPlugin: PluginFactory = () => ({
      separate(node) {
        if (!node.isDiscreteSolution) return;
        if (!node.ray) incumbent.offer(node.point);
        node.prune("solved");
      },
    });
    const skeleton = new Skeleton(
      prover,
      restatement,
      (technique) => technique === lastPlugin || prover.techniques.admit(technique),
    );
    incumbent.catchUp();
    const search = new Search(restatement.program, {
      options: withNativeDefaults({}),
      tolerance: NEAR_ENOUGH,
      deadline: prover.deadline,
      worker: { index: 0, count: 1 },
      tracer: skeleton,
      incumbent,
      lastPlugin,
    });
    this.core = { search, skeleton };
    const before = prover.counts.nodes;
    for (let state = "paused"; state === "paused" && !prover.isDone; yield) {
      state = search.run(SLICE_WORK, prover.deadline);
      prover.counts.nodes = before + search.stats.nodes;
      for (const { claims } = skeleton; claims.length > 0; claims.shift())
        yield* this.claims.prove(claims[0]);
      incumbent.catchUp();
    }
  }
}
