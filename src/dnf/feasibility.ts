import { rowHolds } from "../numerics/row-test.js";
import type { DisjunctiveProgram, Row } from "./program.js";

/** Copies a point, with its integer columns rounded and all columns inside their bounds. */
export function snapToColumns(
  { columns }: DisjunctiveProgram,
  point: ArrayLike<number>,
): Float64Array {
  const snapped = new Float64Array(columns.length);
  for (let j = 0; j < columns.length; j++) {
    const { lower, upper, integer } = columns[j];
    snapped[j] = Math.min(Math.max(integer ? Math.round(point[j]) : point[j], lower), upper) + 0;
  }
  return snapped;
}

/** Whether the rows and disjunctions hold. Bounds, integrality and curves are not looked at. */
export function satisfiesRows(
  program: DisjunctiveProgram,
  point: ArrayLike<number>,
  tolerance: number,
): boolean {
  const holds = (row: Row): boolean => rowHolds(row, program.columns, point, tolerance);
  return (
    program.disjunctions.every(({ disjuncts }) => disjuncts.some((rows) => rows.every(holds))) &&
    program.rows.every(holds)
  );
}
