// Building the tableau from the original rows, and checking it against them.
import {
  FINE_SHARE,
  PIVOT_TOLERANCE,
  PRIMAL_TOLERANCE,
  ROW_ROUNDING,
} from "../../../numerics/tolerances";
import {
  columnCount,
  cost,
  costsAreShifted,
  givenLower,
  givenUpper,
  lower,
  matrix,
  matrixRow,
  noteFreedom,
  place,
  positionOf,
  reducedCosts,
  rowBytes,
  rowCount,
  scratchRow,
  setCostsShifted,
  setObjective,
  setRowCount,
  setWear,
  tableau,
  tableauRow,
  transfer,
  upper,
  values,
  variableAt,
} from "./frame";
import { pivot } from "./pivot";
import { addMultiple, dot, get, getInteger, set } from "./vectors";

const MOST_REFINEMENTS = 3;

/** Writes each nonbasic variable's value to `transfer`, and NaN for each basic one. */
export function saveBasis(): void {
  for (let position = 0; position < columnCount + rowCount(); position++) {
    const value = position < columnCount ? get(values, position) : NaN;
    set(transfer, getInteger(variableAt, position), value);
  }
}

/** Refactorises for the basis in `transfer`. Where that is singular, a column stays nonbasic. */
export function loadBasis(): void {
  const end = columnCount + rowCount();
  memory.copy(tableau, matrix, rowCount() * rowBytes);
  memory.copy(lower, givenLower, (<usize>end) << 3);
  memory.copy(upper, givenUpper, (<usize>end) << 3);
  memory.fill(values, 0, (<usize>end) << 3);
  for (let variable = 0; variable < end; variable++) place(variable, variable);
  for (let column = 0; column < columnCount; column++) {
    if (!isNaN(get(transfer, column))) continue;
    const leaving = largestToLeave(column);
    if (leaving >= 0) pivot(leaving, column, 0);
  }
  for (let column = 0; column < columnCount; column++) {
    set(values, column, nearestBound(column, get(transfer, getInteger(variableAt, column))));
    noteFreedom(column);
  }
  for (let position = columnCount; position < end; position++) {
    set(values, position, dot(tableauRow(position), values, rowBytes));
  }
  priceOut();
  // A bound far from zero leaves much rounding in the values.
  setWear(sqrt(dot(values, values, rowBytes)));
}

function largestToLeave(column: i32): i32 {
  let chosen = -1;
  let largest = PIVOT_TOLERANCE / 1000;
  for (let position = columnCount; position < columnCount + rowCount(); position++) {
    const size = abs(get(tableauRow(position), column));
    if (size > largest && !isNaN(get(transfer, getInteger(variableAt, position)))) {
      largest = size;
      chosen = position;
    }
  }
  return chosen;
}

/** Where a nonbasic variable rests: at a bound, or if it has none, where it is. */
export function nearestBound(column: i32, value: f64): f64 {
  if (isNaN(value)) value = 0;
  const low = get(lower, column);
  const high = get(upper, column);
  const nearer = value - low <= high - value ? low : high;
  return isFinite(nearer) ? nearer : value;
}

/** Writes a form of the columns in the nonbasic variables, and returns its value. */
function express(form: usize, target: usize): f64 {
  let value: f64 = 0;
  memory.fill(target, 0, rowBytes);
  for (let variable = 0; variable < columnCount; variable++) {
    const coefficient = get(form, variable);
    if (coefficient === 0) continue;
    const position = getInteger(positionOf, variable);
    value += coefficient * get(values, position);
    if (position < columnCount) set(target, position, get(target, position) + coefficient);
    else addMultiple(target, tableauRow(position), coefficient, rowBytes);
  }
  return value;
}

/** Computes the reduced costs and the objective from the true cost. */
export function priceOut(): void {
  setObjective(express(cost, reducedCosts));
  setCostsShifted(false);
}

/** Takes in the next row of the matrix, as a basic variable whose bounds are still to be set. */
export function appendRow(): void {
  const variable = columnCount + rowCount();
  setRowCount(rowCount() + 1);
  place(variable, variable);
  set(values, variable, express(matrixRow(variable), tableauRow(variable)));
}

/**
 * Iterative refinement: the basic columns move so that the nonbasic rows hold, and the basic rows
 * are computed from the columns. Returns false if the tableau is too inaccurate for that.
 */
export function refineValues(): bool {
  const point = scratchRow;
  const residuals = transfer;
  memory.fill(point, 0, rowBytes);
  memory.fill(residuals, 0, rowBytes);
  for (let variable = 0; variable < columnCount; variable++) {
    set(point, variable, get(values, getInteger(positionOf, variable)));
  }
  for (let round = 0; round < MOST_REFINEMENTS; round++) {
    let largest: f64 = 0;
    let size: f64 = 0;
    for (let column = 0; column < columnCount; column++) {
      const variable = getInteger(variableAt, column);
      size = max(size, abs(get(point, column)));
      if (variable < columnCount) continue;
      set(residuals, column, get(values, column) - dot(matrixRow(variable), point, rowBytes));
      largest = max(largest, abs(get(residuals, column)));
    }
    for (let variable = 0; variable < columnCount; variable++) {
      const position = getInteger(positionOf, variable);
      if (position < columnCount) continue;
      set(point, variable, get(point, variable) + dot(tableauRow(position), residuals, rowBytes));
    }
    if (largest <= FINE_SHARE * PRIMAL_TOLERANCE + ROW_ROUNDING * size) return takePoint(point);
  }
  return false;
}

function takePoint(point: usize): bool {
  for (let position = columnCount; position < columnCount + rowCount(); position++) {
    const variable = getInteger(variableAt, position);
    const isColumn = variable < columnCount;
    set(
      values,
      position,
      isColumn ? get(point, variable) : dot(matrixRow(variable), point, rowBytes),
    );
  }
  if (!costsAreShifted()) setObjective(dot(cost, point, rowBytes));
  setWear(0);
  return true;
}
