import type { SolverStats } from "../dnf/outcome.js";
import type { Incumbent } from "./incumbent.js";

export interface EngineSettings {
  readonly incumbent: Incumbent;
  readonly tolerance: number;
  /** The time limit of the whole solve, for steps that cannot be paused. */
  readonly deadline?: number;
  /** Which thread this is. Thread 0 starts alone, and the others may join it later. */
  readonly worker: { readonly index: number; readonly count: number };
  /**
   * The debug switch: a solution, by columns. While its objective is below the incumbent's cutoff,
   * a cut, clause or prune that excludes it throws.
   */
  readonly knownSolution?: ArrayLike<number>;
}

/**
 * `exhausted`: no point is left below the incumbent's cutoff.
 * `stuck`: the engine can do no more, but has not proven that.
 */
export type EngineState = "paused" | "exhausted" | "unbounded" | "stuck";

/** A complete search that runs in slices, so that it can be interleaved, stopped and shared. */
export interface Engine {
  /** Effort so far, counted and not timed so that one thread is deterministic: about 1 per µs. */
  readonly work: number;
  /** No point below the incumbent's cutoff has an objective below this. */
  readonly bound: number;
  readonly stats: SolverStats;

  /**
   * Searches until `work` reaches `untilWork` or the deadline passes. Pausing does not change the
   * course of the search. The incumbent may improve between calls.
   */
  run(untilWork: number, deadline: number): EngineState;

  /** What this engine has learned since the last call that holds on every thread. */
  exportLessons?(): Float64Array;
  /** Takes what the same kind of engine exported on another thread. */
  importLessons?(lessons: Float64Array): void;
}
