import { errorAnswer, type Answer } from "../solve/answer.js";
import { DiagnosticError, error } from "../syntax/diagnostic.js";

const LACK_OF_MEMORY = /out of memory|allocation failed|ENOMEM|ERR_WORKER_INIT_FAILED/i;

/** Any exception as an answer, so that `--json` prints its one object whatever happens. */
export function answerForFailure(failure: unknown): Answer {
  if (failure instanceof DiagnosticError) return errorAnswer(failure.diagnostics);
  if (LACK_OF_MEMORY.test(String(failure))) {
    const message = `the system refused the memory that this needs (${failure})`;
    const hint = "raise the limit that `ulimit -v` shows, or use fewer --threads";
    return { ...errorAnswer([error("out-of-memory", message, undefined, hint)]), status: "failed" };
  }
  const hint = "this is a bug in qlac; set QLAC_DEBUG=1 for a stack trace to report";
  const diagnostic = error("internal-error", String(failure), undefined, hint);
  return { ...errorAnswer([diagnostic]), status: "failed" };
}
