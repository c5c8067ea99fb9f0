/** Σ coefficients[k] · x[indices[k]], with each column at most once. */
export interface Linear {
  readonly indices: readonly number[];
  readonly coefficients: readonly number[];
}

export interface LpRow extends Linear {
  readonly lower: number;
  readonly upper: number;
}

/** Minimise cost·x over the rows and the column bounds, any of which may be infinite. */
export interface LinearProgram {
  readonly cost: ArrayLike<number>;
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  readonly rows: readonly LpRow[];
}

/**
 * `infeasible` and `cutoff` are given only after their certificate has been checked against the
 * original rows. `limit` (the deadline passed; call again to go on) and `trouble` prove nothing.
 */
export type LpStatus = "optimal" | "infeasible" | "unbounded" | "cutoff" | "limit" | "trouble";

/**
 * A variable written in the nonbasic variables at the current vertex:
 * variable = its value + Σ slopes[k] · (nonbasic[k] − its value), for k < count.
 */
export interface TableauRow {
  count: number;
  readonly nonbasic: Int32Array;
  readonly slopes: Float64Array;
}

/**
 * An LP that is changed and solved again from its last basis. Its variables are the columns and
 * then the rows' activities: row r is variable `columnCount + r`. All numbers are unscaled.
 */
export interface Simplex {
  readonly columnCount: number;
  readonly rowCount: number;
  /** Over the life of the object. */
  readonly pivots: number;
  /** After `optimal`, the minimum; after `cutoff`, a lower bound that is at least the cutoff. */
  readonly objective: number;

  lower(variable: number): number;
  upper(variable: number): number;
  /** Bounds that cross make the LP infeasible. */
  setBounds(variable: number, lower: number, upper: number): void;
  setCost(cost: ArrayLike<number>): void;
  /** Returns the new row's variable. */
  addRow(row: LpRow): number;

  /** Remembers the bounds, rows and basis. The cost must be the same at the matching `pop`. */
  push(): void;
  /** Undoes all since the matching `push`. Call `solve` before reading values again. */
  pop(): void;

  /** `deadline` is a value of `performance.now()`; each call makes progress even if it has passed. */
  solve(cutoff?: number, deadline?: number): LpStatus;

  /** After `optimal` or `unbounded`: the first `into.length` variables at a feasible point. */
  readValues(into: Float64Array): void;
  /** After `unbounded`: a feasible direction along which the cost falls, laid out as the values. */
  readRay(into: Float64Array): void;
  /** After `optimal`: the change in cost per unit of a nonbasic variable; 0 for a basic one. */
  reducedCost(variable: number): number;
  /** After `optimal`. Fixed nonbasic variables may be left out. The arrays hold `columnCount`. */
  readTableauRow(variable: number, into: TableauRow): void;
}
