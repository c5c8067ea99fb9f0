import type { Control, ModelSize, Outcome, ProgramSolver, SolverStats } from "../dnf/outcome.js";
import { isOver } from "../dnf/pace.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { addStats } from "../dnf/stats.js";
import { valueAt } from "../model/affine.js";
import { componentsOf, type Component } from "./components.js";

/** All components but the last share this much of the gap. */
const EARLY_GAP = 0.01;
/** In milliseconds: after a limit, what the remaining components get to find any point at all. */
const GRACE = 200;
/** However many are waiting, a component may take this part of the time that is left. */
const MOST_SHARES = 3;
/** Threads take longer to start than a component with fewer columns takes to solve. */
const LEAST_COLUMNS_FOR_THREADS = 30;

export async function solveByComponents(
  program: DisjunctiveProgram,
  solve: ProgramSolver,
  control: Control,
): Promise<Outcome> {
  const components = componentsOf(program);
  if (components.length === 0) return solve(program, control);
  const outcome = await new ComponentSolve(program, components, solve, control).run();
  if (outcome.status !== "optimal") return outcome;
  // Values that cancel leave a total that is too small for the sum of their gaps.
  const value = valueAt(program.objective, outcome.point!);
  const isClosed =
    value - outcome.bound <= (control.gap + control.tolerance / 2) * Math.max(1, Math.abs(value));
  return isClosed ? outcome : solve(program, { ...control, start: outcome.point });
}

class ComponentSolve {
  private readonly outcomes: Outcome[] = [];
  private readonly work: SolverStats[] = [];
  /** Over the components that have an outcome, with the constant. */
  private total: number;
  private nodes = 0;
  private graceEnds?: number;

  constructor(
    private readonly program: DisjunctiveProgram,
    private readonly components: readonly Component[],
    private readonly solve: ProgramSolver,
    private readonly control: Control,
  ) {
    this.total = program.objective.constant;
  }

  /** Each gets its share of the time that is left. Those that run out of it get a second turn. */
  async run(): Promise<Outcome> {
    let waiting = [...this.components.keys()];
    for (let turn = 0; turn < 2 && (turn === 0 || !isOver(this.control)); turn++) {
      for (const [n, k] of waiting.entries()) {
        const { status, diagnostics } = await this.solveOne(k, waiting.length - n);
        if (status === "infeasible")
          return { status, bound: Infinity, stats: this.stats, diagnostics };
        if (performance.now() > (this.graceEnds ?? Infinity)) return this.combined();
      }
      waiting = waiting.filter(
        (k) => this.control.deadline < Infinity && this.outcomes[k].status === "limit",
      );
    }
    return this.combined();
  }

  private async solveOne(k: number, remaining: number): Promise<Outcome> {
    const { control, components } = this;
    const { program, columns } = components[k];
    const former = this.outcomes[k] as Outcome | undefined;
    const valueOf = (outcome?: Outcome): number =>
      outcome?.point ? valueAt(program.objective, outcome.point) : 0;
    const now = performance.now();
    if (isOver(control)) this.graceEnds ??= now + GRACE;
    // The last carries the others' values, so that its gap and its progress are those of the whole.
    const isLast =
      k === components.length - 1 &&
      this.outcomes.slice(0, k).every(({ status }) => status === "optimal");
    const constant = isLast ? this.total - valueOf(former) : 0;
    const gap = control.gap * (isLast ? 1 - EARLY_GAP : EARLY_GAP / components.length);
    const outcome = await this.solve(
      { ...program, objective: { ...program.objective, constant } },
      {
        ...control,
        ...(this.graceEnds
          ? { deadline: this.graceEnds, signal: undefined, gap: 1 }
          : { deadline: now + (control.deadline - now) / Math.min(remaining, MOST_SHARES), gap }),
        threads:
          columns.length < LEAST_COLUMNS_FOR_THREADS && control.threads !== "auto"
            ? 1
            : control.threads,
        start: former?.point ?? (control.start && columns.map((j) => control.start![j])),
        onPoint:
          isLast && control.onPoint
            ? (point) => control.onPoint!(this.wholePoint(point))
            : undefined,
        onProgress: (progress) =>
          control.onProgress?.({
            ...(isLast ? progress : { best: Infinity, bound: -Infinity }),
            nodes: this.nodes + progress.nodes,
          }),
      },
    );
    const { stats } = outcome;
    this.work.push(stats);
    this.nodes += stats.nodes;
    this.outcomes[k] = {
      ...outcome,
      status: this.graceEnds && outcome.status === "optimal" ? "limit" : outcome.status,
      point: outcome.point ?? former?.point,
      bound: Math.max(outcome.bound - constant, former?.bound ?? -Infinity),
      stats: { ...stats, rootBound: (stats.rootBound ?? -Infinity) - constant },
    };
    this.total += valueOf(this.outcomes[k]) - valueOf(former);
    return outcome;
  }

  private sum(valueOf: (outcome: Outcome) => number): number {
    if (this.outcomes.length < this.components.length) return -Infinity;
    return this.outcomes.reduce(
      (sum, outcome) => sum + valueOf(outcome),
      this.program.objective.constant,
    );
  }

  private get stats(): SolverStats {
    const { work } = this;
    const sizeOf = (key: keyof ModelSize): number =>
      this.outcomes.reduce((sum, { stats }) => sum + (stats.size?.[key] ?? 0), 0);
    return {
      ...addStats(work),
      rootBound: this.sum(({ stats }) => stats.rootBound!),
      threads: work.reduce((most, { threads = 1 }) => Math.max(most, threads), 1),
      size: {
        columns: sizeOf("columns"),
        rows: sizeOf("rows"),
        integers: sizeOf("integers"),
        disjunctions: sizeOf("disjunctions"),
      },
    };
  }

  private combined(): Outcome {
    const { outcomes, components, stats } = this;
    const diagnostics =
      outcomes.find((outcome) => outcome.diagnostics.length > 0)?.diagnostics ?? [];
    const has = (status: Outcome["status"]): boolean =>
      outcomes.some((outcome) => outcome.status === status);
    const isFeasible =
      outcomes.length === components.length &&
      outcomes.every(({ point, status }) => point || status === "unbounded");
    if (isFeasible && has("unbounded"))
      return { status: "unbounded", bound: -Infinity, stats, diagnostics };
    const status = has("failed") ? "failed" : has("limit") || !isFeasible ? "limit" : "optimal";
    const bound = this.sum((outcome) => outcome.bound);
    if (!isFeasible) return { status, bound, stats, diagnostics };
    return { status, point: this.wholePoint(outcomes.at(-1)!.point!), bound, stats, diagnostics };
  }

  private wholePoint(ofLast: ArrayLike<number>): Float64Array {
    const { components, outcomes } = this;
    const point = new Float64Array(this.program.columns.length);
    components.forEach(({ columns }, k) => {
      const part = k === components.length - 1 ? ofLast : outcomes[k].point!;
      columns.forEach((j, n) => (point[j] = part[n]));
    });
    return point;
  }
}
