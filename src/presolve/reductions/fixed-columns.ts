// A column with equal bounds moves into the sides of its rows.
import type { Row } from "../../dnf/program.js";
import { HARMLESS_SHIFT } from "../../numerics/reductions.js";
import { rowHolds } from "../../numerics/row-test.js";
import { isSafeShift, rowOn, termsWhere, unitOf } from "../arithmetic.js";
import { impossibleRow, rewriteRows, type Reduction } from "../reduction.js";
import { usesOf } from "../uses.js";

export const removeFixedColumns: Reduction = (program, { tolerance }) => {
  const { columns, objective } = program;
  const isFixed = (j: number): boolean => columns[j].lower === columns[j].upper;
  if (!columns.some((_, j) => isFixed(j) && !usesOf(program).isUnused(j))) return program;
  const values = columns.map(({ lower }) => lower);

  // Reals that are fixed at zero carry no rounding, and cannot move to excuse a disjunct.
  let shared: Set<Row> | undefined;
  const isExactChoice = (row: Row): boolean =>
    row.indices.every((j) => values[j] === 0 && !columns[j].integer) &&
    !(shared ??= new Set(program.rows)).has(row);

  const withoutFixed = (row: Row): Row | undefined => {
    if (!row.indices.some(isFixed)) return row;
    if (row.indices.every(isFixed)) {
      const allowed = isExactChoice(row) ? Math.min(tolerance, HARMLESS_SHIFT) : tolerance;
      return rowHolds(row, columns, values, allowed) ? undefined : impossibleRow(row.origin);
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
