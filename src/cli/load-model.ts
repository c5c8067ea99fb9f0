import { existsSync, statSync } from "node:fs";
import { splitDataArgument } from "../data/arguments.js";
import { isInstanceFile } from "../formats/endings.js";
import type { Model } from "../model/model.js";
import { loadModelFile } from "../load/load-model.js";
import { DiagnosticError, fail, type Diagnostic } from "../syntax/diagnostic.js";
import { buildParserEarly } from "./early-parser.js";
import type { ModelFlags } from "./model-flags.js";
import { printDiagnostics } from "./print-diagnostics.js";

interface LoadedModel {
  readonly model: Model;
  readonly diagnostics: readonly Diagnostic[];
  /** What loading has left of it. */
  readonly timeLimit: number;
}

/** Two paths to one file, as through a link, have the same identity. */
function identityOf(path: string): string | undefined {
  if (path === "-" || !existsSync(path)) return undefined;
  const status = statSync(path, { bigint: true });
  return status.isFile() ? `${status.dev}:${status.ino}` : undefined;
}

export function protectInputs(
  file: string,
  { data = [] }: ModelFlags,
  output: string,
  flag = "-o",
): void {
  const target = identityOf(output);
  const inputs = [file, ...data.map((argument) => splitDataArgument(argument).file)];
  if (target && inputs.some((input) => identityOf(input) === target)) {
    fail(
      "cannot-write",
      `${output} is an input, and would be lost`,
      undefined,
      `give ${flag} another name`,
    );
  }
}

function refuseOtherFormats(file: string): void {
  const [ending] = /\.(nl|smt2|mof\.json)$/i.exec(file) ?? [];
  if (ending)
    fail("unreadable-file", `qlac writes ${ending} files, but reads only .qla, .lp and .mps files`);
  if (/\.(csv|json)$/i.test(file)) {
    const hint = "name the model first, and give this file with `--data`";
    fail("unreadable-file", `${file} is data, not a model`, undefined, hint);
  }
}

function suggestEnding(file: string): void {
  if (file === "-" || !identityOf(`${file}.qla`)) return;
  const isFolder = statSync(file, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder === false) return;
  const reason = isFolder ? "it is a folder" : "no such file";
  fail("unreadable-file", `cannot read ${file}: ${reason}`, undefined, `did you mean ${file}.qla?`);
}

/** Prints the warnings at once: one may be a reason to stop a long solve. Errors are thrown. */
export async function loadModel(
  file: string,
  flags: ModelFlags & {
    readonly output?: string;
    readonly timeLimit?: number;
    readonly exact?: boolean;
  },
): Promise<LoadedModel> {
  const deadline = performance.now() + 1000 * (flags.timeLimit ?? Infinity);
  if (flags.output !== undefined) protectInputs(file, flags, flags.output);
  refuseOtherFormats(file);
  suggestEnding(file);
  if (!isInstanceFile(file)) buildParserEarly();
  const { model, diagnostics } = await loadModelFile(file, { ...flags, deadline });
  if (!model) throw new DiagnosticError(diagnostics);
  printDiagnostics(diagnostics);
  return { model, diagnostics, timeLimit: Math.max(0, deadline - performance.now()) / 1000 };
}
