import { isConvex } from "../../convex/function.js";
import type { Core } from "./core.js";
import { boundChange, DONATED_WORK, nodeBelow, pathTo } from "./node.js";
import type { Change, Node, Split, Subproblem } from "./node.js";
import { ObjectiveGrid } from "./objective-grid.js";
import { OpenNodes } from "./open-nodes.js";
import { depthOfSubtreesWith } from "./statistics.js";
import { COARSE_SHARE } from "./trail.js";

/**
 * Explaining an LP's prune costs about as much as a node, so it is paid for by the nodes that
 * propagation prunes. Each of those earns some attempts, and every node a fraction of one.
 */
const FIRST_CREDIT = 100;
const CREDIT_PER_PRUNE = 4;
const CREDIT_PER_NODE = 0.02;
/** A conflict is kept if it has no more literals than these, and this share of the decisions. */
const FREE_LITERALS = 4;
const LITERALS_PER_LEVEL = 0.7;
const MOST_BASIS_BYTES = 50 * 2 ** 20;

/** Double branching: the open nodes, each a cell and a part of every index set. */
export class Tree {
  private readonly open: OpenNodes;
  private readonly grid: ObjectiveGrid;
  /** Whether the focus node was left in the middle of its LP. */
  isInterrupted = false;
  private nextId = 1;
  private credit: number;
  /** The cutoff for which the plugins last restricted the root. */
  private rootCutoff = Infinity;
  /** How many changes of another thread's root have been made at this one. */
  private borrowedChanges = 0;

  constructor(
    private readonly core: Core,
    learnsAtOnce: boolean,
  ) {
    const { program, settings, means } = core;
    const { select } = settings.options;
    const splitsCurves = program.curves.some(
      ({ hypograph, shape }) => hypograph || !isConvex(shape),
    );
    // With no cutoff, depth-first search can spend all its time in a subtree that has no point.
    const usual = splitsCurves ? "at intervals" : means.heuristics ? "until a point" : "never";
    this.open = new OpenNodes(select, means.plunging ? "after a plunge" : usual);
    this.grid = new ObjectiveGrid(program);
    this.credit = learnsAtOnce ? FIRST_CREDIT : 0;
  }

  get bound(): number {
    const { statistics, builtSolver } = this.core;
    const ofFocus = this.isInterrupted ? builtSolver!.focus.bound : Infinity;
    return Math.min(ofFocus, this.open.leastBound, statistics.abandoned?.bound ?? Infinity);
  }

  /** The share of the tree that has been searched, if all children of a split are alike. */
  get progress(): number {
    return 1 - this.open.measure;
  }

  get cutoff(): number {
    return this.grid.lowerCutoff(this.core.settings.incumbent.cutoff);
  }

  get hasWork(): boolean {
    return this.isInterrupted || this.open.size > 0;
  }

  /** A ranking of nodes that the user has chosen cannot pass between threads. */
  get canDonate(): boolean {
    const { settings, builtSolver } = this.core;
    return (
      this.open.size > 1 &&
      settings.options.select === "depth" &&
      !settings.onNode &&
      (builtSolver?.plugins.every(({ staysOnThread }) => !staysOnThread) ?? false)
    );
  }

  plantRoot(): void {
    this.open.add(this.core.root);
  }

  /** Pausing does not change the course of the search. */
  run(untilWork: number, untilNodes: number, deadline: number): void {
    const { core } = this;
    const { statistics } = core;
    for (let count = 1; this.isInterrupted || this.enterNext(); count++) {
      const split = core.solver.settle(deadline);
      this.isInterrupted = split === "paused";
      if (split === "paused") return;
      if (split) this.branch(core.solver.focus.node, split);
      else this.closeFocus();
      if (statistics.isUnbounded || core.isRefuted) return;
      if (core.work >= untilWork || statistics.nodes >= untilNodes) return;
      if (count % 8 === 0 && performance.now() >= deadline) return;
    }
  }

  /** Staying near the order of one thread finds the same points as early, so no work is wasted. */
  donate(): Subproblem | undefined {
    const { statistics, work, means, root } = this.core;
    const nodes = (DONATED_WORK * statistics.nodes) / work;
    const node = this.open.takeAtMost(depthOfSubtreesWith(statistics.nodesByDepth, nodes));
    if (!node) return undefined;
    const canTravel = ({ kind }: Change): boolean => kind !== "slot";
    const changes = pathTo(node).flatMap((step) => (step === root ? [] : step.changes));
    const isHub = this.core.settings.worker.index === 0;
    const rootChanges = isHub ? root.changes.filter(canTravel) : undefined;
    const { bound, depth } = node;
    return { changes: changes.filter(canTravel), rootChanges, means, bound, depth };
  }

