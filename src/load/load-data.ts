import { parseParameter, splitDataArgument, splitParameterArgument } from "../data/arguments.js";
import { csvTable } from "../data/csv.js";
import { isNameOrPlural } from "../data/headers.js";
import type { Input } from "../data/input.js";
import { parseJsonData, parseJsonValue } from "../data/json.js";
import type { Budget } from "../model/ground/budget.js";
import { DiagnosticError, fail, type Diagnostic } from "../syntax/diagnostic.js";
import { sourceOfBytes } from "./decode.js";
import type { FileSystem } from "./file-system.js";

export interface LoadedData {
  readonly inputs: readonly Input[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Reads the values of `--data` and `--param`. A later value overrides, and `--param` is last. */
export async function loadData(
  files: readonly string[],
  parameters: readonly string[],
  budget: Budget,
  fileSystem: FileSystem,
): Promise<LoadedData> {
  let inputs: readonly Input[] = [];
  const diagnostics: Diagnostic[] = [];
  const attempt = async (
    argument: string,
    read: () => Promise<readonly Input[]>,
  ): Promise<void> => {
    try {
      inputs = inputs.concat(await read());
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      diagnostics.push(...thrown.diagnostics);
      inputs = [...inputs, { name: splitDataArgument(argument).name, origin: argument }];
    }
  };

  for (const argument of files) {
    if (budget.exhausted) break;
    const { name, file } = splitDataArgument(argument);
    await attempt(argument, async () => inputsIn(await fileSystem.open(file), name, budget));
  }
  for (const argument of parameters) {
    await attempt(argument, async () => {
      const { name, literal } = splitParameterArgument(argument);
      return [parseParameter(name, literal)];
    });
  }
  return { inputs, diagnostics };
}

/** `name` is that of `--data NAME=FILE`. */
async function inputsIn(
  { name: file, bytes }: { readonly name: string; readonly bytes: Uint8Array },
  name: string | undefined,
  budget: Budget,
): Promise<readonly Input[]> {
  const isArchive = String.fromCharCode(...bytes.subarray(0, 4)) === "PK\x03\x04";
  if (isArchive || /\.xls[xm]$/i.test(file)) {
    const { readWorkbook } = await import("../data/workbook.js");
    const sheets = await readWorkbook(file, bytes, budget);
    if (name === undefined) return sheets;
    const sheet =
      sheets.length === 1
        ? sheets[0]
        : sheets.find(({ content }) => isNameOrPlural(content.title, name));
    if (sheet) return [{ ...sheet, name }];
    const hint = `its sheets are ${sheets.map(({ content }) => `"${content.title}"`).join(", ") || "empty"}`;
    fail("bad-workbook", `${file} has no sheet named \`${name}\``, undefined, hint);
  }
  const source = sourceOfBytes(file, bytes);
  const input = { name, origin: file, span: { source, start: 0, end: 0 } };
  const isJson =
    /\.json$/i.test(file) ||
    (name === undefined && !/\.[ct]sv$/i.test(file) && /^\s*(?:[{[/]|$)/.test(source.text));
  if (!isJson) return [{ ...input, content: csvTable(source, budget) }];
  return name === undefined
    ? parseJsonData(source, budget)
    : [{ ...input, content: parseJsonValue(source, budget) }];
}
