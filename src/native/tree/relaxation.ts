import { DenseSimplex } from "../../lp/dense/dense-simplex.js";
import type { LinearProgram, Simplex } from "../../lp/simplex.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import type { Setting } from "../part.js";

/** A tableau this small always pays, and one up to the larger size does if the rows are dense. */
const SMALL_TABLEAU = 40_000;
const LARGEST_TABLEAU = 1_000_000;
const LEAST_DENSITY = 0.05;

/** The root's LP: the shared rows, and a row without bounds for each form that only disjuncts use. */
export function rootRelaxation(setting: Setting, withheld: readonly number[] = []): LinearProgram {
  const isWithheld = new Set(withheld);
  const { columnCount, forms, lower, upper } = setting.table;
  const { indices, coefficients } = setting.program.objective;
  const cost = indices.length > 0 ? new Float64Array(columnCount) : guideCost(setting);
  indices.forEach((column, k) => (cost[column] = coefficients[k]));
  return {
    cost,
    lower: lower.slice(0, columnCount),
    upper: upper.slice(0, columnCount),
    rows: forms.map(({ indices, coefficients }, k) => ({
      indices,
      coefficients,
      lower: isWithheld.has(columnCount + k) ? -Infinity : lower[columnCount + k],
      upper: isWithheld.has(columnCount + k) ? Infinity : upper[columnCount + k],
    })),
  };
}

/**
 * A system has no cost, and the dual simplex would stall on one tie after another. This one draws
 * each column to a finite bound, so it cannot make the LP unbounded.
 */
function guideCost({ table }: Setting): Float64Array {
  return Float64Array.from({ length: table.columnCount }, (_, column) => {
    const weight = 1 + (((column + 1) * 0.6180339887498949) % 1);
    if (table.lower[column] > -Infinity) return weight;
    return table.upper[column] < Infinity ? -weight : 0;
  });
}

export function suitsTableau({ cost, rows }: LinearProgram): boolean {
  const entries = cost.length * (rows.length + 1);
  if (entries === 0 || entries > LARGEST_TABLEAU) return false;
  const filled = rows.reduce((count, row) => count + row.indices.length, 0);
  return entries <= SMALL_TABLEAU || filled >= LEAST_DENSITY * entries;
}

export function simplexFor(relaxation: LinearProgram, dense: boolean): Simplex {
  return dense ? new DenseSimplex(relaxation) : new SparseSimplex(relaxation);
}

/** The effort of one pivot, in about microseconds. */
export function pivotWork(lp: Simplex): number {
  return lp instanceof DenseSimplex
    ? 0.3 + (lp.rowCount * lp.columnCount) / 3000
    : 3 + (lp.rowCount + lp.columnCount) / 50;
}
