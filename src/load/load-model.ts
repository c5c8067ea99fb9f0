import { platformFiles } from "#platform/files";
import { isInstanceFile } from "../formats/endings.js";
import { dataFrom } from "../data/supplier.js";
import { inputsOfValues } from "../data/values.js";
import { buildModel, type Built } from "../model/build.js";
import { Budget } from "../model/ground/budget.js";
import { DiagnosticError, hasErrors, type Diagnostic } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse.js";
import type { SourceFile } from "../syntax/source.js";
import { openSource, sourceOfBytes, withoutMark } from "./decode.js";
import { importsFrom } from "./imports.js";
import type { LoadedData } from "./load-data.js";
import { builtBefore } from "./time-limit.js";

interface FileOptions {
  /** The values of `--data` and `--param`. */
  readonly data?: readonly string[];
  readonly param?: readonly string[];
  readonly with?: readonly string[];
  readonly margin?: number;
  /** As in `BuildOptions`. */
  readonly exact?: boolean;
  /** A value of `performance.now()`. */
  readonly deadline?: number;
}

export interface TextOptions {
  readonly file?: string;
  readonly data?: object;
  readonly with?: readonly string[];
  readonly margin?: number;
  readonly exact?: boolean;
}

/** Data replaces the earlier name by name, and constraints add to the earlier ones. */
export function changed<Options extends TextOptions>(
  earlier: Options,
  changes: TextOptions,
): Options {
  return {
    ...earlier,
    margin: changes.margin ?? earlier.margin,
    ...(changes.exact && { exact: true }),
    data: { ...earlier.data, ...changes.data },
    with: [...(earlier.with ?? []), ...(changes.with ?? [])],
  };
}

function faultsOf(thrown: unknown): Built {
  if (thrown instanceof DiagnosticError) return { diagnostics: thrown.diagnostics };
  throw thrown;
}

function after(ofData: readonly Diagnostic[], built: Built): Built {
  const diagnostics = [...ofData, ...built.diagnostics];
  return hasErrors(diagnostics) ? { diagnostics } : { model: built.model, diagnostics };
}

/** `file` is a path, or `-` for standard input. */
export async function loadModelFile(
  file: string,
  options: FileOptions = {},
  fileSystem = platformFiles.fileSystem,
): Promise<Built> {
  const { data: files = [], param: parameters = [], margin, exact, deadline = Infinity } = options;
  const settings = { margin, exact, with: options.with, resolveImport: importsFrom(fileSystem) };
  try {
    if (isInstanceFile(file)) {
      const { loadInstance } = await import("./load-instance.js");
      return loadInstance(file, (await fileSystem.open(file)).bytes, options);
    }
    const source = await openSource(fileSystem, file);
    if (files.length + parameters.length === 0)
      return builtBefore(deadline, () => buildModel(source, settings));
    const { loadData } = await import("./load-data.js");
    const budget = new Budget();
    const { diagnostics: ofData, inputs } = await loadData(files, parameters, budget, fileSystem);
    if (budget.exhausted) return { diagnostics: ofData };
    const build = (): Built => buildModel(source, { ...settings, data: dataFrom(inputs), budget });
    return after(ofData, builtBefore(deadline, build));
  } catch (thrown) {
    return faultsOf(thrown);
  }
}

function remembering<Given extends unknown[], Value>(
  compute: (...given: Given) => Value,
  keyOf: (...given: Given) => string,
): (...given: Given) => Value {
  const known = new Map<string, Value>();
  return (...given) => {
    const key = keyOf(...given);
    if (!known.has(key)) known.set(key, compute(...given));
    return known.get(key)!;
  };
}

export type Builder = (options: Omit<TextOptions, "file">) => Built;

/** Builds one text with any data, and reads and parses it and its imports only the first time. */
export function builderOf(
  text: string | Uint8Array,
  name = "model.qla",
  fileSystem = platformFiles.fileSystem,
  fileData: LoadedData = { inputs: [], diagnostics: [] },
): Builder {
  const { diagnostics: ofData, inputs: ofFiles } = fileData;
  const kept = {
    resolveImport: remembering(importsFrom(fileSystem), (path, from) => `${from.name}\0${path}`),
    parse: remembering(parse, (file) => `${file.name}\0${file.text.length}`),
  };
  let source: SourceFile | undefined;
  return ({ data = {}, margin, exact, with: added }) => {
    try {
      source ??=
        typeof text === "string" ? { name, text: withoutMark(text) } : sourceOfBytes(name, text);
      const budget = new Budget();
      const inputs = [...ofFiles, ...inputsOfValues(data, budget)];
      const supplied = { data: inputs.length > 0 ? dataFrom(inputs) : undefined, budget };
      return after(
        ofData,
        buildModel(source, { ...kept, ...supplied, margin, exact, with: added }),
      );
    } catch (thrown) {
      return faultsOf(thrown);
    }
  };
}

export function loadModelText(
  text: string | Uint8Array,
  options: TextOptions = {},
  fileSystem = platformFiles.fileSystem,
): Built {
  return builderOf(text, options.file, fileSystem)(options);
}
