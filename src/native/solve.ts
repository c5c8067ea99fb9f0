import type { Control, ModelSize, Outcome } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { Incumbent } from "./incumbent.js";
import type { NativeOptions } from "./options.js";
import { Portfolio } from "./portfolio.js";
import { addStats } from "./stats.js";
import { nextTurn, type WorkerHost } from "./threads/messages.js";
import { Team } from "./threads/team.js";
import type { NodeEvent } from "./tree/node.js";
import { ObjectiveGrid } from "./tree/objective-grid.js";
import { NUMERICAL_TROUBLE, type TreeSettings } from "./tree/search.js";
import type { Abandoned } from "./tree/tally.js";

export interface NativeExtras {
  /** Without it the search stays on one thread. */
  readonly workers?: WorkerHost;
  /** How much work a thread does between two looks at the others' messages. */
  readonly sliceWork?: number;
  /** How many nodes the first search may take, before a long one replaces it. */
  readonly shortSearch?: number;
  /** The debug switch: see `EngineSettings`. */
  readonly knownSolution?: ArrayLike<number>;
  /** Is told what became of each node. The tree search then works alone, on one thread. */
  readonly onNode?: (event: NodeEvent) => void;
  /** Builds a part that is asked after all others. It cannot go with `workers`. */
  readonly lastPart?: TreeSettings["lastPart"];
}

const SLICE_WORK = 2000;
/** In milliseconds: how often signals and progress get their turn. */
const BREATHING_INTERVAL = 50;
/** In milliseconds: a solve that has run this long will probably pay for starting threads. */
const THREADS_PAY_AFTER = 200;
/** Each thread has its own copy of the program, so the automatic choice stops here. */
const MOST_AUTOMATIC_THREADS = 8;

type Ending = "exhausted" | "unbounded" | "stuck" | "limit";

export async function solveNative(
  program: DisjunctiveProgram,
  options: NativeOptions,
  control: Control,
  extras: NativeExtras = {},
): Promise<Outcome> {
  return new NativeSolve(program, options, control, extras).run();
}

class NativeSolve {
  private readonly started = performance.now();
  private readonly settings: TreeSettings;
  private readonly portfolio: Portfolio;
  private readonly team: Team;
  private hasHired = false;

  constructor(
    private readonly program: DisjunctiveProgram,
    options: NativeOptions,
    private readonly control: Control,
    private readonly extras: NativeExtras,
  ) {
    const { tolerance, gap, threads, deadline } = control;
    const { workers, knownSolution, onNode, lastPart } = extras;
    const count = !workers
      ? 1
      : threads === "auto"
        ? Math.min(workers.cores, MOST_AUTOMATIC_THREADS)
        : threads;
    const incumbent = new Incumbent(program, gap);
    this.settings = {
      options,
      incumbent,
      tolerance,
      deadline,
      knownSolution,
      onNode,
      lastPart,
      worker: { index: 0, count },
    };
    this.portfolio = new Portfolio(program, this.settings, extras.shortSearch);
    this.team = new Team(this.portfolio, incumbent);
  }

  async run(): Promise<Outcome> {
    try {
      return this.outcome(await this.search());
    } finally {
      this.team.dismiss();
    }
  }

  private async search(): Promise<Ending> {
    const { portfolio, team, control } = this;
    const { sliceWork = SLICE_WORK } = this.extras;
    let nextBreath = performance.now() + BREATHING_INTERVAL;
    for (;;) {
      const state = portfolio.run(sliceWork, Math.min(control.deadline, nextBreath));
      if (state === "exhausted" || state === "unbounded") return state;
      if (team.verdict) return team.verdict;
      const isTreeDone = this.isTreeDone();
      if (isTreeDone && !this.abandoned) return "exhausted";
      if (isTreeDone && !portfolio.isLearning) return "stuck";
      if (this.isProven()) return "exhausted";
      const now = performance.now();
      if (now >= control.deadline || control.signal?.aborted) return "limit";
      if (this.shouldHire(now)) this.hire(sliceWork);
      team.coordinate();
      const isWaiting = state === "treeDone" && !portfolio.tree!.hasWork && !portfolio.isLearning;
      if (isWaiting) await team.nextReport(BREATHING_INTERVAL);
      else if (this.hasHired || now >= nextBreath) await nextTurn();
      if (now < nextBreath) continue;
      nextBreath = performance.now() + BREATHING_INTERVAL;
      control.onProgress?.({
        nodes: this.stats.nodes,
        best: this.settings.incumbent.value,
        bound: this.bound,
      });
    }
  }

