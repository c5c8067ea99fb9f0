import { snapToColumns } from "../../../dnf/feasibility.js";
import { CONTINUOUS, isFixed } from "../encoding/grid.js";
import type { Problem } from "../encoding/problem.js";
import type { Inequality } from "../encoding/system.js";
import { viewValue } from "../literals.js";

/** A value this close below a step of the grid is on it. */
const GRID_NOISE = 1e-5;
const ROW_NOISE = 1e-7;

/** From the engine's variables to the program's columns. */
export function pointOf({ program, scales }: Problem, values: Float64Array): Float64Array {
  const unscaled = scales.map((scale, j) => values[j + 1] / (scale === CONTINUOUS ? 1 : scale));
  return snapToColumns(program, unscaled);
}

/** From columns to variables. Rounding all down keeps every difference with whole data. */
export function valuesOf(problem: Problem, point: ArrayLike<number>): Float64Array {
  const { program, scales, objective } = problem;
  const values = new Float64Array(problem.isDiscrete.length);
  values[0] = 1;
  program.columns.forEach((column, j) => {
    if (isFixed(column) && !column.integer) return;
    values[j + 1] =
      scales[j] === CONTINUOUS ? point[j] : Math.floor(point[j] * scales[j] + GRID_NOISE);
  });
  if (objective.views.length > 1) {
    const cost = objective.scale * sumAt(objective.views, objective.costs, values);
    values[objective.view >> 1] = problem.isDiscrete[objective.view >> 1] ? Math.round(cost) : cost;
  }
  setGuards(problem, values);
  return values;
}

export function setGuards({ meanings }: Problem, values: Float64Array): void {
  for (const [variable, rows] of meanings) {
    values[variable] = Number(rows.every((row) => holdsAt(row, values)));
  }
}

export function holdsAt({ views, coefficients, bound }: Inequality, values: Float64Array): boolean {
  return sumAt(views, coefficients, values) <= bound + ROW_NOISE;
}

function sumAt(views: readonly number[], weights: readonly number[], values: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < views.length; k++) sum += weights[k] * viewValue(views[k], values);
  return sum;
}
