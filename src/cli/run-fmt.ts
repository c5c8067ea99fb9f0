import { stat } from "node:fs/promises";
import { relative } from "node:path";
import { encodeLike } from "../editor/format/encoding.js";
import { formatSource } from "../editor/format/format.js";
import { isIgnored, styleFor } from "../editor/format/style.js";
import { modelsIn } from "../node/model-files.js";
import { readSourceAndBytes } from "../node/read-source.js";
import { writeTextFile } from "../node/write-file.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import { printable } from "./colours.js";
import { EXIT } from "./exit-status.js";
import { printDiagnostics } from "./print-diagnostics.js";

async function filesAt(path: string): Promise<string[]> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  return isFolder ? (await modelsIn([path])).map((file) => relative(".", file)) : [path];
}

async function formatFile(path: string, check: boolean): Promise<void> {
  const isPiped = path === "-";
  if (!isPiped && (await isIgnored(path))) return;
  const [source, bytes] = await readSourceAndBytes(path);
  const text = await formatSource(source, await styleFor(isPiped ? "stdin.qla" : path));
  const formatted = text === source.text ? bytes : encodeLike(text, source, bytes);
  if (isPiped && !check) return void process.stdout.write(formatted);
  if (formatted === bytes) return;
  if (check) process.exitCode = EXIT.badInput;
  else await writeTextFile(path, formatted);
  process.stdout.write(`${printable(source.name)}\n`);
}

/** Lists the files that change. A fault in one file does not stop the others. */
export async function runFmt(paths: string[], { check = false }): Promise<void> {
  for (const path of new Set((await Promise.all(paths.map(filesAt))).flat())) {
    try {
      await formatFile(path, check);
    } catch (failure) {
      if (!(failure instanceof DiagnosticError)) throw failure;
      printDiagnostics(failure.diagnostics);
      process.exitCode = EXIT.badInput;
    }
  }
}
