import { FormTable } from "../../dnf/forms.js";
import type { SolverStats } from "../../dnf/outcome.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { DenseSimplex } from "../../lp/dense/dense-simplex.js";
import type { LinearProgram } from "../../lp/simplex.js";
import { warning } from "../../syntax/diagnostic.js";
import type { EngineSettings, EngineState } from "../engine.js";
import type { LongSearch } from "../long-search.js";
import type { NativeOptions } from "../options.js";
import type { Change, Part, Setting, Split } from "../part.js";
import { Partition } from "../partition/partition.js";
import { chooseParts } from "../parts.js";
import { liftToHull } from "../relaxation/hull.js";
import { NodeInHand } from "./current-node.js";
import { IndexSets } from "./index-sets.js";
import { changesFromRoot, type Node, type NodeEvent } from "./node.js";
import { Path } from "./path.js";
import { pivotWork, rootRelaxation, simplexFor, suitsTableau } from "./relaxation.js";
import { OpenNodes } from "./selection.js";
import { depthOfSubtreesWith, Tally, type Abandoned } from "./tally.js";
import { DONATED_WORK, type Subproblem, type Tree } from "./tree.js";

export interface TreeSettings extends EngineSettings {
  readonly options: NativeOptions;
  readonly long?: LongSearch;
  readonly lastPart?: (setting: Setting) => Part;
  readonly onNode?: (event: NodeEvent) => void;
}

export const NUMERICAL_TROUBLE = warning(
  "numerical-trouble",
  "a part of the search could not be settled, because rounding spoiled its linear program",
  undefined,
  "rescale the model so that its numbers are closer in size",
);

/** Double branching: the one search loop, behind which the parts of the method stand. */
export class TreeSearch implements Tree {
  nodeLimit = Infinity;
  private readonly setting: Setting;
  private readonly relaxation: LinearProgram;
  private readonly parts: readonly Part[];
  private readonly path: Path;
  private readonly current: NodeInHand;
  private readonly partition: Partition;
  private readonly open: OpenNodes;
  private readonly tally = new Tally();
  /** Whether the node in hand was left in the middle of its LP. */
  private isInterrupted = false;
  private nextId = 0;
  private formerPivots = 0;

  constructor(
    program: DisjunctiveProgram,
    private readonly settings: TreeSettings,
  ) {
    const { options, tolerance, long } = settings;
    const hull =
      options.relax === "hull" || long?.hull ? liftToHull(program, long?.hull) : undefined;
    if (hull) program = { ...program, columns: hull.columns };
    const table = new FormTable({ ...program, rows: hull?.rows ?? program.rows });
    const indexSets = new IndexSets(program, table);
    this.setting = { program, options, tolerance, table, indexSets, hull, long };
    this.parts = chooseParts(this.setting, settings.deadline, settings.lastPart);
    this.relaxation = rootRelaxation(
      this.setting,
      this.parts.flatMap(({ withheld = [] }) => withheld),
    );
    const isDense = suitsTableau(table.columnCount, table.forms);
    this.path = new Path(simplexFor(this.relaxation, isDense), indexSets);
    this.current = new NodeInHand(
      this.setting,
      this.parts,
      this.path,
      this.relaxation.cost,
      this.tally,
      settings,
    );
    this.partition = new Partition(this.setting, this.parts, this.current);
    const splitsCurves = program.curves.some(({ hypograph }) => hypograph);
    this.open = new OpenNodes(options.select, splitsCurves);
  }

  get work(): number {
    return this.tally.work + this.pivots * pivotWork(this.path.lp);
  }

  get bound(): number {
    const inHand = this.isInterrupted ? this.current.bound : Infinity;
    return Math.min(inHand, this.open.leastBound, this.tally.abandoned?.bound ?? Infinity);
  }

  get stats(): SolverStats {
    const { nodes, cuts, rootBound, splits, prunes } = this.tally;
    const indexSplits = splits.index;
    const spaceSplits = splits.space + splits.integer;
    return { nodes, rootBound, pivots: this.pivots, indexSplits, spaceSplits, cuts, prunes };
  }

  get abandoned(): Abandoned | undefined {
    const { abandoned } = this.tally;
    return abandoned && abandoned.bound < this.current.cutoff ? abandoned : undefined;
  }

  get isAtNodeLimit(): boolean {
    return this.tally.nodes >= this.nodeLimit && !this.isInterrupted;
  }

  get hasWork(): boolean {
    return this.isInterrupted || this.open.size > 0;
  }

  /** The state that parts keep in slots cannot pass between threads, nor can a ranking of nodes. */
  get canDonate(): boolean {
    const { onNode, options } = this.settings;
    const isStateless = this.parts.every((part) => !part.split && !part.splitCell);
    return (
      this.open.size > 1 &&
      this.nodeLimit === Infinity &&
      options.select === "depth" &&
      isStateless &&
      !onNode
    );
  }

  private get pivots(): number {
    return this.formerPivots + this.path.lp.pivots;
  }

