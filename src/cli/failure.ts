import { OUT_OF_TIME_CODE } from "../load/time-limit.js";
import { errorAnswer, type Answer } from "../solve/answer.js";
import { DiagnosticError, error } from "../syntax/diagnostic.js";

const LACK_OF_MEMORY = /out of memory|allocation failed|ENOMEM|ERR_WORKER_INIT_FAILED/i;

/** Any exception as an answer, so that `--json` prints its one object whatever happens. */
export function answerForFailure(failure: unknown): Answer {
  if (failure instanceof DiagnosticError) {
    const isLate = failure.diagnostics.some(({ code }) => code === OUT_OF_TIME_CODE);
    return { ...errorAnswer(failure.diagnostics), status: isLate ? "limit" : "error" };
  }
  if (LACK_OF_MEMORY.test(String(failure))) {
    const message = `the system refused the memory that this needs (${failure})`;
    const hint = "raise the limit that `ulimit -v` shows, or use fewer --threads";
    return { ...errorAnswer([error("out-of-memory", message, undefined, hint)]), status: "failed" };
  }
  const hint = "this is a bug in qlac; set QLAC_DEBUG=1 for a stack trace to report";
  const diagnostic = error("internal-error", String(failure), undefined, hint);
  return { ...errorAnswer([diagnostic]), status: "failed" };
}
