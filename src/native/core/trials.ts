import type { FormBound } from "../../dnf/forms.js";
import type { Simplex } from "../../lp/simplex.js";

/** Runs a trial with narrower bounds, and takes them back. */
export function within<Result>(
  lp: Simplex,
  bounds: readonly FormBound[],
  trial: () => Result,
): Result {
  lp.push();
  for (const bound of bounds) intersect(lp, bound);
  const result = trial();
  lp.pop();
  return result;
}

/** Narrows a variable's bounds. Returns whether they changed. */
export function intersect(lp: Simplex, { variable, lower, upper }: FormBound): boolean {
  const formerLower = lp.lower(variable);
  const formerUpper = lp.upper(variable);
  if (lower <= formerLower && upper >= formerUpper) return false;
  lp.setBounds(variable, Math.max(lower, formerLower), Math.min(upper, formerUpper));
  return true;
}
