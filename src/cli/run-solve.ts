import type { Model } from "../model/model.js";
import { nodeHost } from "../node/host.js";
import { readSource } from "../node/read-source.js";
import { encodeResult, resultFormatOf } from "../results/formats.js";
import { toResult, withEarlier } from "../solve/answer.js";
import { solveTargetOf, type SolveOptions } from "../solve/options.js";
import type { Result } from "../solve/result.js";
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

export interface SolveFlags extends ModelFlags, Omit<SolveOptions, "start"> {
  readonly json?: boolean;
  readonly output?: string;
  /** A file, where the options have its contents. */
  readonly start?: string;
}

async function readStart(model: Model, file: string): Promise<object> {
  const { parsePoint } = await import("../load/load-point.js");
  return parsePoint(model, await readSource(file)).given;
}

async function writeResult(file: string, model: Model, result: Result): Promise<void> {
  const { writeTextFile } = await import("../node/write-file.js");
  await writeTextFile(file, Buffer.from(await encodeResult(model, result, resultFormatOf(file)!)));
}

/** Returns the exit status. */
export async function runSolve(file: string, flags: SolveFlags): Promise<number> {
  if (solveTargetOf({ ...flags, start: undefined }) === "native") await compileKernelsEarly();
  const { output, show } = flags;
  let owesJson = flags.json || output === "-";
  try {
    const { model, diagnostics, timeLimit } = await loadModel(file, flags);
    const start = flags.start === undefined ? undefined : await readStart(model, flags.start);
    const answer = await watched(({ options }) =>
      solveModel(model, { ...flags, ...options, start, timeLimit }, nodeHost),
    );
    printDiagnostics(answer.diagnostics);
    const result = (): Result => toResult(withEarlier(diagnostics, answer));
    // The answer is printed first, so that a file that cannot be written does not lose it.
    if (owesJson) printJson(result());
    else if (answer.status !== "error") {
      process.stdout.write(renderAnswer(answer, model, show, coloursFor(process.stdout)));
    }
    owesJson = false;
    if (output !== undefined && output !== "-" && answer.status !== "error") {
      await writeResult(output, model, result());
    }
    return exitStatusOf(answer.status);
  } catch (failure) {
    if (owesJson) printJson(toResult(answerForFailure(failure)));
    throw failure;
  }
}
