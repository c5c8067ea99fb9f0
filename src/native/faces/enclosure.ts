import { denseOf } from "../../convex/vector.js";
import type { Column, DisjunctiveProgram } from "../../dnf/program.js";
import { DenseSimplex } from "../../lp/dense/dense-simplex.js";
import { unitForm } from "../../model/affine.js";
import type { FormTable } from "../../dnf/forms.js";

/** The kernel's proofs charge their rounding to the box, so an end beyond this is brought in by LP. */
const FAR_END = 1e5;
/** And they say little of a box that stays wider than this. */
const FURTHEST_END = 1e9;
/** A new end lies this share of the range outside the polyhedron, so that no vertex rests on it. */
const PADDING = 0.1;

export function hasFarEnd({ lower, upper }: Column): boolean {
  return lower < -FAR_END || upper > FAR_END;
}

/**
 * A relaxation of the program whose columns all lie in a box. A column with no bound goes, with its
 * rows, if it is not `needed` and its cost has a least value. Otherwise there is no such relaxation.
 */
export function enclosed(
  program: DisjunctiveProgram,
  table: FormTable,
  needed: ReadonlySet<number>,
): DisjunctiveProgram | undefined {
  const { columnCount, forms, lower, upper, sharedFormCount } = table;
  const lp = new DenseSimplex({
    cost: new Float64Array(columnCount),
    lower: lower.slice(0, columnCount),
    upper: upper.slice(0, columnCount),
    rows: forms.slice(0, sharedFormCount).map((form, k) => ({
      ...form,
      lower: lower[columnCount + k],
      upper: upper[columnCount + k],
    })),
  });
  const least = (j: number, sign: number, end: number): number => {
    if (end >= -FAR_END) return end;
    lp.setCost(denseOf(unitForm(j), columnCount, sign));
    return lp.solve() === "optimal" ? Math.max(end, lp.provenBound()) : end;
  };
  const costs = denseOf(program.objective, columnCount, 1);
  const columns: Column[] = [];
  const gone = new Set<number>();
  for (const [j, column] of program.columns.entries()) {
    const [from, to] = [least(j, 1, lower[j]), -least(j, -1, -upper[j])];
    if (from >= -FURTHEST_END && to <= FURTHEST_END) {
      const padding = PADDING * (to - from || 1);
      const ends = {
        lower: Math.max(lower[j], from - padding),
        upper: Math.min(upper[j], to + padding),
      };
      columns.push({ ...column, ...ends });
      continue;
    }
    const cheapest = costs[j] === 0 ? 0 : costs[j] > 0 ? from : to;
    if (needed.has(j) || !(Math.abs(cheapest) <= FURTHEST_END)) return undefined;
    columns.push({ ...column, lower: cheapest, upper: cheapest });
    gone.add(j);
  }
  const rows = program.rows.filter(({ indices }) => !indices.some((j) => gone.has(j)));
  return { ...program, columns, rows };
}
