import type { DisjunctiveProgram } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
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

/** The program with its objective, if it has one, held to at most `ceiling`. */
export function withCeiling(program: DisjunctiveProgram, ceiling: number): DisjunctiveProgram {
  const { objective, columns, rows } = program;
  if (objective.indices.length === 0) return program;
  const { origin } = columns[objective.indices[0]];
  return { ...program, rows: [...rows, { ...rowBetween(-Infinity, objective, ceiling), origin }] };
}
