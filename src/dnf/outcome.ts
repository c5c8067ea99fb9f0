import type { Diagnostic } from "../syntax/diagnostic.js";
import type { DisjunctiveProgram } from "./program.js";

export type ProgramSolver = (program: DisjunctiveProgram, control: Control) => Promise<Outcome>;

/** What every solver of a `DisjunctiveProgram` is given, so that comparisons are fair. */
export interface Control {
  /** A value of `performance.now()`, or Infinity. */
  readonly deadline: number;
  /** The distance by which a point may miss a row: see numerics/row-test.ts. */
  readonly tolerance: number;
  /** Optimality gap, absolute or relative. */
  readonly gap: number;
  readonly threads: number | "auto";
  /** A feasible point, with one value for each column, that a solver may take as its incumbent. */
  readonly start?: ArrayLike<number>;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Is given each new incumbent, with one value for each column. It is valid during the call. */
  readonly onPoint?: (point: ArrayLike<number>) => void;
}

/** For a solve on the side, whose points and bounds are not those that the caller asked about. */
export const UNWATCHED = { onProgress: undefined, onPoint: undefined };

/** Objective values here are those of the program: minimised, with the constant. */
export interface Progress {
  readonly nodes: number;
  readonly best: number;
  readonly bound: number;
}

/** A solver's answer, before it is checked against the source model. */
export interface Outcome {
  /** A solved system is `optimal` here, since its objective is zero. */
  readonly status: "optimal" | "infeasible" | "unbounded" | "limit" | "failed";
  /** The best point, with one value for each column. */
  readonly point?: ArrayLike<number>;
  /** A proven lower bound on the program's objective; −Infinity when there is none. */
  readonly bound: number;
  readonly stats: SolverStats;
  readonly diagnostics: readonly Diagnostic[];
}

export interface SolverStats {
  readonly nodes: number;
  /** The bound of the first relaxation, on the program's objective. */
  readonly rootBound?: number;
  /** The size of the model as this solver saw it. */
  readonly size?: ModelSize;
  /** Time spent loading a back end, which is not solving. */
  readonly startupSeconds?: number;
  readonly pivots?: number;
  readonly indexSplits?: number;
  readonly spaceSplits?: number;
  readonly cuts?: number;
  readonly conflicts?: number;
  readonly threads?: number;
  /** Pruned nodes, by the name of the rule. */
  readonly prunes?: Readonly<Record<string, number>>;
}

export interface ModelSize {
  readonly columns: number;
  readonly rows: number;
  readonly integers: number;
  readonly disjunctions: number;
}

/** A node with at least this bound cannot improve on `best` by more than the gap. */
export function cutoffFor(best: number, gap: number): number {
  return best === Infinity ? best : best - gap * Math.max(1, Math.abs(best));
}
