import type { DisjunctiveProgram } from "../../dnf/program.js";

/** Lowers a cutoff to just above the greatest value below it that the objective can take. */
export type ObjectiveGrid = (cutoff: number) => number;

/** What rounding in an LP's bound may add to it, in steps of the grid. */
const SAFETY = 1e-4;

/** With integer coefficients on integer columns, the objective moves in steps of their divisor. */
export function objectiveGrid({ objective, columns }: DisjunctiveProgram): ObjectiveGrid {
  const { indices, coefficients, constant } = objective;
  const isIntegral = indices.every(
    (column, k) => columns[column].integer && Number.isSafeInteger(coefficients[k]),
  );
  if (indices.length === 0 || !isIntegral) return (cutoff) => cutoff;
  const step = coefficients.reduce(greatestCommonDivisor, 0);
  return (cutoff) => {
    const steps = Math.ceil((cutoff - constant) / step - 1e-9) - 1;
    return Math.min(cutoff, constant + step * (steps + SAFETY + 1e-9 * Math.abs(steps)) || cutoff);
  };
}

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? Math.abs(first) : greatestCommonDivisor(second, first % second);
}
