import { snapToColumns } from "../../dnf/feasibility.js";
import type { SolverStats } from "../../dnf/outcome.js";
import { isDenseAndBounded } from "../../dnf/presolve.js";
import { TOLERANCE_SHARE } from "../../numerics/tolerances.js";
import type { Core } from "../core/core.js";
import { DONATED_WORK, nodeBelow, type Subproblem } from "../core/node.js";
import type { SearchSettings } from "../core/settings.js";
import { depthOfSubtreesWith } from "../core/statistics.js";
import type { Tree } from "../core/tree.js";
import { Event } from "./event.js";
import { Passes } from "./passes.js";
import { changeOfFace, type FaceSystem } from "./system.js";
import { Tableaus, type FaceNode } from "./tableaus.js";

/** Giving up and diving are decided at these steps of work, so that pauses change nothing. */
const REVIEW_INTERVAL = 1000;
/** The kernels give up once their doubts pass this allowance, and this share of the nodes. */
const FREE_DOUBTS = 200;
const MOST_DOUBTS_PER_NODE = 0.02;
const DOUBTS_PER_UNSETTLED_NODE = 20;
/** They also give up once the tree, on the nodes passed to it, has done this much more than they have. */
const FREE_TREE_WORK = 300_000;
const MOST_TREE_WORK = 4;
/**
 * Passes find no point until the last. So that a time limit finds one, a dive without a ceiling
 * starts each time the work has trebled, and adds a share to it.
 */
const WORK_BEFORE_DIVE = 300_000;
const DIVE_INTERVAL = 3;
const DIVE_SHARE = 0.08;
const DIVE_SHARE_WITHOUT_POINT = 0.6;

interface Task extends FaceNode {
  readonly ceiling: number;
}

/**
 * Searches the index sets of faces. It runs in the kernels, in single precision, and prunes only by
 * proofs in double. A node that they cannot decide, or whose point fails the rest of the program,
 * goes to the tree.
 */
export class FaceSearch {
  hasGivenUp: boolean;
  private readonly settings: SearchSettings;
  private readonly tableaus: Tableaus;
  /** On the first thread, while the kernels are in use. */
  private passes: Passes | undefined;
  private task: Task | undefined;
  private readonly waiting: Task[] = [];
  /** Its nodes lie from position `floor` upwards. */
  private dive: { readonly floor: number; readonly workAtStart: number } | undefined;
  private nextReview = REVIEW_INTERVAL;
  private nextDive = WORK_BEFORE_DIVE;
  private readonly rootEvent: Event;
  private rootBound: number | undefined;
  private solved = 0;
  private unsettled = 0;

  constructor(
    private readonly system: FaceSystem,
    private readonly core: Core,
    private readonly tree: Tree,
  ) {
    const { tolerance, kernelChoices } = (this.settings = core.settings);
    this.tableaus = new Tableaus(system, TOLERANCE_SHARE * tolerance, kernelChoices);
    this.rootEvent = this.tableaus.solveRoot();
    this.hasGivenUp = this.rootEvent === Event.Unsettled;
  }

  get work(): number {
    return this.tableaus.counts.work;
  }

  get nodes(): number {
    return this.tableaus.counts.nodes;
  }

  get bound(): number {
    const { tableaus, passes } = this;
    let least = passes?.ceiling ?? Infinity;
    for (const { bound } of this.waiting) least = Math.min(least, bound);
    for (let position = 0; position < this.openCount; position++) {
      least = Math.min(least, Math.max(this.task!.bound, tableaus.boundAt(position)));
    }
    return least;
  }

  get stats(): SolverStats {
    const { nodes, pivots, splits, empty, cutOff } = this.tableaus.counts;
    const prunes: Record<string, number> = {};
    if (empty > 0) prunes.infeasible = empty;
    if (cutOff > 0) prunes.bound = cutOff;
    if (this.solved > 0) prunes.solved = this.solved;
    return { nodes, rootBound: this.rootBound, pivots, indexSplits: splits, prunes };
  }

  get hasWork(): boolean {
    return this.openCount + this.waiting.length > 0;
  }

