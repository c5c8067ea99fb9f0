import type { Tangent } from "../../convex/tangent.js";

/** A tangent of a convex curve, by its position in the program. */
export interface Support {
  readonly curve: number;
  readonly tangent: Tangent;
}

/** What a local finish ends with. */
export interface Finish {
  /** A checked solution, if one was found. */
  readonly solution?: readonly number[];
  /** The tangents that bind at the solution, or else at the last point. For a convex problem, they prove its optimum. */
  readonly supports: readonly Support[];
  /** In about microseconds. */
  readonly work: number;
}
