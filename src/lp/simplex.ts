import type { Linear, LpRow } from "../numerics/linear.js";

export type { Linear, LpRow };

/** Minimise cost·x over the rows and the column bounds, any of which may be infinite. */
export interface LinearProgram {
  readonly cost: ArrayLike<number>;
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  readonly rows: readonly LpRow[];
}

/**
 * `optimal`, `infeasible` and `cutoff` are given only after their multipliers have been checked
 * against the original rows, and `unbounded` after its ray has. `limit` (the deadline passed or the
 * pivots ran out; call again to go on) and `trouble` prove nothing.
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

/** Each variable's place, as in ./place.ts. */
export type Basis = Int8Array;

/**
 * An LP that is changed and solved again from its last basis. Its variables are the columns and
 * then the rows' activities: row r is variable `columnCount + r`. All numbers are unscaled.
 */
export interface Simplex {
  readonly columnCount: number;
  readonly rowCount: number;
  /** Over the life of the object. */
  readonly pivots: number;
  /**
   * After `optimal`, the cost of the point, which is no proof: see `provenBound`. After `cutoff`, a
   * proven bound that is at least the cutoff. After `limit`, an estimate from below.
   */
  readonly objective: number;

  lower(variable: number): number;
  upper(variable: number): number;
  /** Those of the first `lower.length` variables. */
  readBounds(lower: Float64Array, upper: Float64Array): void;
  /** Bounds that cross make the LP infeasible. */
  setBounds(variable: number, lower: number, upper: number): void;
  setCost(cost: ArrayLike<number>): void;
  /** Returns the new row's variable. */
  addRow(row: LpRow): number;
  /**
   * Takes out the rows with these variables, when nothing is pushed. The later rows move down and
   * keep their order. The basis survives if the variables are basic.
   */
  removeRows(variables: readonly number[]): void;

  /** Remembers the bounds, rows and basis. The cost must be the same at the matching `pop`. */
  push(): void;
  /** Undoes all since the matching `push`. Call `solve` before reading values again. */
  pop(): void;
  saveBasis(): Basis;
  /** Rows that were added since are basic. Any basis will do: one that does not fit is repaired. */
  loadBasis(basis: Basis): void;

  /** `deadline` is a value of `performance.now()`; each call makes progress even if it has passed. */
  solve(cutoff?: number, deadline?: number, mostPivots?: number): LpStatus;
  /**
   * Solves again from this basis, with refinement and then in rationals, for when the tolerances of
   * `solve` matter. An LP too large for rationals gets the refined answer.
   */
  solveExactly(deadline?: number): LpStatus;
  /**
   * After `optimal`, `cutoff` or `limit`, and before any change: a lower bound on the cost, proven
   * from multipliers on the original rows under the current bounds. After `optimal` it is within
   * `PROOF_GAP` of the objective, but for a large LP that defies refinement. After `limit` it may be
   * −Infinity.
   */
  provenBound(): number;
  /**
   * After `optimal`, `cutoff` or `infeasible`, and before any change: each row's multiplier in the
   * proof, as `Certificate` takes it. A positive one uses the row's lower side, and at an optimum
   * it is the cost of raising that side. All are zero where a variable's own bounds cross.
   */
  readMultipliers(into: Float64Array): void;
  isBasic(variable: number): boolean;

  /** After `optimal` or `unbounded`: the first `into.length` variables at a feasible point. */
  readValues(into: Float64Array): void;
  /** After `unbounded`: a feasible direction along which the cost falls, laid out as the values. */
  readRay(into: Float64Array): void;
  /** After `optimal`: the change in cost per unit of a nonbasic variable; 0 for a basic one. */
  reducedCost(variable: number): number;
  /** After `optimal`. Fixed nonbasic variables may be left out. The arrays hold `columnCount`. */
  readTableauRow(variable: number, into: TableauRow): void;
  /**
   * After `optimal`: a row of the basis inverse. In Σ into[r] · (form r − its variable), which is
   * zero, this basic variable has the coefficient 1 and the other basic ones have none.
   */
  readInverseRow(variable: number, into: Float64Array): void;
}
