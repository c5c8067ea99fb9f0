// Between the trail's variables and the program's columns.
import type { Interval } from "../../convex/interval.js";
import { rowHolds } from "../../numerics/row-test.js";
import { CONVERSION_ROUNDING, GRID_NOISE } from "../../numerics/search-tolerances.js";
import { viewValue } from "../core/literals.js";
import type { Encoding } from "./encode.js";
import { CONTINUOUS, isReal } from "./grid.js";
import type { System } from "./system.js";

/** The value of a column where its variable is `value`: on a grid, the place of the data in that step. */
export function columnAt({ program, grids }: System, column: number, value: number): number {
  const { integer, lower, upper } = program.columns[column];
  const unit = grids.units[column];
  if (integer || unit === CONTINUOUS) return value;
  if (lower === upper) return lower;
  const quotient = (value + (grids.origins[column] + grids.leads[column])) / unit;
  // Three steps of 0.1 should read 0.3.
  const decimal = Number.isInteger(quotient) ? quotient : Number(quotient.toPrecision(15));
  return Math.abs(decimal - quotient) * 8 <= CONVERSION_ROUNDING * Math.abs(quotient)
    ? decimal
    : quotient;
}

/** What the bounds of its views allow a column. */
export function rangeOfColumn(system: System, column: number, lower: ArrayLike<number>): Interval {
  const { program, grids } = system;
  const [least, most] = [lower[2 * column + 2], -lower[2 * column + 3]];
  const declared = program.columns[column];
  const unit = grids.units[column];
  if (declared.integer || unit === CONTINUOUS) return { lower: least, upper: most };
  if (!isReal(declared)) return declared;
  const [start, end] = [least, most + 1].map((step) => (step + grids.origins[column]) / unit);
  return unit > 0 ? { lower: start, upper: end } : { lower: end, upper: start };
}

/** Each column at the bound of its variable that costs least: the lower one, if it has no cost. */
export function restingPoint(
  { program, system, objective }: Encoding,
  lower: Float64Array,
): Float64Array {
  const costly = new Set(objective.costly);
  const point = new Float64Array(program.columns.length);
  for (let j = 0, view = 2; j < point.length; j++, view += 2) {
    const value =
      costly.has(view + 1) || lower[view] === -Infinity ? -lower[view + 1] : lower[view];
    point[j] = columnAt(system, j, Number.isFinite(value) ? value : 0);
  }
  return point;
}

/** The value of every variable at a point. */
export function imageOf(
  encoding: Encoding,
  point: ArrayLike<number>,
  tolerance: number,
): Float64Array {
  const { program, system, objective, meanings } = encoding;
  const { units, origins } = system.grids;
  const values = new Float64Array(system.isDiscrete.length);
  values[0] = 1;
  program.columns.forEach((column, j) => {
    if (column.integer || units[j] === CONTINUOUS) values[j + 1] = point[j];
    else if (isReal(column))
      values[j + 1] = Math.floor(units[j] * point[j] - origins[j] + GRID_NOISE);
  });
  const { row } = objective;
  for (let k = 0; row && k < objective.costly.length; k++) {
    values[objective.view >> 1] += row.coefficients[k] * viewValue(row.views[k], values);
  }
  for (const [variable, rows] of meanings) {
    values[variable] = Number(
      rows.every((each) => rowHolds(each, program.columns, point, tolerance)),
    );
  }
  return values;
}
