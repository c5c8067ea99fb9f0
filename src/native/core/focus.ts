import { satisfiesRows, snapToColumns } from "../../dnf/feasibility.js";
import type { FormBound } from "../../dnf/forms.js";
import type { Linear, LpRow, LpStatus, Simplex } from "../../lp/simplex.js";
import { NO_DISTANCE } from "../../numerics/search-tolerances.js";
import { TOLERANCE_SHARE } from "../../numerics/tolerances.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { CutPool } from "./cut-pool.js";
import { LpProofs } from "./lp-proofs.js";
import type { Change, Node, Slot } from "./node.js";
import { ObjectiveGrid } from "./objective-grid.js";
import { Path } from "./path.js";
import type { Bounds, DualProof, FocusNode, Plugin, Setting } from "./plugin.js";
import type { Consistency, Reasoner } from "./reasoner.js";
import { Relaxation } from "./relaxation.js";
import type { SearchSettings } from "./settings.js";
import { averageSubtreeAt, type Statistics } from "./statistics.js";

/** What can be learned from a pruned node: the trail has a conflict, or the LP a proof. */
type Refutation = "conflict" | "empty" | "cutoff";

/** The focus node: its LP solution, and the record of what is done to it. */
export class Focus implements FocusNode {
  node: Node;
  round = 0;
  isInDive = false;
  /** Set once rounding has got in the way at this node. */
  isExact = false;
  readonly point: Float64Array;
  ray: Float64Array | undefined;
  violated: number[] = [];
  fractional: number[] = [];
  /** The rule that closed the node. */
  prunedBy: string | undefined;
  refutation: Refutation | undefined;
  readonly hasObjective: boolean;
  readonly relaxation: Relaxation;
  readonly path: Path;
  readonly pool = new CutPool();
  private readonly grid: ObjectiveGrid;
  private proofs: LpProofs | undefined;
  private cutoffs = { given: Infinity, lowered: Infinity };

  constructor(
    private readonly setting: Setting,
    private readonly plugins: readonly Plugin[],
    root: Node,
    private readonly reasoner: Reasoner,
    private readonly statistics: Statistics,
    private readonly settings: SearchSettings,
  ) {
    const { program, table, indexSets } = setting;
    const withheld = plugins.flatMap((plugin) => plugin.withheld ?? []);
    this.node = root;
    this.relaxation = new Relaxation(setting, reasoner.trail, withheld);
    this.path = new Path(root, reasoner, this.relaxation, indexSets);
    this.point = new Float64Array(table.lower.length);
    this.hasObjective = program.objective.indices.length > 0;
    this.grid = new ObjectiveGrid(program);
  }

  get depth(): number {
    return this.node.depth;
  }

  get expectedSubtree(): number {
    return this.isInDive ? 1 : averageSubtreeAt(this.statistics.nodesByDepth, this.depth);
  }

  get work(): number {
    const { pivots, pivotWork } = this.relaxation;
    return this.statistics.work + pivots * pivotWork + this.reasoner.work;
  }

  get bound(): number {
    return this.node.bound;
  }

  get cutoff(): number {
    const given = this.settings.incumbent.cutoff;
    if (given !== this.cutoffs.given)
      this.cutoffs = { given, lowered: this.grid.lowerCutoff(given) };
    return this.cutoffs.lowered;
  }

  get lpCutoff(): number {
    return this.hasObjective ? this.cutoff - this.setting.program.objective.constant : Infinity;
  }

  get best(): Float64Array | undefined {
    return this.settings.incumbent.point;
  }

  get lp(): Simplex {
    return this.relaxation.lp;
  }

  get cost(): ArrayLike<number> {
    return this.relaxation.cost;
  }

  get integers(): readonly number[] {
    return this.relaxation.integers;
  }

  get isDiscreteSolution(): boolean {
    return this.violated.length === 0 && this.fractional.length === 0;
  }

  get isPruned(): boolean {
    return this.prunedBy !== undefined;
  }

  get isStale(): boolean {
    return this.isPruned || (this.lp && this.relaxation.isChanged);
  }

  /** The node of a dive is wherever the trail is. */
  enter(node: Node, isInDive = false): void {
    this.node = node;
    this.isInDive = isInDive;
    this.round = 0;
    this.isExact = false;
    this.prunedBy = this.refutation = undefined;
    if (!isInDive) this.note(this.path.moveTo(node));
  }

  /** Solves the LP, and prunes the node or looks at the solution. */
  relax(deadline: number): LpStatus {
    const { lp, node } = this;
    const status = this.isExact
      ? lp.solveExactly(this.settings.deadline)
      : lp.solve(this.lpCutoff, deadline);
    if (status === "limit" || status === "trouble") return status;
    this.settings.tracer?.relaxed?.(lp, status, false);
    this.round++;
    this.relaxation.isChanged = false;
    if (status === "infeasible") {
      this.refute("infeasible", "empty");
      return status;
    }
    if (status !== "unbounded" && this.hasObjective) {
      const proven = status === "cutoff" ? lp.objective : lp.provenBound();
      node.bound = Math.max(node.bound, proven + this.setting.program.objective.constant);
    }
    if (status === "cutoff" || node.bound >= this.cutoff) this.refute("bound", "cutoff");
    else this.readSolution(status === "unbounded");
    return status;
  }

