import type { Diagnostic } from "../../syntax/diagnostic.js";
import type { Piece } from "./catalogue.js";

/** A way to find the pieces of a solution set. */
export interface Listing {
  readonly pieces: readonly Piece[];
  readonly nodes: number;
  readonly notes: readonly Diagnostic[];
  /** Goes on until it has all the pieces, or more than `most`. Throws `Undecided` if it cannot. */
  fill(most: number): Promise<void>;
}
