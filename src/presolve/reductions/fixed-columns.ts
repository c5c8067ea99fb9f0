// A column with equal bounds moves into the sides of its rows.
import type { Column, Row } from "../../dnf/program.js";
import { rowHolds, weightOf } from "../../numerics/row-test.js";
import { largestTerm } from "../../numerics/sum.js";
import { INTEGER_WEIGHT } from "../../numerics/tolerances.js";
import { isSafeShift, rowOn, termsWhere, unitOf } from "../arithmetic.js";
import { impossibleRow, rewriteRows, type Reduction } from "../reduction.js";
import { usesOf } from "../uses.js";

/** Fixed reals cannot move to mend a row, so one whose numbers are all tiny is held to their size. */
function shareFor(row: Row, columns: readonly Column[], values: readonly number[]): number {
  if (row.indices.every((j) => columns[j].integer)) return 1;
  const sides = [row.lower, row.upper].filter(Number.isFinite).map(Math.abs);
  const size = Math.max(largestTerm(row, values), ...sides);
  return Math.min(1, Math.max(INTEGER_WEIGHT, size / weightOf(row, columns)));
}

export const removeFixedColumns: Reduction = (program, { tolerance }) => {
  const { columns, objective } = program;
  const isFixed = (j: number): boolean => columns[j].lower === columns[j].upper;
  if (!columns.some((_, j) => isFixed(j) && !usesOf(program).isUnused(j))) return program;
  const values = columns.map(({ lower }) => lower);

  const withoutFixed = (row: Row): Row | undefined => {
    if (!row.indices.some(isFixed)) return row;
    if (row.indices.every(isFixed)) {
      const holds = rowHolds(row, columns, values, tolerance * shareFor(row, columns, values));
      return holds ? undefined : impossibleRow(row.origin);
    }
    const unit = unitOf(
      termsWhere(row, (j) => !isFixed(j)),
      columns,
    );
    const form = { indices: [] as number[], coefficients: [] as number[] };
    let { lower, upper } = row;
    row.indices.forEach((j, k) => {
      const coefficient = row.coefficients[k];
      const isSafe = (side: number): boolean => isSafeShift(side, coefficient, values[j], unit);
      if (isFixed(j) && isSafe(lower) && isSafe(upper)) {
        lower -= coefficient * values[j];
        upper -= coefficient * values[j];
      } else {
        form.indices.push(j);
        form.coefficients.push(coefficient);
      }
    });
    return form.indices.length === row.indices.length ? row : rowOn(form, lower, upper, row);
  };

  const reduced = rewriteRows(program, withoutFixed);
  if (!objective.indices.some(isFixed)) return reduced;
  const { indices, coefficients } = objective;
  const constant = indices.reduce(
    (sum, j, k) => (isFixed(j) ? sum + coefficients[k] * values[j] : sum),
    objective.constant,
  );
  return { ...reduced, objective: { ...termsWhere(objective, (j) => !isFixed(j)), constant } };
};
