// The first thread searches too, and is the hub: workers talk only to it.
import type { SolverStats } from "../../dnf/outcome.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import type { Subproblem } from "../core/node.js";
import type { SearchSettings } from "../core/settings.js";
import type { Abandoned } from "../core/statistics.js";

export interface Assignment {
  readonly program: DisjunctiveProgram;
  readonly settings: Pick<
    SearchSettings,
    "options" | "tolerance" | "worker" | "shortSearch" | "diveShare"
  >;
  readonly knownSolution?: ArrayLike<number>;
  readonly gap: number;
  /** Where the hub has a cutoff but no point to send. */
  readonly cutoff: number;
  /** How much work a thread does between two looks at its messages. */
  readonly sliceWork: number;
}

/** What either side may pass on. */
export interface News {
  readonly point?: Float64Array;
  readonly clauses?: Float64Array;
  readonly subproblem?: Subproblem;
}

export interface Order extends News {
  /** The hub has run out of nodes. */
  readonly wantsSubproblem?: boolean;
}

export interface Report extends News {
  /** How many of the subproblems that it was sent the worker has finished, in their order. */
  readonly finished: number;
  readonly abandoned?: Abandoned;
  readonly stats: SolverStats;
  /** Set when the worker has settled the whole program. */
  readonly verdict?: "exhausted" | "unbounded";
}

/** Threads, as the platform provides them. */
export interface WorkerHost {
  /** How many threads the machine can run at once. */
  readonly cores: number;
  /** Starts `serve` on a new thread. */
  spawn(
    assignment: Assignment,
    onReport: (report: Report) => void,
    onFailure: (failure: unknown) => void,
  ): WorkerHandle;
}

export interface WorkerHandle {
  send(order: Order): void;
  stop(): void;
}

/** Lets messages, signals and timers through. A browser has no `setImmediate`. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}
