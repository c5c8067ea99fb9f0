import { DenseSimplex } from "../../lp/dense/dense-simplex.js";
import type { Linear, LinearProgram, Simplex } from "../../lp/simplex.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import type { Setting } from "./plugin.js";

/** A tableau this small always pays, and one up to the larger size does if the rows are dense. */
const SMALL_TABLEAU = 40_000;
const LARGEST_TABLEAU = 1_000_000;
const LEAST_DENSITY = 0.05;
const COLUMN_PULL = 1e-3;

/** The root's LP: the shared rows, and a row without bounds for each form that only disjuncts use. */
export function rootRelaxation(setting: Setting, withheld: readonly number[] = []): LinearProgram {
  const { columnCount, forms } = setting.table;
  const [lower, upper] = [setting.table.lower.slice(), setting.table.upper.slice()];
  for (const variable of withheld) [lower[variable], upper[variable]] = [-Infinity, Infinity];
  const { indices, coefficients } = setting.program.objective;
  const cost =
    indices.length > 0 ? new Float64Array(columnCount) : guideCost(setting, lower, upper);
  indices.forEach((column, k) => (cost[column] = coefficients[k]));
  return {
    cost,
    lower: lower.slice(0, columnCount),
    upper: upper.slice(0, columnCount),
    rows: forms.map(({ indices, coefficients }, k) => ({
      indices,
      coefficients,
      lower: lower[columnCount + k],
      upper: upper[columnCount + k],
    })),
  };
}

/**
 * A system has no cost, and the dual simplex would stall on one tie after another. This one is the
 * sum of the distances to the faces that disjuncts ask for, with a slight pull of each column to a
 * finite bound. Every term is bounded below, so it cannot make the LP unbounded.
 */
function guideCost({ table, indexSets }: Setting, lower: number[], upper: number[]): Float64Array {
  const { columnCount, forms } = table;
  const cost = new Float64Array(columnCount);
  for (let column = 0; column < columnCount; column++) {
    const pull = COLUMN_PULL * (1 + (((column + 1) * 0.6180339887498949) % 1));
    cost[column] = lower[column] > -Infinity ? pull : upper[column] < Infinity ? -pull : 0;
  }
  for (const bounds of indexSets.bounds) {
    for (const bound of bounds) {
      const { variable } = bound;
      const sign = bound.upper === lower[variable] ? 1 : bound.lower === upper[variable] ? -1 : 0;
      if (variable < columnCount) {
        cost[variable] += sign;
      } else if (sign !== 0) {
        const { indices, coefficients } = forms[variable - columnCount];
        const weight = sign / indexSets.lengths[variable];
        for (let k = 0; k < indices.length; k++) cost[indices[k]] += weight * coefficients[k];
      }
    }
  }
  return cost;
}

/** Each curve brings a few short rows, which the root's LP does not show yet. */
export function outgrowsTableau({ curves, columns }: Setting["program"]): boolean {
  return curves.length * columns.length > SMALL_TABLEAU;
}

export function suitsTableau(columnCount: number, rows: readonly Linear[]): boolean {
  const entries = columnCount * (rows.length + 1);
  if (entries === 0 || entries > LARGEST_TABLEAU) return false;
  if (entries <= SMALL_TABLEAU) return true;
  return rows.reduce((count, row) => count + row.indices.length, 0) >= LEAST_DENSITY * entries;
}

export function simplexFor(relaxation: LinearProgram, dense: boolean): Simplex {
  return dense ? new DenseSimplex(relaxation) : new SparseSimplex(relaxation);
}

/** The effort of one pivot, in about microseconds. */
export function pivotWork(lp: Simplex): number {
  return lp instanceof DenseSimplex
    ? 0.3 + (lp.rowCount * lp.columnCount) / 3000
    : 1 + (lp.rowCount + lp.columnCount) / 120;
}
