// Cancellation, and the margin of a derived bound, leave entries such as 1e-14 in a row. They change
// nothing, but would make a sound model look too ill-conditioned for any solver.
import type { Column } from "../dnf/program.js";
import { IDLE_REACH } from "../numerics/milp-tolerances.js";
import { weightOf } from "../numerics/row-test.js";
import type { MilpRow } from "./milp.js";

/** Relaxes an inequality by the terms that together can hardly move it. */
export function withoutIdleTerms(
  row: MilpRow,
  columns: readonly Column[],
  mayGo: (column: Column) => boolean = () => true,
): MilpRow {
  const { indices, coefficients } = row;
  const unit = IDLE_REACH * weightOf(row, columns);
  const isTiny = (coefficient: number): boolean => Math.abs(coefficient) <= unit;
  if (row.lower === row.upper || row.nonlinear || !coefficients.some(isTiny)) return row;

  const ends = indices.map((j, k) =>
    [columns[j].lower, columns[j].upper].map((end) => end * coefficients[k]),
  );
  const reaches = ends.map((pair) => Math.max(...pair.map(Math.abs)));
  const size = reaches.reduce((most, reach) => Math.max(most, reach));
  let room = Math.min(unit, IDLE_REACH * size);
  const kept = { ...row, indices: new Array<number>(), coefficients: new Array<number>() };
  indices.forEach((j, k) => {
    if (isTiny(coefficients[k]) && reaches[k] <= room && mayGo(columns[j])) {
      room -= reaches[k];
      kept.lower -= Math.max(...ends[k]);
      kept.upper -= Math.min(...ends[k]);
    } else {
      kept.indices.push(j);
      kept.coefficients.push(coefficients[k]);
    }
  });
  return kept;
}
