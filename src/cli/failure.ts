import { errorAnswer, type Answer } from "../solve/answer.js";
import { DiagnosticError, error } from "../syntax/diagnostic.js";

/** Any exception as an answer, so that `--json` prints its one object whatever happens. */
export function answerForFailure(failure: unknown): Answer {
  if (failure instanceof DiagnosticError) return errorAnswer(failure.diagnostics);
  const hint = "this is a bug in qlac; set QLAC_DEBUG=1 for a stack trace to report";
  const diagnostic = error("internal-error", String(failure), undefined, hint);
  return { ...errorAnswer([diagnostic]), status: "failed" };
}
