import type { Control } from "../dnf/outcome.js";
import type { Milp } from "./milp.js";

/** A MILP solver. Nothing that it answers is reported before it has been checked. */
export interface BackEnd {
  /** As its makers write it, for messages. */
  readonly title: string;
  /** Set when its `optimal` and `infeasible` count only once this other solver agrees. */
  readonly confirmedBy?: BackEnd;
  /** Minimises. Settles soon after the deadline or an abort, whatever the solver is doing. */
  solve(milp: Milp, settings: BackEndSettings): Promise<BackEndAnswer>;
}

export interface BackEndSettings extends Omit<Control, "threads"> {
  /** Asks for the tightest tolerances and the fewest reductions, at any cost in time. */
  readonly careful: boolean;
}

export interface BackEndAnswer {
  /** `no-optimum` is unbounded or infeasible, which solvers do not reliably tell apart. */
  readonly status: "optimal" | "infeasible" | "no-optimum" | "limit" | "failed";
  readonly point?: ArrayLike<number>;
  /** With the objective's constant; −Infinity when there is none. */
  readonly bound: number;
  readonly nodes: number;
  readonly startupSeconds?: number;
  /** After `failed`: what the solver said. */
  readonly complaint?: string;
}

export function withoutResult(status: BackEndAnswer["status"], complaint?: string): BackEndAnswer {
  return { status, bound: -Infinity, nodes: 0, complaint };
}
