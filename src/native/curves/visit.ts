import type { Curve } from "../../dnf/program.js";

/** Where only tangents are being added, the finish runs at this round and at its powers. */
export const FINISH_ROUND = 5;

/** What has been done at the focus node. */
export class Visit {
  capRounds = 0;
  /** The bound before the last round of caps. */
  boundBeforeCaps = -Infinity;
  /** The same for a round of any cuts. */
  boundBeforeRound = -Infinity;
  tangentRounds = 0;
  shrinkings = 0;
  nextFinish = FINISH_ROUND;
  hasAskedFinish = false;
  /** The point that the last tangents were to cut off. */
  lastCut = NaN;
  lastCapped = NaN;
  readonly triedRoots = new Set<Curve>();
}
