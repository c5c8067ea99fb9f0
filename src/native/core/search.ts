import type { FormBound } from "../../dnf/forms.js";
import type { SolverStats } from "../../dnf/outcome.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { addStats } from "../../dnf/stats.js";
import { FaceSearch } from "../faces/search.js";
import { listSchedule } from "../heuristics/list-schedule.js";
import { planFor, type Plan } from "../plan.js";
import { Core } from "./core.js";
import { Dives } from "./dives.js";
import { namesOfMeans, type Means } from "./means.js";
import type { Subproblem } from "./node.js";
import type { Setting } from "./plugin.js";
import type { SearchSettings } from "./settings.js";
import type { Abandoned } from "./statistics.js";
import { searchRestriction } from "./restriction.js";
import { Tree } from "./tree.js";

/** How far the tree or the dives may get ahead of their share, before the other has its turn. */
const LEAD = 2500;
/** Each leaf that a dive cannot settle halves the dives' share, and below this they stop. */
const LEAST_SHARE = 0.01;
/** A first search that has come this far may go on for as many nodes again. */
const PROMISING = 0.5;
const LEAST_HULL_GAIN = 0.2;
/** Presolving again pays once this share of the integers is fixed. */
const SHARE_FIXED = 0.25;

/** `treeDone`: this thread's part of the tree is searched, which proves nothing about the others'. */
export type SearchState = "paused" | "treeDone" | "exhausted" | "unbounded";

/**
 * The one loop of a thread. The tree and the dives take turns by counted work, on the same trail,
 * clauses, LP and incumbent. Either can finish the search alone.
 */
export class Search {
  readonly plan: Plan;
  private readonly core: Core;
  private tree: Tree;
  private faces: FaceSearch | undefined;
  private dives: Dives | undefined;
  /** The dives' share of the work. */
  private share: number;
  /** What the dives are owed; the tree's turn ends when this reaches the lead. */
  private debt: number;
  private treeWork = 0;
  private isDiving = false;
  private isPlanted: boolean;
  /** After so many nodes the tree starts again, with the plan's dearer means. */
  private nodeLimit = Infinity;
  /** Of the kernel for faces, once a restart has replaced it. */
  private former: { stats: SolverStats; work: number } | undefined;

  constructor(
    private readonly program: DisjunctiveProgram,
    private readonly settings: SearchSettings,
  ) {
    const plan = (this.plan = planFor(program, settings));
    const searchWithin: Setting["searchWithin"] = (ranges, work) =>
      searchRestriction(program, settings, ranges, work, (part, inner) => new Search(part, inner));
    this.core = new Core(
      program,
      settings,
      plan.propagates,
      plan.firstMeans,
      settings.isHeuristic ? undefined : searchWithin,
    );
    this.tree = new Tree(this.core, plan.diveShare > 0);
    this.share = plan.diveShare;
    this.debt = LEAD - plan.headStart * this.share;
    this.isPlanted = settings.worker.index > 0;
    if (plan.schedulesFirst && !this.isPlanted) this.scheduleFirst();
    if (this.share < 1) this.plant();
  }

  get work(): number {
    return this.core.work + (this.faces?.work ?? 0) + (this.former?.work ?? 0);
  }

  get hasNodes(): boolean {
    return this.tree.hasWork || (this.faces?.hasWork ?? false);
  }

  /** Whether it has work to do even with no node. */
  get isLearning(): boolean {
    return this.share > 0;
  }

  /** Whether another thread could be of use by now. */
  get wantsCompany(): boolean {
    return !this.isPlanted || this.share >= 0.5 || this.canDonate;
  }

  get isTreeDone(): boolean {
    return this.isPlanted && !this.hasNodes;
  }

  /** Of this thread's open nodes. */
  get treeBound(): number {
    return this.isPlanted ? Math.min(this.tree.bound, this.faces?.bound ?? Infinity) : -Infinity;
  }

  /** The trail's, which holds for the whole program. */
  get learnedBound(): number {
    return this.plan.propagates ? (this.core.builtReasoner?.bound ?? -Infinity) : -Infinity;
  }

