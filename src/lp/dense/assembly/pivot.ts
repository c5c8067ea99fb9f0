import {
  columnCount,
  lower,
  noteFreedom,
  objective,
  place,
  reducedCosts,
  rowBytes,
  rowCount,
  scratchRow,
  setObjective,
  setWear,
  tableau,
  tableauRow,
  upper,
  values,
  variableAt,
  wear,
} from "./frame";
import { addMultiple, get, getInteger, set } from "./vectors";

/** A tableau entry this small is what rounding left of a zero. */
export const NOISE: f64 = 1e-14;

export let pivotCount: f64 = 0;

/** Moves a nonbasic variable, and the basic ones with it. */
export function moveNonbasic(column: i32, target: f64): void {
  const step = target - get(values, column);
  set(values, column, target);
  noteFreedom(column);
  if (step === 0) return;
  setObjective(objective() + step * get(reducedCosts, column));
  setWear(wear() + abs(step));
  const end = columnCount + rowCount();
  for (let position = columnCount, row = tableau; position < end; position++, row += rowBytes) {
    set(values, position, get(values, position) + step * get(row, column));
  }
}

/** The basic variable at `leaving` moves to `target`, and changes places with a nonbasic one. */
export function pivot(leaving: i32, column: i32, target: f64): void {
  const bytes = rowBytes;
  const solved = scratchRow;
  const pivotRow = tableauRow(leaving);
  const inverse = 1 / get(pivotRow, column);
  const step = (target - get(values, leaving)) * inverse;
  memory.fill(solved, 0, bytes);
  inline.always(addMultiple(solved, pivotRow, -inverse, bytes));
  setObjective(objective() + step * get(reducedCosts, column));

  // The reduced costs lie just before the tableau, and are updated as one of its rows.
  const entering = get(values, column) + step;
  const lastNonbasic = get(values, columnCount - 1);
  const offset = (<usize>column) << 3;
  const end = tableauRow(columnCount + rowCount());
  let value = values + ((<usize>(columnCount - 1)) << 3);
  for (let row = reducedCosts; row < end; row += bytes, value += 8) {
    const factor = load<f64>(row + offset);
    if (abs(factor) > NOISE) {
      inline.always(addMultiple(row, solved, factor, bytes));
      store<f64>(row + offset, factor * inverse);
      store<f64>(value, load<f64>(value) + factor * step);
    } else {
      store<f64>(row + offset, 0);
    }
  }
  set(values, columnCount - 1, lastNonbasic);
  memory.copy(pivotRow, solved, bytes);
  set(pivotRow, column, inverse);

  set(values, leaving, entering);
  set(values, column, target);
  swap(lower, leaving, column);
  swap(upper, leaving, column);
  const left = getInteger(variableAt, leaving);
  place(getInteger(variableAt, column), leaving);
  place(left, column);
  noteFreedom(column);
  setWear(wear() + 1 + abs(inverse) + abs(step));
  pivotCount++;
}

function swap(vector: usize, first: i32, second: i32): void {
  const held = get(vector, first);
  set(vector, first, get(vector, second));
  set(vector, second, held);
}
