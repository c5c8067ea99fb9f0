import type { Column, DisjunctiveProgram, Row } from "../../dnf/program.js";
import { isFixed } from "./encoding/grid.js";

export interface Share {
  /** Of the work. */
  readonly share: number;
  /** Whether the tree search gets a long head start. */
  readonly waits: boolean;
}

export const NO_SHARE: Share = { share: 0, waits: true };
const WHOLE_SHARE: Share = { share: 1, waits: false };
const EVEN_SHARE: Share = { share: 0.5, waits: false };
/** Where learning needs an LP of its own, the tree search usually does better with its LP. */
const MINOR_SHARE: Share = { share: 0.2, waits: true };
/** Learning gets no time if more than this share of the rows in disjuncts are sums of reals. */
const MOST_REAL_SUMS = 0.25;

type RowKind = "difference" | "integer sum" | "real sum";

/**
 * The share of the work that clause learning deserves beside the LP search: all where an LP could add
 * nothing, and none where the disjuncts are of a kind that only an LP sees through.
 */
export function learningShare(program: DisjunctiveProgram): Share {
  const { columns, rows, objective, disjunctions, curves } = program;
  if (curves.length > 0) return NO_SHARE;
  const counts = { difference: 0, "integer sum": 0, "real sum": 0 };
  let total = 0;
  for (const { disjuncts } of disjunctions) {
    for (const disjunct of disjuncts) {
      for (const row of disjunct) counts[kindOf(row, columns)]++;
      total += disjunct.length;
    }
  }
  if (counts["real sum"] > MOST_REAL_SUMS * total) return NO_SHARE;
  const choosesDifferences = counts.difference > 0;
  for (const row of rows) counts[kindOf(row, columns)]++;
  if (counts["real sum"] > 0) return choosesDifferences ? MINOR_SHARE : NO_SHARE;
  if (total === 0 && !columns.some(({ integer }) => integer)) return NO_SHARE;
  return counts["integer sum"] === 0 && objective.indices.length <= 1 ? WHOLE_SHARE : EVEN_SHARE;
}

/** In an integer sum, the real columns, if there are any, form a difference. */
function kindOf({ indices, coefficients }: Row, columns: readonly Column[]): RowKind {
  let count = 0;
  let balance = 0;
  let realCount = 0;
  let realBalance = 0;
  for (let k = 0; k < indices.length; k++) {
    const column = columns[indices[k]];
    if (isFixed(column)) continue;
    count++;
    balance += coefficients[k];
    if (column.integer) continue;
    realBalance += coefficients[k];
    if (++realCount > 2) return "real sum";
  }
  if (count < 2 || (count === 2 && balance === 0)) return "difference";
  return realCount < 2 || realBalance === 0 ? "integer sum" : "real sum";
}