  /** Where only the trail has pruned: no point lies below the next step of its objective. */
  get steppedBound(): number {
    return this.core.builtReasoner?.stepFrom(this.settings.incumbent.cutoff) ?? -Infinity;
  }

  /** Set while the nodes that were left unsettled might hold a better point. */
  get abandoned(): Abandoned | undefined {
    const { abandoned } = this.core.statistics;
    return abandoned && abandoned.bound < this.tree.cutoff ? abandoned : undefined;
  }

  get stats(): SolverStats {
    const { statistics, pivots, builtReasoner } = this.core;
    const { nodes, cuts, rootBound, splits, prunes } = statistics;
    const own = {
      nodes: nodes + (this.dives?.decisions ?? 0),
      indexSplits: splits.index,
      spaceSplits: splits.space + splits.integer,
      conflicts: builtReasoner?.conflicts,
      rootBound,
      pivots,
      cuts,
      prunes,
    };
    return addStats([this.former?.stats ?? [], this.faces?.stats ?? [], own].flat());
  }

  /** The ranges of the integers at the root, if it is time to presolve the program within them. */
  rangesForRestart(): FormBound[] | undefined {
    const { program, core } = this;
    const { rootWork, nodes } = core.statistics;
    const isDue = nodes > 1 && core.work - rootWork >= this.plan.restartWork;
    // The tangents of curves would be lost, and they are dearer than cuts.
    if (!isDue || !core.means.cuts || program.curves.length > 0 || !core.builtSolver)
      return undefined;
    const { rootLower } = core.reasoner.trail;
    const { integers } = core.builtSolver.focus;
    const isFixed = (j: number): boolean => rootLower[2 * j + 2] + rootLower[2 * j + 3] >= 0;
    const open = integers.filter((j) => program.columns[j].lower < program.columns[j].upper);
    if (!(open.filter(isFixed).length > SHARE_FIXED * open.length)) return undefined;
    return integers.map((variable) => ({
      variable,
      lower: Math.max(program.columns[variable].lower, rootLower[2 * variable + 2]),
      upper: Math.min(program.columns[variable].upper, 0 - rootLower[2 * variable + 3]),
    }));
  }

  /** Pausing, by `work` more or at the deadline, does not change whose turn comes when. */
  run(work: number, deadline: number): SearchState {
    const { core, share } = this;
    const hasNodes = this.hasNodes;
    const owesTree = this.isDiving ? this.debt <= -LEAD : this.debt < LEAD;
    const dives = share > 0 && !this.tree.isInterrupted && !(hasNodes && owesTree);
    const before = this.work;
    if (dives) {
      const turn = hasNodes ? (this.debt + LEAD) / (1 - share) : Infinity;
      this.dive(Math.min(work, Math.ceil(turn)), deadline);
      if (hasNodes) this.debt -= (this.work - before) * (1 - share);
    } else if (hasNodes) {
      this.isDiving = false;
      this.branch(Math.min(work, Math.ceil(Math.max(1, LEAD - this.debt) / share)), deadline);
      this.treeWork += this.work - before;
      this.debt += (this.work - before) * share;
    }
    if (core.statistics.isUnbounded) return "unbounded";
    if (core.isRefuted) return "exhausted";
    return this.isTreeDone ? "treeDone" : "paused";
  }

  /** Once no thread has a node left. False if the last pass over the faces was the whole search. */
  startNextPass(total: SolverStats): boolean {
    return this.faces?.startNextPass(total) ?? false;
  }

  donate(): Subproblem | undefined {
    if (!this.canDonate) return undefined;
    return this.faces?.canDonate ? this.faces.donate() : this.tree.donate();
  }

  adopt(subproblem: Subproblem): void {
    const { means = this.core.means, faces } = subproblem;
    if (String(namesOfMeans(means)) !== String(namesOfMeans(this.core.means))) this.restart(means);
    if (faces) (this.faces ??= this.newFaceSearch()).adopt(subproblem);
    else this.tree.adopt(subproblem);
  }

