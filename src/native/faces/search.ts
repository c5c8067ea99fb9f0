import type { SolverStats } from "../../dnf/outcome.js";
import { snapToColumns } from "../../dnf/feasibility.js";
import type { EngineState } from "../engine.js";
import { addStats } from "../stats.js";
import { TOLERANCE_SHARE } from "../tree/current-node.js";
import { TreeSearch, type TreeSettings } from "../tree/search.js";
import { depthOfSubtreesWith, type Abandoned } from "../tree/tally.js";
import { DONATED_WORK, type Subproblem, type Tree } from "../tree/tree.js";
import { Event } from "./event.js";
import { Passes } from "./passes.js";
import { boundOfFace, type FaceSystem } from "./system.js";
import { Tableaus, type FaceNode, type KernelChoices } from "./tableaus.js";

/** Giving up and diving are decided at these steps of work, so that pauses change nothing. */
const REVIEW_INTERVAL = 1000;
/** The kernels give up once their doubts pass this allowance, and this share of the nodes. */
const FREE_DOUBTS = 200;
const MOST_DOUBTS_PER_NODE = 0.02;
const DOUBTS_PER_UNSETTLED_NODE = 20;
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
 * The search for a program whose disjuncts are all faces. It runs in the kernels, in single
 * precision, and prunes only by proofs in double. What they cannot decide goes to a `TreeSearch`.
 */
export class FaceSearch implements Tree {
  nodeLimit = Infinity;
  private readonly tableaus: Tableaus;
  /** On the first thread, while the kernels are in use. */
  private passes: Passes | undefined;
  private task: Task | undefined;
  private readonly waiting: Task[] = [];
  /** Its nodes lie from position `floor` upwards. */
  private dive: { readonly floor: number; readonly workAtStart: number } | undefined;
  private nextReview = REVIEW_INTERVAL;
  private nextDive = WORK_BEFORE_DIVE;
  private exact: TreeSearch | undefined;
  private readonly rootEvent: Event;
  private hasGivenUp = false;
  private rootBound: number | undefined;
  private solved = 0;
  private unsettled = 0;

  constructor(
    private readonly system: FaceSystem,
    private readonly settings: TreeSettings,
    choices?: KernelChoices,
  ) {
    this.tableaus = new Tableaus(system, TOLERANCE_SHARE * settings.tolerance, choices);
    this.rootEvent = this.tableaus.solveRoot();
    this.hasGivenUp = this.rootEvent === Event.Unsettled;
  }

  get work(): number {
    return this.tableaus.counts.work + (this.exact?.work ?? 0);
  }

  get bound(): number {
    const { tableaus, passes } = this;
    let least = Math.min(passes?.ceiling ?? Infinity, this.exact?.bound ?? Infinity);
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
    const own = { nodes, rootBound: this.rootBound, pivots, indexSplits: splits, prunes };
    return this.exact ? addStats([own, this.exact.stats]) : own;
  }

  get abandoned(): Abandoned | undefined {
    return this.exact?.abandoned;
  }

  get isAtNodeLimit(): boolean {
    return (
      this.tableaus.counts.nodes >= this.nodeLimit || (this.hasGivenUp && this.nodeLimit < Infinity)
    );
  }

  get hasWork(): boolean {
    return this.openCount + this.waiting.length > 0 || (this.exact?.hasWork ?? false);
  }

  get canDonate(): boolean {
    const hasSeveral = this.openCount + this.waiting.length > 1;
    return this.nodeLimit === Infinity && (hasSeveral || (this.exact?.canDonate ?? false));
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
    if (this.hasGivenUp) return this.exactSearch().plantRoot();
    if (this.rootEvent === Event.Exhausted) return;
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

  run(untilWork: number, deadline: number): EngineState {
    const { exact } = this;
    if (exact?.hasWork) exact.run(exact.work + untilWork - this.work, deadline);
    else this.runKernels(untilWork - (exact?.work ?? 0));
    if (this.hasWork) return "paused";
    return this.abandoned ? "stuck" : "exhausted";
  }

  donate(): Subproblem | undefined {
    if (!this.canDonate) return undefined;
    if (this.openCount + this.waiting.length <= 1) return this.exact!.donate();
    const task = this.waiting.pop() ?? this.takeOpen(this.positionToDonate());
    return { ...this.subproblemOf(task), faces: task.faces, ceiling: task.ceiling };
  }

  adopt(subproblem: Subproblem): void {
    const { faces, bound, ceiling = Infinity } = subproblem;
    if (faces && !this.hasGivenUp) this.waiting.push({ faces, bound, ceiling });
    else this.exactSearch().adopt(subproblem);
  }

  private runKernels(untilWork: number): void {
    const { tableaus } = this;
    const { incumbent } = this.settings;
    if (!tableaus.hasObjective && incumbent.point) return this.dropAll();
    if (tableaus.openCount === 0 && !this.startTask()) return;
    if (tableaus.counts.work >= this.nextReview) return this.review();
    const { dive, task, nodeLimit } = this;
    const pause = Math.min(untilWork, this.nextReview);
    const event = dive
      ? tableaus.search(dive.floor, incumbent.cutoff, Math.min(pause, this.diveEnd), nodeLimit)
      : tableaus.search(0, Math.min(incumbent.cutoff, task!.ceiling), pause, nodeLimit);
    if (event === Event.Solution)
      incumbent.offer(snapToColumns(this.system.program, tableaus.point));
    if (dive) {
      const isOver = event === Event.Exhausted || event === Event.Full;
      if (isOver || tableaus.counts.work >= this.diveEnd) this.endDive();
    } else if (event === Event.Full) {
      this.waiting.push(this.takeOpen(0));
    } else if (event === Event.Solution || event === Event.Unsettled) {
      this.closeOrPassOn(tableaus.nodeInHand);
    }
  }

  private startTask(): boolean {
    this.task = this.waiting.pop();
    if (!this.task || this.task.bound >= this.settings.incumbent.cutoff) return false;
    this.tableaus.require(this.task.faces);
    this.tableaus.plantRoot();
    return true;
  }

  private review(): void {
    const { work, doubts, nodes } = this.tableaus.counts;
    const troubles = doubts + DOUBTS_PER_UNSETTLED_NODE * this.unsettled;
    this.nextReview = work + REVIEW_INTERVAL;
    if (troubles > FREE_DOUBTS + MOST_DOUBTS_PER_NODE * nodes) this.giveUp();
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

  private closeOrPassOn(node: FaceNode): void {
    if (this.settings.incumbent.meets(node.bound)) {
      this.solved++;
    } else {
      this.unsettled++;
      const bound = Math.max(node.bound, this.task!.bound);
      this.exactSearch().adopt(this.subproblemOf({ faces: node.faces, bound }));
    }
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
    const exact = this.exactSearch();
    const bound = this.passes?.floor;
    const tasks = bound === undefined ? [...this.waiting, this.task!] : [{ faces: [], bound }];
    for (const task of tasks) exact.adopt(this.subproblemOf(task));
    this.hasGivenUp = true;
    this.dropAll();
  }

  private dropAll(): void {
    this.tableaus.dropFrom(0);
    this.waiting.length = 0;
    this.dive = this.passes = undefined;
  }

  private subproblemOf({ faces, bound }: FaceNode): Subproblem {
    const changes = faces.map((face) => ({
      kind: "bound" as const,
      ...boundOfFace(this.system, face),
    }));
    return { changes, bound, depth: faces.length };
  }

  private exactSearch(): TreeSearch {
    return (this.exact ??= new TreeSearch(this.system.program, this.settings));
  }
}
