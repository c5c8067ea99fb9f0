import type { Column, DisjunctiveProgram, Row } from "../../../dnf/program.js";
import type { Linear } from "../../../model/affine.js";
import {
  extendDenominator,
  isRoundingOf,
  LARGEST_DENOMINATOR,
  LARGEST_WHOLE,
} from "./whole-numbers.js";

/** The scale of a column that has to stay continuous. */
export const CONTINUOUS = 0;
/** A fine grid has this many decimal places more than the tolerance. */
const SPARE_DIGITS = 3;
/** The share of a step of the fine grid that is put down to rounding. */
const FINE_NOISE = 1e-3;

export function isFixed({ lower, upper }: Column): boolean {
  return lower === upper;
}

function forEachRow(program: DisjunctiveProgram, visit: (row: Row) => void): void {
  for (const row of program.rows) visit(row);
  for (const { disjuncts } of program.disjunctions) {
    for (const disjunct of disjuncts) for (const row of disjunct) visit(row);
  }
}

/** The part of a row that fixed columns make constant. */
export function fixedPart({ indices, coefficients }: Linear, columns: readonly Column[]): number {
  let sum = 0;
  for (let k = 0; k < indices.length; k++) {
    if (isFixed(columns[indices[k]])) sum += coefficients[k] * columns[indices[k]].lower;
  }
  return sum;
}

/** An upper limit in steps of a grid. On a fine grid it is rounded outwards, to lose no solution. */
export function limitInSteps(limit: number, scale: number): number {
  const steps = limit * scale;
  return (scale > LARGEST_DENOMINATOR ? Math.ceil(steps - FINE_NOISE) : Math.round(steps)) + 0;
}

/**
 * For each column, a scale by which it may be taken to be a whole number, or `CONTINUOUS`.
 *
 * Real columns that meet only in differences form a totally unimodular system once the disjuncts
 * and integers are chosen. If its data are multiples of 1/scale then so are its vertices, and an
 * optimum lies on that grid. Data with no common denominator are relaxed onto a grid far finer than
 * the tolerance, where the same argument holds.
 */
export function gridScales(program: DisjunctiveProgram, tolerance: number): Float64Array {
  const { columns } = program;
  const groups = new Groups(columns);
  forEachRow(program, (row) => groups.addRow(row));
  columns.forEach((column, j) => {
    if (!groups.isReal(j)) return;
    groups.addDatum(j, column.lower);
    groups.addDatum(j, column.upper);
  });
  const fineScale = 10 ** (Math.ceil(-Math.log10(tolerance)) + SPARE_DIGITS);
  const scales = groups.scales(Math.max(fineScale, 10 * LARGEST_DENOMINATOR));
  return new Float64Array(columns.map((_, j) => (groups.isReal(j) ? scales[groups.find(j)] : 1)));
}

/** The real columns, joined by the rows that they share, with the data of each group. */
class Groups {
  private readonly parents: Int32Array;
  private readonly isGeneral: Uint8Array;
  // Pairs of a column and a number. Weights are the coefficients of integer columns.
  private readonly data: number[] = [];
  private readonly weights: number[] = [];

  constructor(private readonly columns: readonly Column[]) {
    this.parents = new Int32Array(columns.keys());
    this.isGeneral = new Uint8Array(columns.length);
  }

  isReal(column: number): boolean {
    return !this.columns[column].integer && !isFixed(this.columns[column]);
  }

  find(column: number): number {
    const { parents } = this;
    while (parents[column] !== column) column = parents[column] = parents[parents[column]];
    return column;
  }

  addDatum(column: number, value: number): void {
    if (Number.isFinite(value)) this.data.push(column, value);
  }

  addRow(row: Row): void {
    const { indices, coefficients } = row;
    let first = -1;
    let realCount = 0;
    for (let k = 0; k < indices.length; k++) {
      if (!this.isReal(indices[k])) continue;
      if (++realCount === 1) first = k;
      else if (realCount > 2 || coefficients[k] !== -coefficients[first]) {
        this.isGeneral[indices[k]] = 1;
      }
      this.parents[this.find(indices[k])] = this.find(indices[first]);
    }
    if (first < 0 || realCount > 2) return;
    const unit = Math.abs(coefficients[first]);
    const constant = fixedPart(row, this.columns);
    this.addDatum(indices[first], (row.lower - constant) / unit);
    this.addDatum(indices[first], (row.upper - constant) / unit);
    for (let k = 0; k < indices.length; k++) {
      const column = this.columns[indices[k]];
      if (!column.integer || isFixed(column)) continue;
      this.addDatum(indices[first], coefficients[k] / unit);
      this.weights.push(indices[first], coefficients[k] / unit);
    }
  }

  /** By the representative of each group. */
  scales(fineScale: number): Float64Array {
    const { data, weights } = this;
    const scales = new Float64Array(this.columns.length).fill(1);
    for (let k = 0; k < data.length; k += 2) {
      const group = this.find(data[k]);
      scales[group] = Math.min(fineScale, extendDenominator(scales[group], data[k + 1]));
    }
    for (let k = 0; k < data.length; k += 2) {
      const group = this.find(data[k]);
      if (Math.abs(data[k + 1]) * scales[group] > LARGEST_WHOLE) scales[group] = CONTINUOUS;
    }
    for (let k = 0; k < weights.length; k += 2) {
      const group = this.find(weights[k]);
      const steps = weights[k + 1] * scales[group];
      if (!isRoundingOf(Math.round(steps), steps)) scales[group] = CONTINUOUS;
    }
    this.isGeneral.forEach((isGeneral, column) => {
      if (isGeneral) scales[this.find(column)] = CONTINUOUS;
    });
    return scales;
  }
}
