import type { FormBound } from "../dnf/forms.js";
import type { Control, ModelSize, Outcome } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { addStats } from "../dnf/stats.js";
import { DebugSolution } from "./core/debug-solution.js";
import { Literals } from "./core/literals.js";
import { NUMERICAL_TROUBLE } from "./core/node-solver.js";
import { ObjectiveGrid } from "./core/objective-grid.js";
import { pointCheckFor } from "./core/point-check.js";
import { Search } from "./core/search.js";
import type { Overrides, SearchSettings } from "./core/settings.js";
import type { Abandoned } from "./core/statistics.js";
import { Incumbent } from "./incumbent.js";
import type { NativeOptions } from "./options.js";
import { restart } from "./restart.js";
import { nextTurn, type WorkerHost } from "./threads/messages.js";
import { WorkerPool } from "./threads/pool.js";

/** With `onNode` or `lastPlugin` the search stays on one thread. */
export interface NativeExtras extends Overrides, Pick<SearchSettings, "onNode" | "lastPlugin"> {
  /** Without it the search stays on one thread. */
  readonly workers?: WorkerHost;
  /** Stands in for the usual one, as when every solution is to be listed. */
  readonly incumbent?: Incumbent;
  /** Lets the search start again on a presolved program, once it has fixed many integers. */
  readonly restarts?: boolean;
  /** How much work a thread does between two looks at the others' messages. */
  readonly sliceWork?: number;
  /** The debug solution, by columns: a deduction that excludes it while it is wanted throws. */
  readonly knownSolution?: ArrayLike<number>;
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

/** Runs the first thread's search in slices, and between them minds the limits and the other threads. */
class NativeSolve {
  private readonly started = performance.now();
  private readonly settings: SearchSettings;
  private readonly search: Search;
  private readonly pool: WorkerPool;
  private hasWorkers = false;

  constructor(
    private readonly program: DisjunctiveProgram,
    options: NativeOptions,
    private readonly control: Control,
    private readonly extras: NativeExtras,
  ) {
    const { tolerance, gap, threads, deadline, start, onPoint } = control;
    const { workers, knownSolution, onNode, lastPlugin } = extras;
    const wanted =
      threads === "auto" ? Math.min(workers?.cores ?? 1, MOST_AUTOMATIC_THREADS) : threads;
    const worker = { index: 0, count: workers && !onNode && !lastPlugin ? wanted : 1 };
    const incumbent = extras.incumbent ?? new Incumbent(program, gap, onPoint);
    const tracer = knownSolution && new DebugSolution(program, knownSolution, incumbent);
    const first = start && pointCheckFor(program, tolerance)(start);
    if (first) incumbent.offer(first);
    this.settings = { ...extras, options, incumbent, tolerance, deadline, tracer, worker };
    this.search = new Search(program, this.settings);
    this.pool = new WorkerPool(this.search, incumbent);
  }

  async run(): Promise<Outcome> {
    const ending = await this.searchToEnd().finally(() => this.pool.stop());
    if (!Array.isArray(ending)) return this.outcome(ending);
    const { program, settings, control, extras } = this;
    const { knownSolution } = extras;
    return restart(
      { program, settings, control, outcome: this.outcome("limit"), ranges: ending, knownSolution },
      (part, later, own) => solveNative(part, settings.options, later, { ...extras, ...own }),
    );
  }

