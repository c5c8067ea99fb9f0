import type { Encoding } from "../encoding/encode.js";
import type { Literals } from "./literals.js";
import type { Trail } from "./trail.js";

/** A constraint that is looked at as a whole, once clauses and differences have nothing to add. */
export interface Propagator {
  /** The views whose rise may let it deduce more. */
  readonly triggers: readonly number[];
  readonly guide?: Guide;
  /** False, with the trail's conflict set, if it cannot hold. `node` changes with each decision. */
  propagate(node: number): boolean;
}

/** Builds a propagator for each constraint of its kind that it finds, whatever else there is. */
export type PropagatorFactory = (trail: Trail, encoding: Encoding, worker: number) => Propagator[];

/** A search of one constraint on its own, which takes turns with the dives and proposes their decisions. */
export interface Guide {
  readonly isDue: boolean;
  /** Whether its proposals have lately been of use, or not yet tried. */
  readonly isLeading: boolean;
  /** False if the constraint cannot hold within the root's bounds. May add to `proposal`. */
  takeTurn(proposal: Literals): boolean;
  /** The last proposal has become a solution, or been given up. */
  noteSuccess(): void;
  noteFailure(): void;
  /** Other threads are searching too. */
  noteCompany(): void;
}
