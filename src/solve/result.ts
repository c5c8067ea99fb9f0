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

/**
 * A dimension that is a count or a range is an array, and any other an object by key. Only a `let`
 * can be a condition or a text.
 */
export type Value =
  number | boolean | string | readonly Value[] | { readonly [key: string]: Value };

/** Each declared variable, and each `let` that is shown, by name. */
export type Values = Readonly<Record<string, Value>>;

/** `V` is the type that the caller gives to `values`. */
export interface Result<V = Values, Listed = Solution<V>> {
  readonly status: Status;
  /** The value at the point. */
  readonly objective?: number;
  /** With objectives in order: the value of each. */
  readonly objectives?: readonly number[];
  /** No solution has a better objective than this. */
  readonly bound?: number;
  readonly values?: V;
  /** The largest violation of the source model at the point. */
  readonly residual?: number;
  /** With `duals`: each label, nested by its `forall` keys. */
  readonly constraints?: { readonly [label: string]: Prices };
  /** With `all`, each convex piece of the solution set. With `best`, the plans from the best on. */
  readonly solutions?: readonly Listed[];
  /** With `explain`: constraints and bounds that cannot all hold, though any fewer can. */
  readonly conflict?: readonly ConflictEntry[];
  /** Present when continua were replaced by polytopes. */
  readonly approximation?: Approximation;
  /** With the option `certificate`: its text. */
  readonly certificate?: string;
  readonly stats: Stats;
  readonly diagnostics: readonly ReportedDiagnostic[];
}

export interface Price {
  /** How far the right-hand side is from binding. Left out if the choices switch the row off. */
  readonly slack?: number;
  /** The change of the optimum for each unit added to the right-hand side. */
  readonly dual?: number;
}

/** A `Price`, under one level for each `forall` key. */
export type Prices = Price & { readonly [key: string]: Prices };

export interface Plan<V = Values> {
  readonly objective?: number;
  readonly objectives?: readonly number[];
  readonly values: V;
}

export interface Solution<V = Values> {
  readonly values: V;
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

export interface Violation extends ConflictEntry {
  /** The least tolerance at which it would pass. */
  readonly amount?: number;
}

/** Whether a given point satisfies a model. */
export interface Verdict {
  readonly satisfied: boolean;
  readonly objective?: number;
  /** The largest violation. */
  readonly residual?: number;
  readonly violations: readonly Violation[];
  readonly diagnostics: readonly ReportedDiagnostic[];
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
  /** With a certificate: the search that proved the answer. The counts above are of the one before it. */
  readonly proof?: ProofStats;
}

export interface ProofStats {
  readonly nodes: number;
  readonly cuts: number;
  readonly conflicts: number;
  /** The LPs that were solved to fill in what the search's own multipliers did not prove. */
  readonly lps: number;
  /** The length of the certificate. */
  readonly bytes: number;
  /** What took part in it. */
  readonly techniques: readonly string[];
  /** What the search would have used on this model, but cannot justify. */
  readonly leftOut: readonly string[];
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
