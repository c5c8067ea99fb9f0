import type { FormBound } from "../../dnf/forms.js";
import type { Linear, LpRow, LpStatus, Simplex } from "../../lp/simplex.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import type { EngineSettings } from "../engine.js";
import { satisfiesRows, snapToColumns } from "../../dnf/feasibility.js";
import type { Change, CurrentNode, Part, Setting, Slot } from "../part.js";
import { KnownSolution } from "./known-solution.js";
import type { Node } from "./node.js";
import { ObjectiveGrid } from "./objective-grid.js";
import type { Path } from "./path.js";
import { averageSubtreeAt, type Tally } from "./tally.js";

const INTEGRALITY = 1e-9;
/** A point is held to this share of the tolerance, since the source model has the last word. */
export const TOLERANCE_SHARE = 0.1;

/** The node in hand: its LP solution, and the record of what is done to it. */
export class NodeInHand implements CurrentNode {
  node!: Node;
  round = 0;
  readonly point: Float64Array;
  ray: Float64Array | undefined;
  violated: number[] = [];
  /** The integer columns that are not integral at the point. */
  fractional: number[] = [];
  /** The rule that closed the node. */
  prunedBy: string | undefined;
  readonly hasObjective: boolean;
  readonly integers: number[] = [];
  readonly known: KnownSolution | undefined;
  private readonly grid: ObjectiveGrid;

  constructor(
    private readonly setting: Setting,
    private readonly parts: readonly Part[],
    private readonly path: Path,
    readonly cost: ArrayLike<number>,
    private readonly tally: Tally,
    private readonly engine: EngineSettings,
  ) {
    const { program, table } = setting;
    this.point = new Float64Array(table.lower.length);
    this.hasObjective = program.objective.indices.length > 0;
    program.columns.forEach(({ integer }, j) => integer && this.integers.push(j));
    this.known = engine.knownSolution && new KnownSolution(setting, engine.knownSolution);
    this.grid = new ObjectiveGrid(program);
  }

  get depth(): number {
    return this.node.depth;
  }

  get expectedSubtree(): number {
    return averageSubtreeAt(this.tally.nodesByDepth, this.depth);
  }

  get bound(): number {
    return this.node.bound;
  }

  get cutoff(): number {
    return this.grid.lowerCutoff(this.engine.incumbent.cutoff);
  }

  /** The cutoff in terms of the LP's own objective. */
  get lpCutoff(): number {
    return this.hasObjective ? this.cutoff - this.setting.program.objective.constant : Infinity;
  }

  get lp(): Simplex {
    return this.path.lp;
  }

  get isDiscreteSolution(): boolean {
    return this.violated.length === 0 && this.fractional.length === 0;
  }

  get isPruned(): boolean {
    return this.prunedBy !== undefined;
  }

  /** Whether the last LP solution no longer stands. */
  get isStale(): boolean {
    return this.path.lpChanged || this.prunedBy !== undefined;
  }

  enter(node: Node): void {
    this.node = node;
    this.round = 0;
    this.prunedBy = undefined;
    this.path.moveTo(node);
    if (this.path.isEmpty) this.prune("emptyIndexSet");
  }

  /** Solves the LP, and prunes the node or looks at the solution. */
  relax(deadline: number): LpStatus {
    const { lp, node } = this;
    const status = lp.solve(this.lpCutoff, deadline);
    if (status === "limit" || status === "trouble") return status;
    this.round++;
    this.path.lpChanged = false;
    if (status === "infeasible") {
      this.prune("infeasible");
      return status;
    }
    if (status !== "unbounded" && this.hasObjective) {
      node.bound = Math.max(node.bound, lp.objective + this.setting.program.objective.constant);
    }
    if (status === "cutoff" || node.bound >= this.cutoff) this.prune("bound");
    else this.readSolution(status === "unbounded");
    return status;
  }

  private readSolution(isUnbounded: boolean): void {
    const { lp, point } = this;
    lp.readValues(point);
    this.ray = isUnbounded ? new Float64Array(point.length) : undefined;
    if (this.ray) lp.readRay(this.ray);
    this.violated = this.setting.indexSets.findViolated(point, this.ray);
    if (this.integers.length > 0) this.fractional = this.findFractional(INTEGRALITY);
  }

  findFractional(tolerance: number): number[] {
    const { lp, point } = this;
    return this.integers.filter(
      (j) => Math.abs(point[j] - Math.round(point[j])) > tolerance && lp.lower(j) < lp.upper(j),
    );
  }

  solveTrial(cutoff = Infinity): LpStatus {
    return this.lp.solve(cutoff, this.engine.deadline);
  }

  repeat(): void {
    this.path.lpChanged = true;
  }

  apply(change: Change): void {
    if (this.isPruned) return;
    this.known?.checkChange(this.node, change, this.cutoff);
    this.node.changes.push(change);
    this.path.make(change);
    if (this.path.isEmpty) this.prune("emptyIndexSet");
  }

  addCut(cut: LpRow | FormBound): number {
    const variable = "variable" in cut ? cut.variable : this.lp.columnCount + this.lp.rowCount;
    this.tally.cuts++;
    this.apply("variable" in cut ? { kind: "bound", ...cut } : { kind: "row", row: cut });
    return variable;
  }

  formOf(variable: number): Linear {
    return this.path.addedRows.get(variable) ?? this.setting.table.formOf(variable);
  }

  read<Value>(slot: Slot<Value>): Value {
    return this.path.read(slot);
  }

  prune(rule: string): void {
    if (this.isPruned) return;
    this.known?.checkPrune(this.node, rule, this.cutoff);
    this.prunedBy = rule;
  }

  abandon(reason: Diagnostic): void {
    const { bound, tally } = this;
    if (!tally.abandoned || bound < tally.abandoned.bound) tally.abandoned = { bound, reason };
    this.prunedBy ??= "abandoned";
  }

  propose(candidate: ArrayLike<number>): boolean {
    const { program, tolerance } = this.setting;
    const point = snapToColumns(program, candidate);
    const isSolution =
      satisfiesRows(program, point, TOLERANCE_SHARE * tolerance) &&
      this.parts.every((part) => part.accepts?.(point) ?? true);
    if (isSolution) this.engine.incumbent.offer(point);
    return isSolution;
  }

  declareUnbounded(): void {
    // Without an objective, only the search's own cost can have been unbounded.
    if (!this.hasObjective) return;
    this.tally.isUnbounded = true;
    this.prunedBy ??= "unbounded";
  }

  countWork(amount: number): void {
    this.tally.work += amount;
  }
}
