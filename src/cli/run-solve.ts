import type { Model } from "../model/model.js";
import { nodeHost } from "../node/host.js";
import { readSource } from "../node/read-source.js";
import { encodeResult, resultFormatOf } from "../results/formats.js";
import { toResult, withEarlier, type Answer } from "../solve/answer.js";
import { solveTargetOf, type SolveOptions } from "../solve/options.js";
import type { Result } from "../solve/result.js";
import { solveModel } from "../solve/solve.js";
import type { Host } from "../solve/target.js";
import { coloursFor } from "./colours.js";
import { compileKernelsEarly } from "./early-kernels.js";
import { exitStatusOf } from "./exit-status.js";
import { answerForFailure } from "./failure.js";
import { loadModel, protectInputs } from "./load-model.js";
import type { ModelFlags } from "./model-flags.js";
import { printJson } from "./output.js";
import { renderAnswer } from "./print-answer.js";
import { printDiagnostics } from "./print-diagnostics.js";
import { watched } from "./watch.js";

export interface SolveFlags extends ModelFlags, Omit<SolveOptions, "start" | "certificate"> {
  readonly json?: boolean;
  readonly output?: string;
  /** A file, where the options have its contents. */
  readonly start?: string;
  readonly certificate?: string;
}

async function readStart(model: Model, file: string): Promise<object> {
  const { parsePoint } = await import("../load/load-point.js");
  return (await parsePoint(model, await readSource(file))).given;
}

async function writeResult(file: string, model: Model, result: Result): Promise<void> {
  const { writeTextFile } = await import("../node/write-file.js");
  await writeTextFile(file, Buffer.from(await encodeResult(model, result, resultFormatOf(file)!)));
}

/** The file is replaced only by a certificate that has been written to its end. */
async function certifying(path: string, solve: (host: Host) => Promise<Answer>): Promise<Answer> {
  const { writeInPieces } = await import("../node/write-file.js");
  return writeInPieces(
    path,
    (writeCertificate) => solve({ ...nodeHost, writeCertificate }),
    ({ status, stats }) => status !== "error" && stats.proof !== undefined,
  );
}

/** Returns the exit status. */
export async function runSolve(file: string, flags: SolveFlags): Promise<number> {
  const { certificate, ...others } = flags;
  const isNative = solveTargetOf({ ...others, start: undefined }) === "native";
  if (isNative) await compileKernelsEarly();
  const { output, show } = flags;
  let owesJson = flags.json || output === "-";
  try {
    const exact = certificate !== undefined;
    if (exact) protectInputs(file, flags, certificate, "--certificate");
    const { model, diagnostics, timeLimit } = await loadModel(file, { ...flags, exact });
    const start = flags.start === undefined ? undefined : await readStart(model, flags.start);
    const solveWith = (host: Host): Promise<Answer> =>
      watched(({ options }) =>
        solveModel(model, { ...others, ...options, start, timeLimit }, host),
      );
    const answer = await (exact ? certifying(certificate, solveWith) : solveWith(nodeHost));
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
