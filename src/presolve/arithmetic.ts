// Rewriting a row rounds its numbers. These functions refuse where that could change an answer.
import type { Column, Row } from "../dnf/program.js";
import { CANCELLATION, type Affine, type Linear } from "../model/affine.js";
import { HARMLESS_SHIFT, INTEGER_ROW_UNIT, LEAST_REMAINDER } from "../numerics/reductions.js";

export function largestCoefficient({ coefficients }: Linear): number {
  let largest = 0;
  for (let k = 0; k < coefficients.length; k++)
    largest = Math.max(largest, Math.abs(coefficients[k]));
  return largest;
}

export function leastCoefficient({ coefficients }: Linear): number {
  let least = Infinity;
  for (let k = 0; k < coefficients.length; k++) least = Math.min(least, Math.abs(coefficients[k]));
  return least;
}

export function coefficientOf({ indices, coefficients }: Linear, column: number): number {
  return coefficients[indices.indexOf(column)] ?? 0;
}

export function withoutTerm({ indices, coefficients }: Linear, position: number): Linear {
  return {
    indices: indices.toSpliced(position, 1),
    coefficients: coefficients.toSpliced(position, 1),
  };
}

export function termsWhere(
  { indices, coefficients }: Linear,
  isKept: (column: number) => boolean,
): Linear {
  return {
    indices: indices.filter(isKept),
    coefficients: coefficients.filter((_, k) => isKept(indices[k])),
  };
}

/** What a shift of a row's sides is measured in. A row of integers has next to no tolerance. */
export function unitOf(form: Linear, columns: readonly Column[]): number {
  const unit = leastCoefficient(form);
  return form.indices.every((j) => columns[j].integer)
    ? INTEGER_ROW_UNIT * Math.min(1, unit)
    : unit;
}

/**
 * Whether side − coefficient · value is as good as exact, in a row whose coefficients are about
 * `unit`. It is not where large numbers cancel and bare their rounding, as two timestamps do.
 */
export function isSafeShift(
  side: number,
  coefficient: number,
  value: number,
  unit: number,
): boolean {
  if (!Number.isFinite(side) || value === 0) return true;
  const size = Math.abs(side) + Math.abs(coefficient * value);
  if (Number.EPSILON * size <= HARMLESS_SHIFT * unit) return true;
  const isWhole = [side, coefficient, value].every(Number.isInteger);
  return isWhole
    ? size <= Number.MAX_SAFE_INTEGER
    : size <= 2 * Math.abs(side - coefficient * value);
}

/** The form with the column replaced by `value`, without the constant that this brings. */
export function replaceTerm(form: Linear, column: number, value: Linear): Linear | undefined {
  const factor = coefficientOf(form, column);
  const indices: number[] = [];
  const coefficients: number[] = [];
  let l = 0;
  let r = 0;
  while (l < form.indices.length || r < value.indices.length) {
    const index = Math.min(form.indices[l] ?? Infinity, value.indices[r] ?? Infinity);
    const first = form.indices[l] === index ? form.coefficients[l++] : 0;
    const second = value.indices[r] === index ? factor * value.coefficients[r++] : 0;
    const sum = first + second;
    if (index === column || sum === 0) continue;
    const isExact = Number.isSafeInteger(first) && Number.isSafeInteger(second);
    if (!isExact && Math.abs(sum) <= CANCELLATION * Math.abs(first)) continue;
    if (!isExact && !(Math.abs(sum) >= LEAST_REMAINDER * Math.abs(first))) return undefined;
    indices.push(index);
    coefficients.push(sum);
  }
  return { indices, coefficients };
}

/** The row with the column replaced by `value`, unless rounding would spoil it. */
export function replaceInRow(
  row: Row,
  column: number,
  value: Affine,
  columns: readonly Column[],
): Row | undefined {
  const form = replaceTerm(row, column, value);
  if (!form) return undefined;
  const factor = coefficientOf(row, column);
  const unit = unitOf(form, columns);
  const isSafe = (side: number): boolean => isSafeShift(side, factor, value.constant, unit);
  if (!isSafe(row.lower) || !isSafe(row.upper)) return undefined;
  const shift = factor * value.constant;
  return rowOn(form, row.lower - shift, row.upper - shift, row);
}

/** Rows are all built with their fields in one order, which keeps the code that reads them fast. */
export function rowOn(
  { indices, coefficients }: Linear,
  lower: number,
  upper: number,
  { origin }: Pick<Row, "origin">,
): Row {
  return { indices, coefficients, lower, upper, origin };
}

export function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? Math.abs(first) : greatestCommonDivisor(second, first % second);
}
