import type { SolverStats } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { chooseTree } from "./choose-tree.js";
import type { Engine, EngineState } from "./engine.js";
import { learningEngine } from "./learning/engine.js";
import { learningShare, NO_SHARE } from "./learning/share.js";
import { planLongSearch, type LongSearch } from "./long-search.js";
import { isLeftToSolver } from "./options.js";
import { addStats } from "./stats.js";
import type { TreeSettings } from "./tree/search.js";
import type { Subproblem, Tree } from "./tree/tree.js";

/** An engine runs this much work at a turn, and the tree search has the first turn. */
const TURN = 5000;
/** Setting learning up costs tens of milliseconds, so where it seldom wins it waits this long. */
const LONG_HEAD_START = 200_000;

/** `treeDone`: this thread's part of the tree is searched, which proves nothing about the others'. */
export type PortfolioState = "paused" | "treeDone" | "exhausted" | "unbounded";

/** The engines of one thread, which take turns by counted work and share the incumbent. */
export class Portfolio {
  tree: Tree | undefined;
  private learner: Engine | undefined;
  /** The learning engine's share of the work. */
  private share: number;
  private mayRestart: boolean;
  /** Those of the first search, once a long one has replaced it. */
  private formerStats: SolverStats[] = [];
  private readonly headStart: number;
  private treeTurnEnd: number;
  private learnerTurnEnd = 0;

  constructor(
    private readonly program: DisjunctiveProgram,
    private settings: TreeSettings,
    private readonly shortSearch?: number,
  ) {
    const mayLearn = isLeftToSolver(settings.options) && !settings.onNode;
    const { share, waits } = mayLearn ? learningShare(program) : NO_SHARE;
    this.share = share;
    this.treeTurnEnd = this.headStart = waits ? LONG_HEAD_START : TURN;
    // Where learning has all the work, threads are hired before there is a tree.
    this.mayRestart = settings.worker.index === 0 && !settings.onNode && this.share < 1;
    if (this.share === 1) this.startLearner();
    if (this.share < 1) this.startTree();
  }

  /** Workers must search as this thread does, so that its subproblems mean the same to them. */
  get long(): LongSearch | undefined {
    return this.settings.long;
  }

  get isLearning(): boolean {
    return this.share > 0;
  }

  /** The learning engine's, which holds for the whole program. */
  get learnedBound(): number {
    return this.learner?.bound ?? -Infinity;
  }

  get stats(): SolverStats {
    return addStats([
      ...this.formerStats,
      ...[this.tree, this.learner].flatMap((engine) => engine?.stats ?? []),
    ]);
  }

  /** Pausing, by `work` more or at the deadline, does not change whose turn comes when. */
  run(work: number, deadline: number): PortfolioState {
    if (this.tree?.isAtNodeLimit && this.tree.hasWork) this.reconsider(this.tree);
    const { tree } = this;
    if (tree?.hasWork && (tree.work < this.treeTurnEnd || this.share === 0)) {
      const turnEnd = this.share === 0 ? Infinity : this.treeTurnEnd;
      const state = tree.run(Math.min(turnEnd, tree.work + work), deadline);
      return state === "paused" || state === "unbounded" ? state : "treeDone";
    }
    if (this.share > 0 && !this.learner) this.startLearner();
    if (this.share > 0) return this.runLearner(this.learner!, work, deadline);
    return tree!.hasWork ? "paused" : "treeDone";
  }

  adopt(subproblem: Subproblem): void {
    (this.tree ?? this.startTree()).adopt(subproblem);
  }

  exportLessons(): Float64Array | undefined {
    return this.learner?.exportLessons?.();
  }

  importLessons(lessons: Float64Array): void {
    if (this.share > 0) this.learner?.importLessons?.(lessons);
  }

  private startTree(): Tree {
    const { tree, trialNodes } = chooseTree(this.program, this.settings);
    if (this.settings.worker.index === 0) tree.plantRoot();
    if (this.mayRestart && trialNodes < Infinity) tree.nodeLimit = this.shortSearch ?? trialNodes;
    return (this.tree = tree);
  }

  private reconsider(tree: Tree): void {
    const long = planLongSearch(this.program, this.settings.options);
    this.mayRestart = false;
    tree.nodeLimit = Infinity;
    if (!long) return;
    this.formerStats = [tree.stats];
    this.settings = { ...this.settings, long };
    this.startTree();
  }

  private startLearner(): void {
    this.learner = learningEngine(this.program, this.settings);
    if (!this.learner) this.share = 0;
  }

  private runLearner(learner: Engine, work: number, deadline: number): PortfolioState {
    if (learner.work >= this.learnerTurnEnd)
      this.learnerTurnEnd = learner.work + 2 * TURN * this.share;
    const state: EngineState = learner.run(
      Math.min(this.learnerTurnEnd, learner.work + work),
      deadline,
    );
    if (state === "stuck") {
      this.share = 0;
      if (!this.tree) this.startTree();
      return "paused";
    }
    if (this.tree && learner.work >= this.learnerTurnEnd) {
      // An engine that overran its turn waits until the other has caught up.
      this.treeTurnEnd = this.headStart + (learner.work * (1 - this.share)) / this.share;
    }
    return state;
  }
}
