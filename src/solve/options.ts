import type { BackEndName, FileFormat, FormulationName, SolverOptions } from "../milp/options.js";
import type { NativeOptions } from "../native/options.js";
import type { Comparison, Result, Values } from "./result.js";

// The first value of each list is the default.
export const SOLVE_TARGETS = ["native", "milp"] as const;
export const COMPILE_TARGETS = ["milp", "dnf", "native", "smtlib"] as const;
export const METHODS = ["branch", "convexify", "polytope"] as const;

export const DEFAULT_TOLERANCE = 1e-6;

export type SolveTarget = (typeof SOLVE_TARGETS)[number];
export type CompileTarget = (typeof COMPILE_TARGETS)[number];

/** In the model's own sense. `objective` is that of the best point so far. */
export interface SolveProgress {
  readonly nodes: number;
  readonly objective?: number;
  readonly bound?: number;
}

/** A solution that has been checked against the model. */
export type FoundPoint = Pick<Result, "objective" | "residual"> & { readonly values: Values };

/** What `solve` and `compare` share. */
export interface RunOptions extends Partial<NativeOptions> {
  readonly method?: (typeof METHODS)[number];
  /** Replaces each continuum and curve by a polytope of this fineness. */
  readonly segments?: number;
  /** In seconds, for each run. */
  readonly timeLimit?: number;
  /** By default, threads start once a solve has run long enough to pay for them. */
  readonly threads?: number;
  /** How far a constraint may be violated, relative to its terms when they are above 1. */
  readonly tolerance?: number;
  /** The optimality gap, absolute or relative; by default the tolerance. */
  readonly gap?: number;
  /** With `false`, each solver gets the model as it was written. */
  readonly presolve?: boolean;
  /** Into how many parts the formulation `psplit` divides the variables of a disjunction. */
  readonly parts?: number;
  /** Options of the MILP solver, by its own names. */
  readonly solverOptions?: SolverOptions;
  /** Aborting gives the status `limit`, with the best point and bound. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: SolveProgress) => void;
}

export interface SolveOptions extends RunOptions {
  /** Is given each point that is better than those before it, by the first objective. */
  readonly onPoint?: (point: FoundPoint) => void;
  /** By default `native`, or `milp` when an option of that target is given. */
  readonly target?: SolveTarget;
  readonly solver?: BackEndName;
  readonly formulation?: FormulationName;
  /** Adds a note for each big M, with the bounds that it came from. */
  readonly explainM?: boolean;
  /** Lists every convex piece of the solution set, or of the optimal set. */
  readonly all?: boolean;
  /** Implies `all`. */
  readonly maxSolutions?: number;
  /** Finds out why an infeasible model is so. */
  readonly explain?: boolean;
  /** The `let`s among these names are added to `values`. */
  readonly show?: readonly string[];
  /** Adds the slack and the shadow price of each labelled constraint. */
  readonly duals?: boolean;
  /** Further constraints, in the model's language. */
  readonly with?: readonly string[];
  /** An earlier result, or its `values`. One that is partial or infeasible is repaired or dropped. */
  readonly start?: object;
  /** Makes the status exact, and adds its proof to the result. */
  readonly certificate?: boolean;
  /** Lists so many best plans, any two of which differ in a declared integer variable. */
  readonly best?: number;
}

/** There is one native run, and one MILP run for each formulation with each solver. */
export interface CompareOptions extends RunOptions {
  /** Is given the comparison so far, after each run. */
  readonly onRun?: (comparison: Comparison) => void;
  readonly solvers?: readonly BackEndName[];
  readonly formulations?: readonly FormulationName[];
}

export interface CompileOptions extends Partial<NativeOptions> {
  readonly target?: CompileTarget;
  readonly formulation?: FormulationName;
  readonly parts?: number;
  readonly presolve?: boolean;
  readonly format?: FileFormat;
  readonly explainM?: boolean;
  readonly segments?: number;
}

export function solveTargetOf(options: SolveOptions): SolveTarget {
  const { target, solver, formulation, explainM, solverOptions } = options;
  return target ?? (solver || formulation || explainM || solverOptions ? "milp" : "native");
}
