import type { DisjunctiveProgram } from "../../dnf/program.js";
import { Encoding } from "../encoding/encode.js";
import { PLUGINS, PROPAGATORS } from "../plugins.js";
import type { Means } from "./means.js";
import { NodeSolver, type Groundwork } from "./node-solver.js";
import { nodeBelow, type Node } from "./node.js";
import type { Setting } from "./plugin.js";
import { pointCheckFor, type PointCheck } from "./point-check.js";
import { Reasoner } from "./reasoner.js";
import type { SearchSettings } from "./settings.js";
import { Statistics } from "./statistics.js";
import { admits } from "./tracer.js";

/**
 * The state of one thread's search, on which both the tree and the dives work. Many searches need
 * only the trail, or neither that nor the LP, so each is built when it is first asked for.
 */
export class Core implements Groundwork {
  readonly statistics = new Statistics();
  readonly factories = PLUGINS;
  readonly solutionAt: PointCheck;
  root: Node;
  builtReasoner: Reasoner | undefined;
  builtSolver: NodeSolver | undefined;
  private formerPivots = 0;
  /** The incumbent's cutoff, as far as the trail has been told. */
  private cutoff = Infinity;

  /** Unless it `propagates`, the trail only keeps the index sets. */
  constructor(
    readonly program: DisjunctiveProgram,
    readonly settings: SearchSettings,
    readonly propagates: boolean,
    public means: Means,
    readonly searchWithin: Setting["searchWithin"],
  ) {
    this.solutionAt = pointCheckFor(program, settings.tolerance);
    this.root = this.newRoot();
  }

  get reasoner(): Reasoner {
    const { program, propagates, settings } = this;
    this.builtReasoner ??= new Reasoner(
      new Encoding(program, propagates, propagates && admits(settings.tracer, "grids")),
      propagates ? PROPAGATORS : [],
      settings,
    );
    return this.builtReasoner;
  }

  get solver(): NodeSolver {
    return (this.builtSolver ??= new NodeSolver(this, this.means, this.root));
  }

  /** Effort so far, counted and not timed so that one thread is deterministic: about 1 per µs. */
  get work(): number {
    return this.builtSolver?.focus.work ?? this.statistics.work + (this.builtReasoner?.work ?? 0);
  }

  get pivots(): number {
    return this.formerPivots + (this.builtSolver?.focus.relaxation.pivots ?? 0);
  }

  /** Whether the trail has shown that no point is left below the cutoff. */
  get isRefuted(): boolean {
    return this.propagates && (this.builtReasoner?.isRefuted ?? false);
  }

  /** Tells the trail of a better point, which takes it back to the root. */
  followIncumbent(): void {
    const { cutoff } = this.settings.incumbent;
    if (cutoff >= this.cutoff || !this.propagates) return;
    this.cutoff = cutoff;
    this.reasoner.requireBelow(cutoff);
  }

  /** Starts again from a new root and LP. The incumbent and what has been learned stay. */
  restart(means: Means): void {
    const relaxation = this.builtSolver?.focus.relaxation;
    this.formerPivots = this.pivots;
    this.statistics.restart(relaxation ? relaxation.pivots * relaxation.pivotWork : 0);
    this.builtReasoner?.backtrack(0);
    this.builtSolver = undefined;
    this.means = means;
    this.root = this.newRoot();
  }

  private newRoot(): Node {
    const { indices, constant } = this.program.objective;
    const bound = indices.length > 0 ? -Infinity : constant;
    return nodeBelow(undefined, 0, { changes: [], bound, depth: 0 });
  }
}
