import type { CurveShape } from "../convex/function.js";
import type { Affine, Linear } from "../model/affine.js";
import type { Origin } from "../model/model.js";

/** Balas's regular form: shared constraints and a conjunction of disjunctions, each in DNF. */
export interface DisjunctiveProgram {
  /** The model's variables in order, then the columns that lowering added. */
  readonly columns: readonly Column[];
  readonly variableCount: number;
  readonly rows: readonly Row[];
  readonly disjunctions: readonly Disjunction[];
  readonly curves: readonly Curve[];
  /** Always minimised: that of a `maximize` model is negated, and that of a system is zero. */
  readonly objective: Affine;
  readonly sense: "minimize" | "maximize" | "satisfy";
}

export interface Column {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly integer: boolean;
  readonly origin: Origin;
  /** Set where presolve tightened the bound: the constraint that did so last. */
  readonly lowerFrom?: Origin;
  readonly upperFrom?: Origin;
  /**
   * Set when the column stands for the largest of these forms. The rows may hold it on one side
   * only, or only in some disjuncts, but every solution of the model has an image in which the two
   * are equal.
   */
  readonly maximumOf?: readonly Affine[];
}

/** lower <= Σ coefficient · column <= upper; either side may be infinite. */
export interface Row extends Linear {
  readonly lower: number;
  readonly upper: number;
  readonly origin: Origin;
}

/** Rows that hold together. */
export type Disjunct = readonly Row[];

/**
 * At least one disjunct holds; with none, the program is infeasible. A max-equation is its convex
 * half among the shared rows and a disjunction of their faces: see `FormTable`.
 */
export interface Disjunction {
  readonly disjuncts: readonly Disjunct[];
  readonly origin: Origin;
}

/** Ties a column t to a function f of other columns. Disjuncts themselves stay linear. */
export interface Curve {
  readonly column: number;
  readonly shape: CurveShape;
  readonly arguments: readonly Affine[];
  /** t >= f: for a convex f, the half that tangents enforce. */
  readonly epigraph: boolean;
  /** t <= f: for a convex f, the half that needs branching. */
  readonly hypograph: boolean;
  readonly origin: Origin;
}
