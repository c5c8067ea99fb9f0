// Why a node was left unsettled, which makes the status `limit`.
import type { Curve, DisjunctiveProgram } from "../../dnf/program.js";
import { fail, warning, type Diagnostic } from "../../syntax/diagnostic.js";

const MOST_NAMES = 4;

export function lacksBound({ origin }: Curve): Diagnostic {
  const message = "the search cannot be finished, since this function's argument has no bound";
  const hint = "give its variables bounds; the objective may also improve without end";
  return warning("curve-unbounded", message, origin.span, hint);
}

/** For variables that leave the objective without any bound at all. */
export function refuseUnbounded(
  { columns }: DisjunctiveProgram,
  { origin }: Curve,
  variables: readonly number[],
): never {
  const names = variables.slice(0, MOST_NAMES).map((j) => `\`${columns[j].name}\``);
  const list = names.join(", ") + (variables.length > MOST_NAMES ? " and others" : "");
  const message = `the search needs a bound on ${list} here, and cannot derive one`;
  const hint =
    "declare bounds, as in `var x in [-10, 10]`; the objective may also improve without end";
  return fail("missing-bound", message, origin.span, hint);
}

export function isUndefinedAtLimit({ origin }: Curve): Diagnostic {
  const message = "the search cannot be finished where this divisor nears 0";
  const hint =
    "the best value may be approached there and never attained; keep the divisor away from 0";
  return warning("curve-undefined", message, origin.span, hint);
}

export function lacksAccuracy({ origin }: Curve): Diagnostic {
  const message = "this function cannot be enforced as accurately as the tolerance asks";
  const hint = "raise --tolerance, or rescale the model so that its values are nearer to 1";
  return warning("curve-unsettled", message, origin.span, hint);
}
