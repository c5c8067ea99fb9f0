import { nodeHost } from "../node/host.js";
import { toReported, toResult } from "../solve/answer.js";
import { compareModel, toComparison, type Runs } from "../solve/compare.js";
import type { CompareOptions } from "../solve/options.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { coloursFor } from "./colours.js";
import { compileKernelsEarly } from "./early-kernels.js";
import { EXIT, exitStatusOf } from "./exit-status.js";
import { answerForFailure } from "./failure.js";
import { loadModel } from "./load-model.js";
import type { ModelFlags } from "./model-flags.js";
import { printJson } from "./output.js";
import { renderComparison } from "./print-comparison.js";
import { printDiagnostics } from "./print-diagnostics.js";
import { watched } from "./watch.js";

interface CompareFlags extends ModelFlags, CompareOptions {
  readonly json?: boolean;
}

/** A comparison has done its job when some method decides the model and none contradicts it. */
export function exitStatusOfRuns({ runs, disagreements }: Runs): number {
  if (disagreements.length > 0) return EXIT.undecided;
  const statuses = runs.map(({ answer }) => exitStatusOf(answer.status));
  return statuses.includes(EXIT.decided) ? EXIT.decided : Math.max(...statuses);
}

/** Several methods may find the same fault, such as a missing bound. */
function distinctDiagnostics({ runs }: Runs): Diagnostic[] {
  const all = runs.flatMap(({ answer }) => answer.diagnostics);
  return [...new Map(all.map((each) => [JSON.stringify(toReported(each)), each])).values()];
}

/** Returns the exit status. */
export async function runCompare(file: string, flags: CompareFlags): Promise<number> {
  await compileKernelsEarly();
  try {
    const { model, diagnostics, timeLimit } = await loadModel(file, flags);
    const compared = await watched(({ options, restart }) =>
      compareModel(model, { ...flags, ...options, timeLimit }, nodeHost, { onMethod: restart }),
    );
    printDiagnostics(distinctDiagnostics(compared));
    if (flags.json) printJson(toComparison(compared, diagnostics));
    else process.stdout.write(renderComparison(compared, coloursFor(process.stdout)));
    return exitStatusOfRuns(compared);
  } catch (failure) {
    if (flags.json) printJson({ agree: false, runs: [], ...toResult(answerForFailure(failure)) });
    throw failure;
  }
}
