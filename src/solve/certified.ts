import { certify } from "../certify/certify.js";
import type { Control } from "../dnf/outcome.js";
import type { Model } from "../model/model.js";
import { valuesByName } from "../model/values.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import { Statement } from "../verify/statement.js";
import type { Answer } from "./answer.js";
import { inModelSense } from "./check.js";

/** The share of the time that the first search may take. */
const SHARE_OF_FIRST = 0.3;
/** Its point should leave most of the gap to the proof. */
const SHARE_OF_GAP = 0.1;

/** Finds a point by the ordinary search, and then the exact answer with its proof. */
export async function certifiedAnswer(
  model: Model,
  search: (control: Control) => Promise<Answer>,
  control: Control,
  write: (text: string) => void,
): Promise<Answer> {
  const statement = new Statement(model);
  const now = performance.now();
  const deadline = now + SHARE_OF_FIRST * (control.deadline - now);
  // A method that cannot apply gives no hint, and the proof needs none.
  const first = await search({ ...control, deadline, gap: SHARE_OF_GAP * control.gap }).catch(
    (failure: unknown) => {
      if (!(failure instanceof DiagnosticError)) throw failure;
    },
  );
  const { status, point, objective, bound, stats } = await certify(
    model,
    statement,
    { point: first?.point, isBest: first?.status === "optimal" || first?.status === "infeasible" },
    control,
    write,
  );
  return {
    status,
    objective: inModelSense(model, objective),
    bound: inModelSense(model, bound),
    ...(point && { values: valuesByName(model, point), point, residual: 0 }),
    stats: { nodes: 0, seconds: 0, ...first?.stats, proof: stats },
    // Its warnings are about its own verdict.
    diagnostics: first?.diagnostics.filter(({ severity }) => severity === "note") ?? [],
  };
}
