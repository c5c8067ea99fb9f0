import { platformFiles } from "#platform/files";
import { suppliedValues } from "../data/values.js";
import { buildModel, type Built } from "../model/build.js";
import { Budget } from "../model/ground/budget.js";
import { DiagnosticError, hasErrors } from "../syntax/diagnostic.js";
import { openSource, sourceOfBytes, withoutMark } from "./decode.js";
import { importsFrom } from "./imports.js";

interface FileOptions {
  /** The values of `--data` and `--param`. */
  readonly data?: readonly string[];
  readonly param?: readonly string[];
  readonly margin?: number;
}

interface TextOptions {
  readonly file?: string;
  readonly data?: object;
  readonly margin?: number;
}

function faultsOf(thrown: unknown): Built {
  if (thrown instanceof DiagnosticError) return { diagnostics: thrown.diagnostics };
  throw thrown;
}

/** `file` is a path, or `-` for standard input. */
export async function loadModelFile(
  file: string,
  options: FileOptions = {},
  fileSystem = platformFiles.fileSystem,
): Promise<Built> {
  const { data: files = [], param: parameters = [], margin } = options;
  const resolveImport = importsFrom(fileSystem);
  try {
    const source = await openSource(fileSystem, file);
    if (files.length + parameters.length === 0)
      return buildModel(source, { margin, resolveImport });
    const { loadData } = await import("./load-data.js");
    const budget = new Budget();
    const { diagnostics: ofData, ...supplied } = await loadData(
      files,
      parameters,
      budget,
      fileSystem,
    );
    if (budget.exhausted) return { diagnostics: ofData };
    const built = buildModel(source, { ...supplied, margin, budget, resolveImport });
    const diagnostics = [...ofData, ...built.diagnostics];
    return hasErrors(diagnostics) ? { diagnostics } : { model: built.model, diagnostics };
  } catch (thrown) {
    return faultsOf(thrown);
  }
}

export function loadModelText(
  text: string | Uint8Array,
  options: TextOptions = {},
  fileSystem = platformFiles.fileSystem,
): Built {
  const { file: name = "model.qla", data = {}, margin } = options;
  const resolveImport = importsFrom(fileSystem);
  try {
    const source =
      typeof text === "string" ? { name, text: withoutMark(text) } : sourceOfBytes(name, text);
    return buildModel(source, { data: suppliedValues(data), margin, resolveImport });
  } catch (thrown) {
    return faultsOf(thrown);
  }
}