  adopt(subproblem: Subproblem): void {
    const { rootChanges = [], depth } = subproblem;
    if (rootChanges.length > this.borrowedChanges) {
      this.changeRoot(rootChanges.slice(this.borrowedChanges));
      this.borrowedChanges = rootChanges.length;
    }
    const below = { ...subproblem, depth: Math.max(1, depth) };
    this.open.add(nodeBelow(this.core.root, this.nextId++, below));
  }

  /** False if no node is left. */
  private enterNext(): boolean {
    const { core, cutoff } = this;
    let node = this.open.take(cutoff);
    for (; node && node.bound >= cutoff; node = this.open.take(cutoff)) {
      core.settings.tracer?.narrowed(node, [], "its parent's bound");
      this.close(node, "bound");
    }
    if (!node) return false;
    const { solver, reasoner, statistics } = core;
    reasoner.trail.leastShare = COARSE_SHARE;
    core.followIncumbent();
    if (cutoff < this.rootCutoff && node !== core.root) {
      this.rootCutoff = cutoff;
      const bounds = solver.plugins.flatMap((plugin) => plugin.restrictRoot?.(cutoff) ?? []);
      this.changeRoot(
        bounds.map(({ variable, lower, upper }) => boundChange(variable, lower, upper)),
      );
    }
    if (reasoner.needsCleaning && reasoner.settle()) reasoner.cleanUp();
    statistics.countNode(node.depth);
    const { focus, setting } = solver;
    statistics.work += 2 + 2 * focus.relaxation.pivotWork + setting.indexSets.bounds.length / 50;
    solver.enter(node);
    return true;
  }

  private changeRoot(changes: readonly Change[]): void {
    if (changes.length === 0) return;
    const { root, solver, reasoner } = this.core;
    const { focus } = solver;
    focus.enter(root);
    for (const change of changes) focus.apply(change);
    if (focus.isPruned) reasoner.isRefuted = true;
  }

  private closeFocus(): void {
    const { solver, reasoner, propagates } = this.core;
    const { focus } = solver;
    const { trail } = reasoner;
    this.close(focus.node, focus.prunedBy!);
    this.credit += focus.prunedBy === "propagation" ? CREDIT_PER_PRUNE : CREDIT_PER_NODE;
    if (!propagates && trail.level > 0) {
      // Nothing is learned, but the trail must not be left in a conflict.
      if (focus.refutation === "conflict") reasoner.backtrack(trail.level - 1);
    } else if (focus.refutation === "conflict") reasoner.learn();
    else if (focus.refutation && trail.level > 0 && this.credit >= 1) {
      this.credit--;
      const most = FREE_LITERALS + LITERALS_PER_LEVEL * trail.level;
      if (focus.explain() && trail.conflict.size <= most) reasoner.learn();
    }
  }

  private close({ id, parent, bound }: Node, rule: string): void {
    const { statistics, settings } = this.core;
    statistics.countPrune(rule);
    if (!parent && bound > -Infinity) statistics.rootBound ??= bound;
    settings.onNode?.({ id, parent: parent?.id, bound, pruned: rule });
  }

  private branch(parent: Node, { kind, children }: Split): void {
    const { statistics, settings, solver } = this.core;
    const { bound } = parent;
    settings.tracer?.narrowed(
      parent,
      children.map(({ changes }) => changes),
      `the ${kind} split`,
    );
    statistics.splits[kind]++;
    if (parent === this.core.root) statistics.rootWork = this.core.work;
    settings.onNode?.({ id: parent.id, parent: parent.parent?.id, bound, split: kind });
    const residual = settings.options.select === "residual" ? solver.partition.residual() : 0;
    const { lp } = solver.focus;
    const hasRoom = this.open.size * (lp.columnCount + lp.rowCount) < MOST_BASIS_BYTES;
    const basis = this.core.means.plunging && hasRoom ? lp.saveBasis() : undefined;
    for (let k = children.length - 1; k >= 0; k--) {
      const { changes, branch, share = 1 / children.length } = children[k];
      this.open.add({
        id: this.nextId++,
        parent,
        depth: parent.depth + 1,
        changes: changes.slice(),
        bound,
        branch,
        basis,
        residual,
        logMeasure: parent.logMeasure + Math.log(share),
      });
    }
  }
}
