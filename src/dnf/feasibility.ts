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

/** The tolerance is relative to the row's largest term when that is above 1. */
export function rowHolds(
  row: Omit<Row, "origin">,
  point: ArrayLike<number>,
  tolerance: number,
): boolean {
  const { indices, coefficients } = row;
  let value = 0;
  let size = 1;
  for (let k = 0; k < indices.length; k++) {
    const term = coefficients[k] * point[indices[k]];
    value += term;
    if (term > size || -term > size) size = Math.abs(term);
  }
  return value >= row.lower - tolerance * size && value <= row.upper + tolerance * size;
}

/** Whether the rows and disjunctions hold. Bounds, integrality and curves are not looked at. */
export function satisfiesRows(
  program: DisjunctiveProgram,
  point: ArrayLike<number>,
  tolerance: number,
): boolean {
  const holds = (row: Row): boolean => rowHolds(row, point, tolerance);
  return (
    program.disjunctions.every(({ disjuncts }) => disjuncts.some((rows) => rows.every(holds))) &&
    program.rows.every(holds)
  );
}
