// The public shape of an answer. It is plain JSON: a number that is not finite is left out.

export type Status =
  /** The objective is within the gap of the proven bound. */
  | "optimal"
  /** A model without an objective is solved. */
  | "feasible"
  | "infeasible"
  | "unbounded"
  /** Stopped early; the best point is given if there is one. */
  | "limit"
  /** Numerical trouble, or a solver's answer did not check. */
  | "failed"
  /** Bad model or data. */
  | "error";

/** A dimension that is a count or a range is an array, and any other an object by key. */
export type Value = number | readonly Value[] | { readonly [key: string]: Value };

/** Each declared variable by name. */
export type Values = Readonly<Record<string, Value>>;

export interface Result {
  readonly status: Status;
  /** The value at the point. */
  readonly objective?: number;
  /** No solution has a better objective than this. */
  readonly bound?: number;
  readonly values?: Values;
  /** The largest violation of the source model at the point. */
  readonly residual?: number;
  /** With `all`: one entry for each convex piece of the solution set. */
  readonly solutions?: readonly Solution[];
  /** With `explain`: constraints and bounds that cannot all hold, though any fewer can. */
  readonly conflict?: readonly ConflictEntry[];
  /** Present when continua were replaced by polytopes. */
  readonly approximation?: Approximation;
  readonly stats: Stats;
  readonly diagnostics: readonly ReportedDiagnostic[];
}

export interface Solution {
  readonly values: Values;
  readonly isolated: boolean;
  /** For a piece that is not a point: the constraints that describe it. */
  readonly inequalities?: readonly string[];
}

export interface ConflictEntry {
  readonly file: string;
  readonly line: number;
  readonly label: string | null;
  /** The values of the enclosing `forall` indices. */
  readonly indices: Readonly<Record<string, number | string | readonly (number | string)[]>>;
  /** When the entry is a declared bound: which one, as in `x[2] <= 5`. */
  readonly bound?: string;
}

export interface Approximation {
  readonly segments: number;
  /** How far a replaced function can be from the true one. */
  readonly deviation?: number;
  /** The true optimum is within this of `objective`: it lies between that and `bound`. */
  readonly error?: number;
}

export interface Stats {
  readonly nodes: number;
  /** From the loaded model to the checked answer, without a back end's start-up. */
  readonly seconds: number;
  /** The bound of the first relaxation. */
  readonly rootBound?: number;
  /** The size of the model as the solver saw it. */
  readonly size?: {
    readonly columns: number;
    readonly rows: number;
    readonly integers: number;
    readonly disjunctions: number;
  };
  readonly pivots?: number;
  readonly indexSplits?: number;
  readonly spaceSplits?: number;
  readonly cuts?: number;
  readonly conflicts?: number;
  readonly threads?: number;
  /** Pruned nodes, by the name of the rule. */
  readonly prunes?: Readonly<Record<string, number>>;
}

export interface ReportedDiagnostic {
  readonly severity: "error" | "warning" | "note";
  readonly code: string;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly hint?: string;
}

export interface Comparison {
  /** False when one run's answer contradicts another's. */
  readonly agree: boolean;
  readonly runs: readonly (Result & { readonly method: string })[];
  /** One sentence for each contradiction. */
  readonly disagreements: readonly string[];
}
