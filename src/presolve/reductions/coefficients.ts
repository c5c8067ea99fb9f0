// Let the greatest value of a·x pass the side b by e. If one step of an integer column away from
// its bound takes off more than e, a step of e would do: the same whole points satisfy the row, and
// fewer fractional ones. So x <= 1000y with x <= 5 becomes x <= 5y (Savelsbergh).
import { Box } from "../../dnf/box.js";
import type { Row } from "../../dnf/program.js";
import { BOUND_ROUNDING, LEAST_BOUND_SHARE, WIDEST_SPREAD } from "../../numerics/reductions.js";
import { isSafeShift, largestCoefficient, leastCoefficient, rowOn, unitOf } from "../arithmetic.js";
import { rewriteSharedRows, type Reduction } from "../reduction.js";
import { usesOf } from "../uses.js";

export const tightenCoefficients: Reduction = (program) => {
  const { columns } = program;
  if (!columns.some(({ integer }) => integer)) return program;
  const box = new Box(columns);
  const { inDisjunct, inFunction } = usesOf(program);

  return rewriteSharedRows(program, (row): Row => {
    const { indices } = row;
    if (!indices.some((j) => columns[j].integer)) return row;
    // The first may be a face, and the second says how closely a curve must be met.
    if (indices.every((j) => inDisjunct[j]) || indices.some((j) => inFunction[j])) return row;
    const range = box.range(row);
    const sign = row.lower <= range[0] ? 1 : row.upper >= range[1] ? -1 : 0;
    const roughExcess = sign > 0 ? range[1] - row.upper : row.lower - range[0];
    if (sign === 0 || largestCoefficient(row) <= roughExcess) return row;
    let side = sign > 0 ? row.upper : -row.lower;
    const coefficients = row.coefficients.map((coefficient) => sign * coefficient);
    const ends = indices.map((j, k) => (coefficients[k] > 0 ? box.upper : box.lower)[j]);
    const excess = excessOf(coefficients, ends, side);
    const unit = unitOf(row, columns);
    if (!(excess * WIDEST_SPREAD > leastCoefficient(row) && excess < Infinity)) return row;

    let hasChanged = false;
    indices.forEach((j, k) => {
      const former = coefficients[k];
      if (!columns[j].integer || Math.abs(former) * (1 - LEAST_BOUND_SHARE) <= excess) return;
      const tighter = Math.sign(former) * excess;
      const rest = side - former * ends[k];
      if (!isSafeShift(side, former, ends[k], unit)) return;
      if (!isSafeShift(rest, -tighter, ends[k], unit)) return;
      side = rest + tighter * ends[k];
      coefficients[k] = tighter;
      hasChanged = true;
    });
    return hasChanged ? rowOn({ indices, coefficients }, -Infinity, side, row) : row;
  });
};

/** Never too small, since any larger value gives the same whole points as well. */
function excessOf(coefficients: readonly number[], ends: readonly number[], side: number): number {
  const terms = [-side, ...coefficients.map((coefficient, k) => coefficient * ends[k])].filter(
    (term) => term !== 0,
  );
  const sum = terms.reduce((total, term) => total + term, 0);
  const size = terms.reduce((total, term) => total + Math.abs(term), 0);
  const isExact =
    terms.length === 1 || (terms.every(Number.isInteger) && Number.isSafeInteger(size));
  return isExact ? sum : sum + BOUND_ROUNDING * size;
}
