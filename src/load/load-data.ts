import { parseParameter, splitDataArgument, splitParameterArgument } from "../data/arguments.js";
import { parseJsonData, parseJsonValue } from "../data/json.js";
import type { Data, Supplied } from "../model/build.js";
import type { Budget } from "../model/ground/budget.js";
import { DiagnosticError, fail, type Diagnostic } from "../syntax/diagnostic.js";
import { openSource } from "./decode.js";
import type { FileSystem } from "./file-system.js";

export interface LoadedData {
  readonly data: ReadonlyMap<string, Supplied>;
  readonly dataIsIncomplete: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

/** Reads the values of `--data` and `--param`. A later value overrides, and `--param` is last. */
export async function loadData(
  files: readonly string[],
  parameters: readonly string[],
  budget: Budget,
  fileSystem: FileSystem,
): Promise<LoadedData> {
  const data = new Map<string, Supplied>();
  const diagnostics: Diagnostic[] = [];
  let dataIsIncomplete = false;
  const attempt = async (name: string | undefined, read: () => unknown): Promise<void> => {
    try {
      await read();
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      diagnostics.push(...thrown.diagnostics);
      if (name === undefined) dataIsIncomplete = true;
      else data.set(name, {});
    }
  };

  for (const { name, file } of files.map(splitDataArgument)) {
    if (budget.exhausted) break;
    await attempt(name, async () => {
      if (name !== undefined)
        data.set(name, { value: await readValue(fileSystem, file, diagnostics, budget) });
      else
        for (const [key, supplied] of await readObject(fileSystem, file, budget))
          data.set(key, supplied);
    });
  }
  for (const argument of parameters) {
    await attempt(splitDataArgument(argument).name, () => {
      const { name, literal } = splitParameterArgument(argument);
      data.set(name, parseParameter(name, literal));
    });
  }
  return { data, dataIsIncomplete, diagnostics };
}

async function readObject(
  fileSystem: FileSystem,
  file: string,
  budget: Budget,
): Promise<Map<string, Supplied>> {
  if (/\.(csv|tsv)$/i.test(file)) {
    const hint = `write \`--data NAME=${file}\``;
    fail("bad-data", `the table ${file} needs the name of its parameter`, undefined, hint);
  }
  return parseJsonData(await openSource(fileSystem, file), budget);
}

/** In a table, one row or one column is a vector. */
async function readValue(
  fileSystem: FileSystem,
  file: string,
  warnings: Diagnostic[],
  budget: Budget,
): Promise<Data> {
  const source = await openSource(fileSystem, file);
  if (/\.json$/i.test(file)) return parseJsonValue(source, budget);
  const { parseTable } = await import("../data/csv.js");
  const rows = parseTable(source, { onWarning: (warning) => warnings.push(warning), budget });
  return rows.length === 1 || rows[0].length === 1 ? rows.flat() : rows;
}
