// A row of integer columns, divided by the greatest common divisor of its coefficients, takes whole
// values only. So its sides round inwards, and 3x − 3y = 1 is impossible.
import { roundUp } from "../../dnf/box.js";
import type { Column, Row } from "../../dnf/program.js";
import { CANCELLATION } from "../../model/affine.js";
import { greatestCommonDivisor, leastCoefficient, rowOn } from "../arithmetic.js";
import { impossibleRow, rewriteRows, type Reduction } from "../reduction.js";

/** Coefficients with up to four decimals, and thirds, are made whole. */
const MULTIPLIERS = [1, 10, 100, 1000, 10_000, 30_000];

export const roundIntegerRows: Reduction = (program) => {
  const { columns } = program;
  if (!columns.some(({ integer }) => integer)) return program;
  return rewriteRows(
    program,
    (row) => (row.indices.length > 0 && inLowestTerms(row, columns)) || row,
  );
};

function isNearlyWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= CANCELLATION * Math.abs(value);
}

function inLowestTerms(row: Row, columns: readonly Column[]): Row | undefined {
  if (!row.indices.every((j) => columns[j].integer)) return undefined;
  const hasWholeSides = Math.floor(row.lower) === row.lower && Math.floor(row.upper) === row.upper;
  if (hasWholeSides && row.coefficients.every(Number.isInteger) && leastCoefficient(row) === 1)
    return undefined;
  const multiplier = MULTIPLIERS.find((factor) =>
    row.coefficients.every((coefficient) => isNearlyWhole(factor * coefficient)),
  );
  if (!multiplier) return undefined;
  const wholes = row.coefficients.map((coefficient) => Math.round(multiplier * coefficient));
  if (!wholes.every(Number.isSafeInteger)) return undefined;
  const divisor = wholes.reduce(greatestCommonDivisor, 0);
  const least = (side: number): number => {
    const scaled = multiplier * side;
    if (Math.abs(scaled) > Number.MAX_SAFE_INTEGER) return scaled / divisor;
    return Math.ceil(roundUp(scaled) / divisor) + 0;
  };
  const [lower, upper] = [least(row.lower), 0 - least(-row.upper)];
  if (lower > upper) return impossibleRow(row.origin);
  if (multiplier === divisor && lower === row.lower && upper === row.upper) return undefined;
  const coefficients = wholes.map((whole) => whole / divisor);
  return rowOn({ indices: row.indices, coefficients }, lower, upper, row);
}
