import type { DisjunctiveProgram, Row } from "../../../dnf/program.js";
import { CONTINUOUS, fixedPart, isFixed, limitInSteps } from "./grid.js";
import { wholeFloor, wholeProportions } from "./whole-numbers.js";

/** Σ coefficients[k] · views[k] <= bound, with positive coefficients. */
export interface Inequality {
  readonly views: readonly number[];
  readonly coefficients: readonly number[];
  readonly bound: number;
}

/** Alternatives, each a conjunction, of which at least one holds. */
export type Choice = readonly (readonly Inequality[])[];

/**
 * A program in the engine's variables. Column j is variable j + 1, multiplied by its scale. The
 * steps of the encoding add to these lists.
 */
export interface System {
  /** By view. */
  readonly lower: number[];
  /** By variable: whether it takes whole values only. */
  readonly isDiscrete: boolean[];
  readonly rows: Inequality[];
  readonly choices: Choice[];
}

export function addVariable(
  system: System,
  lower: number,
  upper: number,
  isDiscrete: boolean,
): number {
  system.lower.push(lower + 0, 0 - upper);
  return system.isDiscrete.push(isDiscrete) - 1;
}

/** The view of a column that rises with a term of this sign. */
export function viewOf(column: number, sign: number): number {
  return 2 * (column + 1) + (sign > 0 ? 0 : 1);
}

/** Whether a row bounds one discrete variable, or the sum of two views of such. */
export function isUnitRow({ views, coefficients }: Inequality, { isDiscrete }: System): boolean {
  const last = views.length - 1;
  return (
    (last === 0 || last === 1) &&
    coefficients[0] === 1 &&
    coefficients[last] === 1 &&
    isDiscrete[views[0] >> 1] &&
    isDiscrete[views[last] >> 1]
  );
}

export function systemOf(program: DisjunctiveProgram, scales: Float64Array): System {
  const system: System = { lower: [], isDiscrete: [], rows: [], choices: [] };
  addVariable(system, 1, 1, true);
  program.columns.forEach((column, j) => {
    const { lower, upper, integer } = column;
    const scale = scales[j];
    if (isFixed(column) && !integer) addVariable(system, 0, 0, true);
    else if (integer) addVariable(system, -wholeFloor(-lower), wholeFloor(upper), true);
    else if (scale === CONTINUOUS) addVariable(system, lower, upper, false);
    else addVariable(system, -limitInSteps(-lower, scale), limitInSteps(upper, scale), true);
  });
  const sidesOf = (rows: readonly Row[]): Inequality[] => {
    const sides: Inequality[] = [];
    for (const row of rows) {
      if (row.upper < Infinity) sides.push(inequalityOf(row, 1, program, scales));
      if (row.lower > -Infinity) sides.push(inequalityOf(row, -1, program, scales));
    }
    return sides;
  };
  for (const row of sidesOf(program.rows)) system.rows.push(row);
  for (const { disjuncts } of program.disjunctions) system.choices.push(disjuncts.map(sidesOf));
  return system;
}

/** One side of a row, in whole numbers with no common divisor wherever that is possible. */
function inequalityOf(
  row: Row,
  sign: 1 | -1,
  { columns }: DisjunctiveProgram,
  scales: Float64Array,
): Inequality {
  const bound = sign * ((sign > 0 ? row.upper : row.lower) - fixedPart(row, columns));
  const views: number[] = [];
  const coefficients: number[] = [];
  let realScale: number | undefined;
  let unit = 1;
  for (let k = 0; k < row.indices.length; k++) {
    const column = row.indices[k];
    if (isFixed(columns[column])) continue;
    views.push(viewOf(column, sign * row.coefficients[k]));
    coefficients.push(Math.abs(row.coefficients[k]));
    if (columns[column].integer) continue;
    realScale = scales[column];
    unit = Math.abs(row.coefficients[k]);
  }
  if (views.length === 0 || realScale === CONTINUOUS) return { views, coefficients, bound };
  if (realScale === undefined) {
    const proportions = wholeProportions(coefficients);
    if (!proportions) return { views, coefficients, bound };
    return {
      views,
      coefficients: proportions.wholes,
      bound: wholeFloor(bound * proportions.factor),
    };
  }
  for (let k = 0; k < views.length; k++) {
    const isInteger = columns[(views[k] >> 1) - 1].integer;
    coefficients[k] = isInteger ? Math.round((coefficients[k] / unit) * realScale) : 1;
  }
  return { views, coefficients, bound: limitInSteps(bound / unit, realScale) };
}

export function forEachInequality(system: System, visit: (row: Inequality) => void): void {
  for (const row of system.rows) visit(row);
  for (const choice of system.choices) {
    for (const alternative of choice) for (const row of alternative) visit(row);
  }
}
