// Why a node was left unsettled, which makes the status `limit`.
import type { Curve } from "../../dnf/program.js";
import { warning, type Diagnostic } from "../../syntax/diagnostic.js";

export function lacksBound({ origin }: Curve): Diagnostic {
  const message = "the search cannot be finished, since this function's argument has no bound";
  const hint = "give its variables bounds; the objective may also improve without end";
  return warning("curve-unbounded", message, origin.span, hint);
}

export function lacksAccuracy({ origin }: Curve): Diagnostic {
  const message = "this function cannot be enforced as accurately as the tolerance asks";
  const hint = "raise --tolerance, or rescale the model so that its values are nearer to 1";
  return warning("curve-unsettled", message, origin.span, hint);
}