  private isTreeDone(): boolean {
    const { tree } = this.portfolio;
    if (!tree || tree.hasWork || this.team.hasWork) return false;
    return !tree.startNextPass?.(this.stats);
  }

  /** Any point of a system is as good as any other, wherever it was found. */
  private isProven(): boolean {
    return (
      this.program.objective.indices.length === 0 && this.settings.incumbent.point !== undefined
    );
  }

  private shouldHire(now: number): boolean {
    const { portfolio } = this;
    if (this.hasHired || this.settings.worker.count === 1) return false;
    if (this.control.threads === "auto" && now - this.started < THREADS_PAY_AFTER) return false;
    return portfolio.tree?.canDonate ?? true;
  }

  private hire(sliceWork: number): void {
    const { program } = this;
    const { options, tolerance, knownSolution, worker } = this.settings;
    this.hasHired = true;
    for (let index = 1; index < worker.count; index++) {
      const { long } = this.portfolio;
      const settings = { options, long, tolerance, knownSolution, worker: { ...worker, index } };
      this.team.hire(this.extras.workers!, { program, settings, gap: this.control.gap, sliceWork });
    }
  }

  /** Of the nodes that any thread left unsettled and that still matter, the one with the least bound. */
  private get abandoned(): Abandoned | undefined {
    return [this.portfolio.tree, ...this.team.reports]
      .flatMap((source) => source?.abandoned ?? [])
      .filter(({ bound }) => bound < this.settings.incumbent.cutoff)
      .sort((first, second) => first.bound - second.bound)[0];
  }

  private get bound(): number {
    const { tree, learnedBound } = this.portfolio;
    const searched = tree
      ? Math.min(tree.bound, this.team.bound, this.abandoned?.bound ?? Infinity)
      : -Infinity;
    return Math.min(this.settings.incumbent.value, Math.max(searched, learnedBound));
  }

  private get stats(): Outcome["stats"] {
    const { reports } = this.team;
    const total = addStats([this.portfolio.stats, ...reports.map(({ stats }) => stats)]);
    return { ...total, rootBound: this.portfolio.stats.rootBound, threads: 1 + reports.length };
  }

  /** Nothing lies below the cutoff, and an objective that moves in steps may not reach it. */
  private boundOfExhaustion(rootBound = -Infinity): number {
    const { cutoff } = this.settings.incumbent;
    const stepped = new ObjectiveGrid(this.program).atOrAbove(cutoff);
    return Math.max(stepped, rootBound, this.portfolio.learnedBound);
  }

  private outcome(ending: Ending): Outcome {
    const stats = { ...this.stats, size: sizeOf(this.program) };
    const { point, value } = this.settings.incumbent;
    if (ending === "unbounded") return { status: ending, bound: -Infinity, stats, diagnostics: [] };
    if (ending === "exhausted") {
      const bound = Math.min(value, this.boundOfExhaustion(stats.rootBound));
      return { status: point ? "optimal" : "infeasible", point, bound, stats, diagnostics: [] };
    }
    const reason = this.abandoned?.reason;
    const status =
      ending === "stuck" && reason?.code === NUMERICAL_TROUBLE.code ? "failed" : "limit";
    return { status, point, bound: this.bound, stats, diagnostics: reason ? [reason] : [] };
  }
}

function sizeOf({ columns, rows, disjunctions }: DisjunctiveProgram): ModelSize {
  const integers = columns.filter(({ integer }) => integer).length;
  return {
    columns: columns.length,
    rows: rows.length,
    integers,
    disjunctions: disjunctions.length,
  };
}