  get canDonate(): boolean {
    return this.openCount + this.waiting.length > 1;
  }

  /** Without the nodes of a dive, which prove nothing. */
  private get openCount(): number {
    return this.dive?.floor ?? this.tableaus.openCount;
  }

  private get diveEnd(): number {
    const share = this.settings.incumbent.point ? DIVE_SHARE : DIVE_SHARE_WITHOUT_POINT;
    return (1 + share) * this.dive!.workAtStart;
  }

  plantRoot(): void {
    const { tableaus } = this;
    if (this.hasGivenUp) return this.tree.plantRoot();
    if (this.rootEvent === Event.Exhausted) return this.trace([{ faces: [] }], [], Infinity);
    this.rootBound = tableaus.rootBound;
    const expectedGap = tableaus.hasObjective ? tableaus.expectedGap : 0;
    this.passes = new Passes(this.rootBound, expectedGap, this.stats);
    this.waiting.push({ faces: [], bound: this.passes.floor, ceiling: this.passes.ceiling });
  }

  startNextPass(total: SolverStats): boolean {
    const { passes } = this;
    if (!passes || passes.ceiling >= this.settings.incumbent.cutoff) return false;
    passes.raise(total);
    this.waiting.push({ faces: [], bound: passes.floor, ceiling: passes.ceiling });
    return true;
  }

  donate(): Subproblem {
    const task = this.waiting.pop() ?? this.takeOpen(this.positionToDonate());
    return { ...this.subproblemOf(task), faces: task.faces, ceiling: task.ceiling };
  }

  adopt(subproblem: Subproblem): void {
    const { faces, bound, ceiling = Infinity } = subproblem;
    if (faces && !this.hasGivenUp) this.waiting.push({ faces, bound, ceiling });
    else this.tree.adopt(subproblem);
  }

  run(untilWork: number, untilNodes: number): void {
    const { tableaus } = this;
    const { incumbent, tracer } = this.settings;
    if (!tableaus.hasObjective && incumbent.point) return this.dropAll();
    if (tableaus.openCount === 0 && !this.startTask()) return;
    if (tableaus.counts.work >= this.nextReview) return this.review();
    const pause = Math.min(untilWork, this.nextReview);
    if (this.dive) return this.goOnDiving(this.dive.floor, pause, untilNodes);
    const { ceiling } = this.task!;
    // A tracer is shown one node at a time.
    const before = tracer && this.openNodes();
    const lastNode = tracer ? this.nodes + 1 : untilNodes;
    const event = tableaus.search(0, Math.min(incumbent.cutoff, ceiling), pause, lastNode);
    const isLeaf = event === Event.Solution || event === Event.Unsettled;
    const leaf = isLeaf ? [tableaus.focusNode] : [];
    if (before) this.trace(before, [...this.openNodes(), ...leaf], ceiling);
    if (event === Event.Full) this.waiting.push(this.takeOpen(0));
    const isSolution = event === Event.Solution && this.propose();
    if (!isLeaf) return;
    if (incumbent.meets(leaf[0].bound)) return void this.solved++;
    if (this.system.isWhole || isSolution || event === Event.Unsettled) this.unsettled++;
    this.tree.adopt(
      this.subproblemOf({ ...leaf[0], bound: Math.max(leaf[0].bound, this.task!.bound) }),
    );
  }

  private goOnDiving(floor: number, pause: number, untilNodes: number): void {
    const { tableaus, diveEnd } = this;
    const event = tableaus.search(
      floor,
      this.settings.incumbent.cutoff,
      Math.min(pause, diveEnd),
      untilNodes,
    );
    if (event === Event.Solution) this.propose();
    const isOver = event === Event.Exhausted || event === Event.Full;
    if (isOver || tableaus.counts.work >= this.diveEnd) this.endDive();
  }

