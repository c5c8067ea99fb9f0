import type { SolverStats } from "../../dnf/outcome.js";
import type { Engine } from "../engine.js";
import type { Change } from "../part.js";
import type { Abandoned } from "./tally.js";

/** A subproblem should take about this much work, against which passing it on costs little. */
export const DONATED_WORK = 50_000;

/** An open node in a form that another thread can take over. */
export interface Subproblem {
  readonly changes: Change[];
  readonly bound: number;
  readonly depth: number;
  /** From a search on faces: the slacks that the changes make zero, and the ceiling of its pass. */
  readonly faces?: readonly number[];
  readonly ceiling?: number;
}

/** An engine whose open nodes threads can share out. It has none until it is given some. */
export interface Tree extends Engine {
  /** `isAtNodeLimit` holds once it has taken this many. Until then nothing is donated. */
  nodeLimit: number;
  readonly isAtNodeLimit: boolean;
  readonly hasWork: boolean;
  /** Set while the nodes that were left unsettled might hold a better point. */
  readonly abandoned: Abandoned | undefined;
  readonly canDonate: boolean;

  plantRoot(): void;
  donate(): Subproblem | undefined;
  adopt(subproblem: Subproblem): void;
  /**
   * For a tree that is searched in passes, once no thread has work left. Returns false if the last
   * pass was the whole search.
   */
  startNextPass?(total: SolverStats): boolean;
}
