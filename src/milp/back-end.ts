import type { Control } from "../dnf/outcome.js";
import { LEAST_SOLVER_TOLERANCE, USUAL_SOLVER_TOLERANCE } from "../numerics/milp-tolerances.js";
import type { Milp } from "./milp.js";
import type { SolverOptions } from "./options.js";

/**
 * A MILP solver. Nothing that it answers is reported before it has been checked. What it supports
 * is declared in options.ts, where it can be looked up before the solver is loaded.
 */
export interface BackEnd {
  /** As its makers write it, for messages. */
  readonly title: string;
  /** Of an installed program, if it tells it. */
  readonly version?: string;
  /** Set when its `optimal` and `infeasible` count only once this other solver agrees. */
  readonly confirmedBy?: BackEnd;
  /** Minimises. Settles soon after the deadline or an abort, whatever the solver is doing. */
  solve(milp: Milp, settings: BackEndSettings): Promise<BackEndAnswer>;
}

export interface BackEndSettings extends Pick<
  Control,
  "deadline" | "tolerance" | "gap" | "signal" | "onProgress" | "onPoint"
> {
  /** In the units of the MILP's objective, which may have been scaled. `gap` is the relative one. */
  readonly absoluteGap: number;
  /** Asks for the tightest tolerances and the fewest reductions, at any cost in time. */
  readonly careful: boolean;
  readonly threads: number;
  /** Has every integer column. A real one is NaN where the solver is to find its value. */
  readonly start?: Float64Array;
  readonly options: SolverOptions;
}

export interface BackEndAnswer {
  /**
   * `no-optimum` is unbounded or infeasible, which solvers do not reliably tell apart. An `undecided`
   * solver ran to its end, but the numbers were too much for it.
   */
  readonly status: "optimal" | "infeasible" | "no-optimum" | "undecided" | "limit" | "failed";
  readonly point?: ArrayLike<number>;
  /** With the objective's constant; −Infinity when there is none. */
  readonly bound: number;
  readonly nodes: number;
  readonly startupSeconds?: number;
  /** After `failed`: what the solver said. */
  readonly complaint?: string;
  /** After `failed`: the complaint is about one of the user's options. */
  readonly refusesOption?: boolean;
}

export function withoutResult(status: BackEndAnswer["status"], complaint?: string): BackEndAnswer {
  return { status, bound: -Infinity, nodes: 0, complaint };
}

export function optionRefused(complaint: string): BackEndAnswer {
  return { ...withoutResult("failed", complaint), refusesOption: true };
}

/** For integrality, rows and reduced costs. They are never looser than those that solvers have. */
export function tolerancesOf({
  tolerance,
  careful,
}: Pick<BackEndSettings, "tolerance" | "careful">): {
  integer: number;
  primal: number;
  dual: number;
} {
  const integer = careful ? LEAST_SOLVER_TOLERANCE : Math.max(tolerance, LEAST_SOLVER_TOLERANCE);
  const primal = Math.min(integer, USUAL_SOLVER_TOLERANCE);
  return { integer, primal, dual: primal };
}
