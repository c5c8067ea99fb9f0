// MILP solvers are now and then wrong even on tiny models, and often so with large Ms. Where it is
// cheap, their claim is therefore proved again by plain branching over LPs that hold no M.
import { Pace, type Patience } from "../dnf/pace.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { valueAt } from "../model/affine.js";
import type { Ledger } from "./ledger.js";
import { solvePiece } from "./polish.js";
import { branchOnLeak, hasChoices, isContradictory, largestLeak, tightened } from "./repair.js";

/** A point this near to a solution is polished into one. */
const NEARLY_A_SOLUTION = 1e-6;

export function entryCountOf({ columns, rows, disjunctions }: DisjunctiveProgram): number {
  const allRows = [...rows, ...disjunctions.flatMap(({ disjuncts }) => disjuncts.flat())];
  return allRows.reduce((count, row) => count + row.indices.length + 1, columns.length);
}

/**
 * Searches a part of the ledger's program for better points. Gives a bound on that part that closes
 * the gap, or nothing if that takes more LPs than allowed.
 */
export async function audit(
  program: DisjunctiveProgram,
  ledger: Ledger,
  mostLps: number,
  patience: Patience,
): Promise<number | undefined> {
  const pace = new Pace(patience);
  const open = [program];
  let bound = Infinity;
  for (let lps = 0; open.length > 0 && !ledger.isFinal; lps++) {
    if (lps >= mostLps || !(await pace.mayGoOn())) return undefined;
    const part = tightened(open.pop()!, ledger.best);
    if (isContradictory(part)) continue;
    const { status, point } = solvePiece(part, part.rows, patience.deadline);
    if (status === "infeasible") continue;
    if (!point) return undefined;

    const least = status === "optimal" ? valueAt(part.objective, point) : -Infinity;
    if (!hasChoices(part)) {
      ledger.offer(point);
      ledger.isUnbounded ||= status === "unbounded";
    } else if (!ledger.closesGap(least) && largestLeak(part, point).size <= NEARLY_A_SOLUTION) {
      ledger.polish(point);
    }
    if (ledger.closesGap(least)) bound = Math.min(bound, least);
    else if (hasChoices(part)) for (const child of branchOnLeak(part, point)) open.push(child);
  }
  return bound;
}
