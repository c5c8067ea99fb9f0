import { fraction } from "../model/fraction.js";
import { CUT_SLACK } from "../numerics/proof-tolerances.js";
import { rowOf } from "../verify/row.js";
import type { Literal } from "../verify/atoms.js";
import type { Remainder } from "./multipliers.js";
import type { Prover } from "./prover.js";

/** A cut's largest coefficient, as an integer. */
const PRECISION = 2 ** 36;

/**
 * The atom "sum + shift >= 0" in integers, loosened by more than their rounding can cost within the
 * box. Its inequality is the sum divided by `largest`.
 */
export function roundedCut(
  { trail, propagation, statement }: Prover,
  sum: Remainder,
  shift: number,
): { literal: Literal; largest: number } | undefined {
  const columns = sum.columns.filter((column) => !sum.isCancelled(column));
  const largest = columns.reduce((most, j) => Math.max(most, Math.abs(sum.sums[j])), 0);
  const constant = sum.constant + shift;
  let slack = CUT_SLACK * Math.abs(constant);
  for (const j of sum.columns) {
    const reach = Math.max(Math.abs(trail.limits[2 * j]), Math.abs(trail.limits[2 * j + 1]));
    const error = sum.isCancelled(j) ? 2 * Math.abs(sum.sums[j]) : 0;
    if (reach < Infinity) slack += reach * (error + largest / PRECISION);
  }
  if (!(largest > 0) || !Number.isFinite((constant + slack) / largest)) return undefined;
  const whole = (value: number): bigint => BigInt(Math.round((value / largest) * PRECISION));
  const terms = new Map(columns.map((j) => [j, fraction(whole(sum.sums[j]))]));
  const form = { terms, constant: fraction(whole(constant + slack) + 1n) };
  return { literal: propagation.literalFor(rowOf(form, statement.isInteger)), largest };
}