  run(untilWork: number, deadline: number): EngineState {
    const { current, tally } = this;
    for (let count = 1; ; count++) {
      if (!this.isInterrupted) {
        const node = this.open.take();
        if (!node) return this.abandoned ? "stuck" : "exhausted";
        if (node.bound >= current.cutoff) {
          this.close(node, "bound");
          continue;
        }
        this.enter(node);
      }
      this.isInterrupted = !this.settle(deadline);
      if (tally.isUnbounded) return "unbounded";
      if (this.isInterrupted || this.work >= untilWork || this.isAtNodeLimit) return "paused";
      if (count % 8 === 0 && performance.now() >= deadline) return "paused";
    }
  }

  /** Staying near the order of one thread finds the same points as early, so no work is wasted. */
  donate(): Subproblem | undefined {
    if (!this.canDonate) return undefined;
    const nodes = (DONATED_WORK * this.tally.nodes) / this.work;
    const node = this.open.takeAtMost(depthOfSubtreesWith(this.tally.nodesByDepth, nodes));
    if (!node) return undefined;
    const changes = changesFromRoot(node).filter(({ kind }) => kind !== "slot");
    return { changes, bound: node.bound, depth: node.depth };
  }

  adopt(subproblem: Subproblem): void {
    const id = this.nextId++;
    const { changes, bound, depth } = subproblem;
    this.open.add({
      id,
      parent: undefined,
      depth,
      level: 0,
      changes,
      bound,
      branch: undefined,
      residual: 0,
      logMeasure: 0,
    });
  }

  plantRoot(): void {
    const { indexSets, program } = this.setting;
    const changes: Change[] = [];
    for (let d = 0; d < indexSets.count; d++) {
      const size = indexSets.first[d + 1] - indexSets.first[d];
      if (size === 0) return;
      if (size > 1) continue;
      for (const bound of indexSets.bounds[indexSets.first[d]])
        changes.push({ kind: "bound", ...bound });
    }
    const start = this.current.hasObjective ? -Infinity : program.objective.constant;
    this.adopt({ changes, depth: 0, bound: start });
  }

  private enter(node: Node): void {
    const { current, tally } = this;
    tally.countNode(node.depth);
    tally.work += 2 + pivotWork(this.path.lp) + this.setting.indexSets.bounds.length / 50;
    current.enter(node);
    for (const part of this.parts) if (!current.isPruned) part.tighten?.(current);
  }

  /** Prunes or splits the node in hand. Returns false if the deadline came first. */
  private settle(deadline: number): boolean {
    const { current } = this;
    let split: Split | undefined;
    while (!split && !current.isPruned) {
      const status = current.relax(deadline);
      if (status === "limit") return false;
      if (current.node.branch && current.round === 1)
        this.partition.record(current.node.branch, status);
      if (status === "trouble") {
        split = this.handleTrouble();
        continue;
      }
      for (const part of this.parts) if (!current.isStale) part.separate?.(current);
      if (current.isStale) {
        if (!current.isPruned && performance.now() >= deadline) return false;
        continue;
      }
      if (current.node.id === 0) this.tally.rootBound ??= current.bound;
      if (current.isDiscreteSolution) this.tryAsSolution();
      if (current.bound >= current.cutoff) current.prune("bound");
      if (current.isPruned) break;
      split = this.partition.split();
      if (!split && !current.isStale) split = this.handleTrouble();
    }
    if (current.isPruned) this.close(current.node, current.prunedBy!);
    else this.branch(current.node, split!);
    return true;
  }

  private tryAsSolution(): void {
    const { current } = this;
    if (!current.propose(current.point)) return;
    if (current.ray && current.hasObjective) {
      if (this.parts.every((part) => !part.accepts)) current.declareUnbounded();
      return;
    }
    if (this.settings.incumbent.meets(current.bound) || current.bound >= current.cutoff) {
      current.prunedBy = "solved";
    }
  }

  /** Trouble proves nothing: the other simplex gets a try, then a smaller node, before giving up. */
  private handleTrouble(): Split | undefined {
    if (this.path.lp instanceof DenseSimplex) {
      this.formerPivots = this.pivots;
      this.path.replaceLp(simplexFor(this.relaxation, false));
      return undefined;
    }
    const split = this.partition.splitBlindly();
    if (!split) this.current.abandon(NUMERICAL_TROUBLE);
    return split;
  }

  private close({ id, parent, bound }: Node, rule: string): void {
    const { prunes } = this.tally;
    prunes[rule] = (prunes[rule] ?? 0) + 1;
    if (id === 0 && bound > -Infinity) this.tally.rootBound ??= bound;
    this.settings.onNode?.({ id, parent: parent?.id, bound, pruned: rule });
  }

  private branch(parent: Node, split: Split): void {
    const { kind, children } = split;
    const { bound } = parent;
    this.current.known?.checkSplit(parent, split, this.current.cutoff);
    this.tally.splits[kind]++;
    this.settings.onNode?.({ id: parent.id, parent: parent.parent?.id, bound, split: kind });
    const residual = this.settings.options.select === "residual" ? this.partition.residual() : 0;
    for (let k = children.length - 1; k >= 0; k--) {
      const { changes, branch, share = 1 / children.length } = children[k];
      this.open.add({
        id: this.nextId++,
        parent,
        depth: parent.depth + 1,
        level: parent.level + 1,
        changes: changes.slice(),
        bound,
        branch,
        residual,
        logMeasure: parent.logMeasure + Math.log(share),
      });
    }
  }
}