  /** Gives ranges of the integers if the search is to start again within them. */
  private async searchToEnd(): Promise<Ending | FormBound[]> {
    const { search, pool, control } = this;
    const { sliceWork = SLICE_WORK } = this.extras;
    let nextBreath = performance.now() + BREATHING_INTERVAL;
    while (!this.isProven()) {
      const state = search.run(sliceWork, Math.min(control.deadline, nextBreath));
      if (state === "exhausted" || state === "unbounded") return state;
      if (pool.verdict) return pool.verdict;
      const isTreeDone = search.isTreeDone && !pool.hasWork && !search.startNextPass(this.stats);
      if (isTreeDone && !this.abandoned) return "exhausted";
      if (isTreeDone && !search.isLearning) return "stuck";
      if (this.isProven()) break;
      const now = performance.now();
      if (now >= control.deadline || control.signal?.aborted) return "limit";
      const ranges = this.extras.restarts && search.rangesForRestart();
      if (ranges) return ranges;
      if (this.needsWorkers(now)) this.startWorkers(sliceWork);
      pool.coordinate();
      if (search.isTreeDone && !search.isLearning) await pool.nextReport(BREATHING_INTERVAL);
      else if (this.hasWorkers || now >= nextBreath) await nextTurn();
      if (now < nextBreath) continue;
      nextBreath = performance.now() + BREATHING_INTERVAL;
      const best = this.settings.incumbent.value;
      control.onProgress?.({ nodes: this.stats.nodes, best, bound: this.bound });
    }
    return "exhausted";
  }

  /** Any point of a system is as good as any other, wherever it was found. */
  private isProven(): boolean {
    return (
      this.program.objective.indices.length === 0 && this.settings.incumbent.point !== undefined
    );
  }

  private needsWorkers(now: number): boolean {
    if (this.hasWorkers || this.settings.worker.count === 1) return false;
    if (this.control.threads === "auto" && now - this.started < THREADS_PAY_AFTER) return false;
    return this.search.wantsCompany;
  }

  private startWorkers(sliceWork: number): void {
    const { program, control } = this;
    const { workers, knownSolution, shortSearch, diveShare } = this.extras;
    const { options, tolerance, worker, incumbent } = this.settings;
    const { gap } = control;
    const cutoff = incumbent.point ? Infinity : incumbent.cutoff;
    this.hasWorkers = true;
    for (let index = 1; index < worker.count; index++) {
      const settings = { options, tolerance, shortSearch, diveShare, worker: { ...worker, index } };
      this.pool.start(workers!, { program, settings, knownSolution, gap, cutoff, sliceWork });
    }
  }

  /** Of the nodes that any thread left unsettled and that still matter, the one with the least bound. */
  private get abandoned(): Abandoned | undefined {
    return [this.search, ...this.pool.reports]
      .flatMap(({ abandoned }) => abandoned ?? [])
      .filter(({ bound }) => bound < this.settings.incumbent.cutoff)
      .sort((first, second) => first.bound - second.bound)[0];
  }

  /** Every bound is on the points below the cutoff, and says nothing of those above it. */
  private get bound(): number {
    const { treeBound, learnedBound } = this.search;
    const searched = Math.min(treeBound, this.pool.bound, this.abandoned?.bound ?? Infinity);
    return Math.min(this.settings.incumbent.cutoff, Math.max(searched, learnedBound));
  }

  private get stats(): Outcome["stats"] {
    const { reports } = this.pool;
    const own = this.search.stats;
    const total = addStats([own, ...reports.map(({ stats }) => stats)]);
    return { ...total, rootBound: own.rootBound, threads: 1 + reports.length };
  }

  /** Nothing lies below the cutoff, and an objective that moves in steps may not reach it. */
  private boundOfExhaustion({ rootBound = -Infinity, prunes = {} }: Outcome["stats"]): number {
    const { cutoff } = this.settings.incumbent;
    const stepped = new ObjectiveGrid(this.program).atOrAbove(cutoff);
    const hasUsedLp = Object.keys(prunes).length > 0;
    return Math.max(stepped, rootBound, hasUsedLp ? -Infinity : this.search.steppedBound);
  }

  private outcome(ending: Ending): Outcome {
    const stats = { ...this.stats, size: sizeOf(this.program) };
    const { incumbent, tracer } = this.settings;
    const { point, value } = incumbent;
    if (ending === "unbounded") return { status: ending, bound: -Infinity, stats, diagnostics: [] };
    if (ending === "exhausted") {
      tracer?.refuted?.(new Literals(), "the end of the search");
      const bound = this.isProven() ? value : Math.min(value, this.boundOfExhaustion(stats));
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
