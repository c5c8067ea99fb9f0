// Column j dominates column k if moving an amount from k to j harms neither a row nor the objective.
// Then k goes to its lower bound, provided that j has room: it has no upper bound, or the two are
// binaries of which at most one is 1. Of two equal columns, either dominates.
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { coefficientOf } from "../arithmetic.js";
import { allowsAtMostOne, fixedAt, type Reduction } from "../reduction.js";
import { usesOf } from "../uses.js";

const MOST_COMPARISONS = 5000;

export const fixDominatedColumns: Reduction = (program, { postsolve }) => {
  const uses = usesOf(program);
  const columns = [...program.columns];
  const isOpen = (j: number): boolean => uses.isPlain(j) && columns[j].lower < columns[j].upper;
  let comparisons = 0;
  let hasChanged = false;
  for (const row of program.rows) {
    if (comparisons > MOST_COMPARISONS) break;
    const isPacking = allowsAtMostOne(row, program.columns);
    for (const j of row.indices) {
      if (!(isPacking || columns[j].upper === Infinity) || !isOpen(j)) continue;
      for (const k of row.indices) {
        if (++comparisons > MOST_COMPARISONS) break;
        const { lower, integer } = columns[k];
        if (k === j || !isOpen(k) || lower === -Infinity || (columns[j].integer && !integer))
          continue;
        if (!dominates(program, j, k)) continue;
        columns[k] = fixedAt(columns[k], lower);
        const forward = (point: Float64Array): void => {
          point[j] += point[k] - lower;
          point[k] = lower;
        };
        postsolve.record({ forward });
        hasChanged = true;
      }
    }
  }
  return hasChanged ? { ...program, columns } : program;
};

function dominates(program: DisjunctiveProgram, j: number, k: number): boolean {
  const { cost, rows } = usesOf(program);
  const isHarmless = (position: number): boolean => {
    const row = program.rows[position];
    const change = coefficientOf(row, j) - coefficientOf(row, k);
    return change === 0 || (change > 0 ? row.upper === Infinity : row.lower === -Infinity);
  };
  return cost[j] <= cost[k] && rows[j].every(isHarmless) && rows[k].every(isHarmless);
}
