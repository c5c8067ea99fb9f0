import type { Diagnostic } from "../../syntax/diagnostic.js";

/** What one tree search has done so far. */
export class Tally {
  nodes = 0;
  cuts = 0;
  rootBound: number | undefined;
  /** Effort other than pivots. */
  work = 0;
  readonly splits = { index: 0, space: 0, integer: 0 };
  readonly prunes: Record<string, number> = {};
  /** The least bound of the nodes that were left unsettled, and why that one was. */
  abandoned: { readonly bound: number; readonly reason: Diagnostic } | undefined;
  isUnbounded = false;
}
