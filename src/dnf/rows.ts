import type { LpRow } from "../lp/simplex.js";
import type { Affine } from "../model/affine.js";

/** lower <= form <= upper */
export function rowBetween(lower: number, form: Affine, upper: number): LpRow {
  const { indices, coefficients, constant } = form;
  return { indices, coefficients, lower: lower - constant, upper: upper - constant };
}
