import { createReadStream } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { DEFAULT_TOLERANCE } from "../solve/options.js";
import { fail } from "../syntax/diagnostic.js";
import { verifyText, type Verification } from "../verify/verify.js";
import { coloursFor, type Colours } from "./colours.js";
import { EXIT } from "./exit-status.js";
import { answerForFailure } from "./failure.js";
import { loadModel } from "./load-model.js";
import type { ModelFlags } from "./model-flags.js";
import { formatNumber } from "../results/numbers.js";
import { printJson } from "./output.js";
import { alignColumns } from "./table.js";

export interface VerifyFlags extends ModelFlags {
  readonly gap?: number;
  readonly json?: boolean;
}

/** A longer fraction is left to the JSON. */
const LONGEST_FRACTION = 60;

async function* piecesOf(path: string): AsyncIterable<string> {
  try {
    yield* createReadStream(path, "latin1");
  } catch (failure) {
    const { errno = 0, message } = failure as NodeJS.ErrnoException;
    const [, reason = message] = getSystemErrorMap().get(errno) ?? [];
    fail("unreadable-file", `cannot read ${path}: ${reason}`);
  }
}

function render(verification: Verification, colours: Colours): string {
  const { verified, status, objective, bound, exact, margin, reason } = verification;
  const rows = [["certificate", verified ? colours.green("holds") : colours.red("is rejected")]];
  if (status) rows.push(["status", status]);
  if (objective !== undefined) {
    const isShown = exact!.objective!.includes("/") && exact!.objective!.length <= LONGEST_FRACTION;
    rows.push(["objective", formatNumber(objective) + (isShown ? ` (${exact!.objective})` : "")]);
  }
  if (bound !== undefined) rows.push(["bound", formatNumber(bound)]);
  if (margin !== undefined) rows.push(["margin", formatNumber(margin)]);
  if (reason) rows.push(["reason", reason]);
  return `${alignColumns(rows, 2).join("\n")}\n`;
}

/** Returns the exit status. */
export async function runVerify(
  file: string,
  certificate: string,
  flags: VerifyFlags,
): Promise<number> {
  try {
    const { model } = await loadModel(file, { ...flags, exact: true });
    const verification = await verifyText(
      model,
      piecesOf(certificate),
      flags.gap ?? DEFAULT_TOLERANCE,
    );
    if (flags.json) printJson(verification);
    else process.stdout.write(render(verification, coloursFor(process.stdout)));
    return verification.verified ? EXIT.decided : EXIT.undecided;
  } catch (failure) {
    const [fault] = answerForFailure(failure).diagnostics.filter(
      ({ severity }) => severity === "error",
    );
    if (flags.json) printJson({ verified: false, reason: fault?.message });
    throw failure;
  }
}