  /** Testing each point again, in cold JavaScript, would take longer than a short search does. */
  private propose(): boolean {
    const { core, tableaus, system } = this;
    const isSure =
      system.isWhole &&
      tableaus.sureTolerance <= TOLERANCE_SHARE * this.settings.tolerance &&
      isDenseAndBounded(core.program);
    const point = isSure
      ? snapToColumns(core.program, tableaus.point)
      : core.solutionAt(tableaus.point);
    if (point) this.settings.incumbent.offer(point);
    return point !== undefined;
  }

  private openNodes(): FaceNode[] {
    return Array.from({ length: this.openCount }, (_, position) => this.tableaus.nodeAt(position));
  }

  /** Each node that has gone lies within those that have come. */
  private trace(
    before: readonly Pick<FaceNode, "faces">[],
    after: readonly FaceNode[],
    ceiling: number,
  ): void {
    const { tracer } = this.settings;
    const kept = new Set(after.map(({ faces }) => String(faces)));
    const ways = after.map((node) => this.subproblemOf(node).changes);
    for (const { faces } of before) {
      if (kept.has(String(faces))) continue;
      const node = nodeBelow(undefined, 0, this.subproblemOf({ faces, bound: -Infinity }));
      tracer?.narrowed(node, ways, "the kernel for faces", ceiling);
    }
  }

  private startTask(): boolean {
    this.task = this.waiting.pop();
    if (!this.task || this.task.bound >= this.settings.incumbent.cutoff) return false;
    this.tableaus.require(this.task.faces);
    this.tableaus.plantRoot();
    if (this.settings.tracer) this.trace([this.task], this.openNodes(), this.task.ceiling);
    return true;
  }

  private review(): void {
    const { work, doubts, nodes } = this.tableaus.counts;
    const troubles = doubts + DOUBTS_PER_UNSETTLED_NODE * this.unsettled;
    this.nextReview = work + REVIEW_INTERVAL;
    const isOutdone = this.core.work > FREE_TREE_WORK + MOST_TREE_WORK * work && this.passes;
    if (isOutdone || troubles > FREE_DOUBTS + MOST_DOUBTS_PER_NODE * nodes) this.giveUp();
    else this.considerDive(work);
  }

  private considerDive(work: number): void {
    const { tableaus } = this;
    if (this.dive || work < this.nextDive || !this.passes || !tableaus.hasSpareFrame) return;
    if (this.task!.ceiling >= this.settings.incumbent.cutoff) return;
    this.nextDive = DIVE_INTERVAL * work;
    this.dive = { floor: tableaus.openCount, workAtStart: work };
    tableaus.plantRoot();
  }

  private endDive(): void {
    this.tableaus.dropFrom(this.dive!.floor);
    this.dive = undefined;
  }

  /** The next node in depth-first order whose subtree is worth passing on, or else the last. */
  private positionToDonate(): number {
    const { opened, counts } = this.tableaus;
    const perNode = counts.work / opened.reduce((sum, count) => sum + count);
    const depth = depthOfSubtreesWith(opened, DONATED_WORK / perNode);
    let position = this.openCount - 2;
    while (position > 0 && this.tableaus.depthAt(position) > depth) position--;
    return position;
  }

  private takeOpen(position: number): Task {
    const { faces, bound } = this.tableaus.takeAt(position);
    if (this.dive) this.dive = { ...this.dive, floor: this.dive.floor - 1 };
    return { faces, bound: Math.max(bound, this.task!.bound), ceiling: this.task!.ceiling };
  }

  /** The first thread starts again from the root, since its ceiling has left nodes out. */
  private giveUp(): void {
    const bound = this.passes?.floor;
    const tasks = bound === undefined ? [...this.waiting, this.task!] : [{ faces: [], bound }];
    for (const task of tasks) this.tree.adopt(this.subproblemOf(task));
    this.hasGivenUp = true;
    this.dropAll();
  }

  private dropAll(): void {
    this.tableaus.dropFrom(0);
    this.waiting.length = 0;
    this.dive = this.passes = undefined;
  }

  private subproblemOf({ faces, bound }: FaceNode): Subproblem {
    const changes = faces.map((face) => changeOfFace(this.system, face));
    return { changes, bound, depth: faces.length };
  }
}