  sendClauses(): Float64Array | undefined {
    return this.core.builtReasoner?.shared.send();
  }

  receiveClauses(batch: Float64Array): void {
    if (this.share === 0) return;
    this.dives?.noteCompany();
    this.core.builtReasoner?.shared.receive(batch);
  }

  private get canDonate(): boolean {
    return this.nodeLimit === Infinity && (this.tree.canDonate || (this.faces?.canDonate ?? false));
  }

  private plant(): void {
    if (this.isPlanted) return;
    this.isPlanted = true;
    this.nodeLimit = this.plan.trialNodes;
    if (this.plan.faces) (this.faces = this.newFaceSearch()).plantRoot();
    else this.tree.plantRoot();
  }

  private branch(work: number, deadline: number): void {
    const { core, tree, faces } = this;
    const nodesLeft = this.nodeLimit - core.statistics.nodes - (faces?.nodes ?? 0);
    const workLeft =
      this.nodeLimit < Infinity && !faces ? this.plan.trialWork - this.treeWork : Infinity;
    const isTrialOver =
      nodesLeft <= 0 || workLeft <= 0 || (faces?.hasGivenUp && this.nodeLimit < Infinity);
    if (isTrialOver && !tree.isInterrupted) this.endTrial();
    else if (tree.hasWork)
      tree.run(
        core.work + Math.min(work, Math.max(0, workLeft)),
        core.statistics.nodes + nodesLeft,
        deadline,
      );
    else faces!.run(faces!.work + work, faces!.nodes + nodesLeft);
  }

  private dive(work: number, deadline: number): void {
    const { core } = this;
    const dives = (this.dives ??= new Dives(core));
    const { unsettled } = dives;
    // Only the LP can show that an objective has no bound.
    if (
      this.share === 1 &&
      !this.isDiving &&
      core.reasoner.settle() &&
      core.reasoner.bound === -Infinity
    )
      return this.halveShare();
    if (!this.isDiving) dives.begin();
    this.isDiving = true;
    dives.consultsLp = this.plan.diveShare < 1;
    dives.run(core.work + work, deadline);
    if (dives.unsettled > unsettled) this.halveShare();
  }

  private halveShare(): void {
    this.share = this.share < LEAST_SHARE ? 0 : this.share / 2;
    this.plant();
  }

  private endTrial(): void {
    const { core, plan, tree, nodeLimit } = this;
    const hasTime = this.treeWork < plan.trialWork && nodeLimit === plan.trialNodes;
    this.nodeLimit = Infinity;
    if (!this.faces && hasTime && tree.progress >= PROMISING)
      return void (this.nodeLimit = 2 * nodeLimit);
    const means = core.means.hull ? this.meansAfterHull() : plan.laterMeans();
    if (!means) return;
    this.restart(means);
    this.tree.plantRoot();
    // The hull is on trial for one node.
    this.treeWork = 0;
    if (means.hull) this.nodeLimit = core.statistics.nodes + 1;
  }

  /** A node with the hull costs many without it, so it stays only if it closes a part of the root's gap. */
  private meansAfterHull(): Means | undefined {
    const { root, means, statistics } = this.core;
    const plain = statistics.rootBound ?? -Infinity;
    const gap = this.settings.incumbent.value - plain;
    const gain = root.bound - plain;
    const isWeak = gap < Infinity ? gain < LEAST_HULL_GAIN * gap : gain <= 0;
    return isWeak ? { ...means, hull: false } : undefined;
  }

  private restart(means: Means): void {
    if (this.faces) this.former = { stats: this.faces.stats, work: this.faces.work };
    this.faces = undefined;
    this.core.restart(means);
    this.tree = new Tree(this.core, true);
  }

  private newFaceSearch(): FaceSearch {
    return new FaceSearch(this.plan.faces!, this.core, this.tree);
  }

  private scheduleFirst(): void {
    const { incumbent, tolerance } = this.settings;
    const point = listSchedule(this.program, tolerance);
    if (point) incumbent.offer(point);
  }
}