  findFractional(tolerance: number): number[] {
    const { lp, point } = this;
    return this.relaxation.integers.filter(
      (j) => Math.abs(point[j] - Math.round(point[j])) > tolerance && lp.lower(j) < lp.upper(j),
    );
  }

  /** After a prune: whether the trail's conflict now gives its reason. */
  explain(): boolean {
    const { refutation } = this;
    if (refutation === undefined || refutation === "conflict") return refutation !== undefined;
    if (refutation === "cutoff" && !this.hasObjective) return false;
    this.countWork(4 * this.relaxation.pivotWork);
    return this.lpProofs.explain(refutation === "cutoff" ? this.lpCutoff : undefined);
  }

  solveTrial(cutoff = Infinity, mostPivots?: number): LpStatus {
    this.countWork(2 * this.relaxation.pivotWork);
    const status = this.lp.solve(cutoff, this.settings.deadline, mostPivots);
    this.settings.tracer?.relaxed?.(this.lp, status, true);
    return status;
  }

  probe<Result>(trial: () => Result): Result {
    return this.path.within(trial);
  }

  assume(change: Change): boolean {
    if (this.isPruned) return false;
    const { level } = this.reasoner.trail;
    if (this.path.make(change) === "holds") return true;
    this.reasoner.backtrack(level);
    return false;
  }

  prove(): DualProof {
    const { bound, reduced } = this.lpProofs.prove(true);
    return { bound: bound + this.setting.program.objective.constant, reduced };
  }

  repeat(): void {
    this.relaxation.isChanged = true;
  }

  apply(change: Change): void {
    if (this.isPruned) return;
    if (!this.isInDive) this.settings.tracer?.narrowed(this.node, [[change]], "a tightening");
    this.node.changes.push(change);
    this.note(this.path.make(change));
  }

  addCut(cut: LpRow | FormBound, isGlobal = false): void {
    this.statistics.cuts++;
    if ("variable" in cut) return this.apply({ kind: "bound", ...cut });
    if (isGlobal) this.settings.tracer?.cut?.(cut);
    this.apply({ kind: "row", row: cut, isGlobal });
  }

  shelveSlackCuts(cuts: ReadonlySet<LpRow>): void {
    const { node } = this;
    if (node !== this.path.root) return;
    const removed = this.relaxation.removeSlackRows(cuts);
    node.changes = node.changes.filter((each) => each.kind !== "row" || !removed.has(each.row));
    for (const cut of removed) this.pool.add(cut);
    this.path.noteRootChanged();
  }

  globalBounds(): Bounds {
    return this.relaxation.globalBounds(this.node === this.path.root);
  }

  formOf(variable: number): Linear {
    return this.relaxation.formOf(variable);
  }

  read<Value>(slot: Slot<Value>): Value {
    return this.path.read(slot);
  }

  prune(rule: string): void {
    if (this.isPruned) return;
    if (!this.isInDive) this.settings.tracer?.narrowed(this.node, [], `the prune "${rule}"`);
    this.prunedBy = rule;
  }

  abandon(reason: Diagnostic): void {
    const { bound, statistics } = this;
    const isLeast = !statistics.abandoned || bound < statistics.abandoned.bound;
    // The tree covers whatever a dive leaves.
    if (isLeast && !this.isInDive) statistics.abandoned = { bound, reason };
    this.prunedBy ??= "abandoned";
  }

  propose(candidate: ArrayLike<number>, share = TOLERANCE_SHARE): boolean {
    const { program, tolerance } = this.setting;
    const point = snapToColumns(program, candidate);
    const isSolution =
      satisfiesRows(program, point, share * tolerance) &&
      this.plugins.every((plugin) => plugin.accepts?.(point) ?? true);
    if (isSolution) this.settings.incumbent.offer(point);
    return isSolution;
  }

  declareUnbounded(): void {
    // Without an objective, only the search's own cost can have been unbounded.
    if (!this.hasObjective) return;
    this.statistics.isUnbounded = true;
    this.prunedBy ??= "unbounded";
  }

  countWork(amount: number): void {
    this.statistics.work += amount;
  }

  private get lpProofs(): LpProofs {
    return (this.proofs ??= new LpProofs(
      this.relaxation,
      this.setting.indexSets,
      this.reasoner.trail,
    ));
  }

  private refute(rule: string, refutation: Refutation | undefined): void {
    this.prune(rule);
    this.refutation = refutation;
  }

  private note(consistency: Consistency): void {
    if (consistency === "holds") return;
    const rule = this.reasoner.encoding.hasRows ? "propagation" : "emptyIndexSet";
    this.refute(rule, consistency === "conflict" ? consistency : undefined);
  }

  private readSolution(isUnbounded: boolean): void {
    const { lp, point } = this;
    lp.readValues(point);
    this.ray = isUnbounded ? new Float64Array(point.length) : undefined;
    if (this.ray) lp.readRay(this.ray);
    this.violated = this.setting.indexSets.findViolated(point, this.ray);
    if (this.integers.length > 0) this.fractional = this.findFractional(NO_DISTANCE);
  }
}
