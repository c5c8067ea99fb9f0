// A back end's tolerances are absolute, and made for numbers near 1. So it is given the MILP in such
// units, and what no change of units can mend says how far its answer may be believed. The columns
// have theirs from dnf/units.ts; the rows and the objective get theirs here.
import type { Column } from "../dnf/program.js";
import { scale, type Linear } from "../model/affine.js";
import { weightOf } from "../numerics/row-test.js";
import { withoutIdleTerms } from "./idle-terms.js";
import { largestCoefficient, type Milp, type MilpRow } from "./milp.js";

/** Sizes that are left as they are. */
const USUAL = { least: 2 ** -7, most: 2 ** 20 };
/** Solvers refuse coefficients from 1e15, and take costs from 1e20 as infinite. */
const LARGEST_COEFFICIENT = 2 ** 40;
/** Solvers scale a matrix themselves, so a spread in it is this much less harmful than an M. */
const SPREAD_DISCOUNT = 100;
/** A double of 1e9 is exact only to a solver's tolerance, which is as harmful as an M of 1e6. */
const SIZE_DISCOUNT = 1000;

export interface Conditioned {
  readonly milp: Milp;
  /** The objective has been multiplied by this. */
  readonly factor: number;
}

function smallestCoefficient({ coefficients }: Linear): number {
  return coefficients.reduce((least, each) => Math.min(least, Math.abs(each) || least), Infinity);
}

/** Scaling by a power of two rounds nothing. */
function powerOfTwoNear(value: number): number {
  return 2 ** Math.min(Math.max(Math.round(Math.log2(value)), -1000), 1000);
}

function objectiveFactor(objective: Linear): number {
  const [least, most] = [smallestCoefficient(objective), largestCoefficient(objective)];
  if (most === 0 || (least >= USUAL.least && most <= USUAL.most)) return 1;
  return powerOfTwoNear(
    Math.min(
      1 / least,
      Math.max(USUAL.most / most, USUAL.least / least),
      LARGEST_COEFFICIENT / most,
    ),
  );
}

/** Makes a unit of the row a unit of its steepest real column, as the test of a row has it. */
function rowFactor(row: MilpRow, columns: readonly Column[]): number {
  const most = largestCoefficient(row);
  if (most === 0 || row.nonlinear) return 1;
  const isWhole = row.indices.every((j) => columns[j].integer);
  // Scaled down, a row of integers could be missed by a whole unit.
  const unit = isWhole ? Math.min(most, 1) : weightOf(row, columns);
  const wanted = unit >= USUAL.least && unit <= USUAL.most ? 1 : 1 / unit;
  return powerOfTwoNear(Math.min(wanted, LARGEST_COEFFICIENT / most));
}

export function conditioned({ columns, rows: given, objective }: Milp): Conditioned {
  const rows = given.map((whole) => {
    const row = withoutIdleTerms(whole, columns);
    const factor = rowFactor(row, columns);
    if (factor === 1) return row;
    const coefficients = row.coefficients.map((each) => factor * each);
    return { ...row, coefficients, lower: factor * row.lower, upper: factor * row.upper };
  });
  const factor = objectiveFactor(objective);
  return {
    milp: { columns, rows, objective: scale(objective, factor), sense: "minimize" },
    factor,
  };
}

function spreadOf(form: Linear): number {
  return largestCoefficient(form) / smallestCoefficient(form);
}

/** The most that a unit of an integer column moves a row, in units of the row's real columns. */
function leverageOf({ indices, coefficients }: Linear, columns: readonly Column[]): number {
  let [ofIntegers, ofReals] = [0, 0];
  indices.forEach((j, k) => {
    if (columns[j].integer) ofIntegers = Math.max(ofIntegers, Math.abs(coefficients[k]));
    else ofReals = Math.max(ofReals, Math.abs(coefficients[k]));
  });
  return ofIntegers / (ofReals || 1);
}

/** About how much a conditioned MILP can magnify a solver's tolerances: the M that is as bad. */
export function strainOf({ columns, rows, objective }: Milp): number {
  let strain = spreadOf(objective) / SPREAD_DISCOUNT;
  const include = (size: number): void => {
    if (size < Infinity) strain = Math.max(strain, size);
  };
  for (const row of rows) {
    include(leverageOf(row, columns));
    include(spreadOf(row) / SPREAD_DISCOUNT);
    for (const side of [row.lower, row.upper]) include(Math.abs(side) / SIZE_DISCOUNT);
  }
  return strain;
}
