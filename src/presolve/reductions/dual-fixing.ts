// If neither the objective nor any row minds a column moving one way, it goes to its bound there.
// With no bound and no cost, it can always satisfy its rows afterwards, and they go.
import type { Column, Row } from "../../dnf/program.js";
import { dot } from "../../model/affine.js";
import { coefficientOf } from "../arithmetic.js";
import type { Step } from "../postsolve.js";
import { fixedAt, type Reduction } from "../reduction.js";
import { usesOf } from "../uses.js";

export const fixByDuality: Reduction = (program, { postsolve }) => {
  const uses = usesOf(program);
  const columns = [...program.columns];
  const dropped = new Set<Row>();
  let hasChanged = false;
  program.columns.forEach((column, j) => {
    const { lower, upper } = column;
    if (lower === upper || uses.inFunction[j]) return;
    const mayFall = uses.downLocks[j] === 0 && uses.cost[j] >= 0;
    const mayRise = uses.upLocks[j] === 0 && uses.cost[j] <= 0;
    if (!mayFall && !mayRise) return;
    const value = mayFall && mayRise ? nearestZero(column) : mayFall ? lower : upper;
    if (Number.isFinite(value)) {
      columns[j] = fixedAt(column, value);
      postsolve.record({ forward: (point) => void (point[j] = value) });
    } else if (uses.cost[j] === 0 && uses.isPlain(j)) {
      const rows = uses.rows[j].map((r) => program.rows[r]).filter((row) => !dropped.has(row));
      for (const row of rows) dropped.add(row);
      columns[j] = fixedAt(column, 0);
      postsolve.record(satisfying(column, j, rows));
    } else {
      return;
    }
    hasChanged = true;
  });
  if (!hasChanged) return program;
  return { ...program, columns, rows: program.rows.filter((row) => !dropped.has(row)) };
};

function nearestZero({ lower, upper }: Column): number {
  return Math.min(Math.max(0, lower), upper);
}

/** Moves the column from zero as little as its rows ask. They all push it the same way. */
function satisfying(column: Column, j: number, rows: readonly Row[]): Step {
  const back = (point: Float64Array): void => {
    let value = nearestZero(column);
    point[j] = 0;
    for (const row of rows) {
      const side = row.lower > -Infinity ? row.lower : row.upper;
      const coefficient = coefficientOf(row, j);
      const needed = (side - dot(row, point)) / coefficient;
      const rises = coefficient > 0 === row.lower > -Infinity;
      const whole = rises ? Math.ceil(needed) : Math.floor(needed);
      value = (rises ? Math.max : Math.min)(value, column.integer ? whole : needed);
    }
    point[j] = value + 0;
  };
  return { back };
}
