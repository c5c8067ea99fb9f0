import type { Curve } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";

/** A curve that a relaxation's point misses. */
export interface Miss {
  readonly curve: Curve;
  /** t − f(z) */
  readonly excess: number;
  /** The size of that, relative to f when it is above 1. */
  readonly size: number;
  /** Set where the curve stands for a composite: the tangent that cuts the point off. */
  readonly cut?: LpRow;
}
