import { nodeHost } from "../node/host.js";
import { toResult, withEarlier } from "../solve/answer.js";
import { solveTargetOf, type SolveOptions } from "../solve/options.js";
import { solveModel } from "../solve/solve.js";
import { coloursFor } from "./colours.js";
import { compileKernelsEarly } from "./early-kernels.js";
import { exitStatusOf } from "./exit-status.js";
import { answerForFailure } from "./failure.js";
import { loadModel } from "./load-model.js";
import type { ModelFlags } from "./model-flags.js";
import { printJson } from "./output.js";
import { renderAnswer } from "./print-answer.js";
import { printDiagnostics } from "./print-diagnostics.js";
import { watched } from "./watch.js";

export interface SolveFlags extends ModelFlags, SolveOptions {
  readonly json?: boolean;
}

/** Returns the exit status. */
export async function runSolve(file: string, flags: SolveFlags): Promise<number> {
  if (solveTargetOf(flags) === "native") await compileKernelsEarly();
  try {
    const { model, diagnostics } = await loadModel(file, flags);
    const answer = await watched(({ options }) =>
      solveModel(model, { ...flags, ...options }, nodeHost),
    );
    printDiagnostics(answer.diagnostics);
    if (flags.json) printJson(toResult(withEarlier(diagnostics, answer)));
    else if (answer.status !== "error") {
      process.stdout.write(renderAnswer(answer, model.declarations, coloursFor(process.stdout)));
    }
    return exitStatusOf(answer.status);
  } catch (failure) {
    if (flags.json) printJson(toResult(answerForFailure(failure)));
    throw failure;
  }
}
