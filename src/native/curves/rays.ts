import type { LpRow } from "../../lp/simplex.js";
import { dot } from "../../model/affine.js";
import { LEAST_DEPTH } from "../../numerics/curves.js";
import { largestEntry } from "./rows.js";

/** Whether the row fails far enough along the ray. */
export function cutsRay(row: LpRow, ray: Float64Array, tolerance = LEAST_DEPTH): boolean {
  const size = largestEntry(row.coefficients) * largestEntry(row.indices.map((j) => ray[j]));
  const rate = dot(row, ray) / size;
  return (rate > tolerance && row.upper < Infinity) || (rate < -tolerance && row.lower > -Infinity);
}

/** What the row asks of a ray. */
export function withoutConstant(row: LpRow): LpRow {
  const [lower, upper] = [row.lower, row.upper].map((end) => (Number.isFinite(end) ? 0 : end));
  return { indices: row.indices, coefficients: row.coefficients, lower, upper };
}
