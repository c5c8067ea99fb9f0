import { builderOf } from "../load/load-model.js";
import { toReported } from "../solve/answer.js";
import { NUMBER_RULES, TEXTS, type Rule, type Rules } from "../solve/option-rules.js";
import type { ReportedDiagnostic } from "../solve/result.js";
import { checkArgument, checkOptions, OBJECT, reportingFaults, TEXT } from "./arguments.js";
import { isLoaded, loadedBy, loadedFrom, remember } from "./loaded.js";

/** A model with its data. It never changes, and can be solved any number of times. */
export interface Model {
  /** The notes and warnings from loading it. */
  readonly diagnostics: readonly ReportedDiagnostic[];
}

export interface LoadOptions {
  /** The name that diagnostics show, and the place that relative imports start from. */
  readonly file?: string;
  /** Parameters and sets by name, as in a JSON data file. */
  readonly data?: object;
  /** Further constraints, in the model's language. */
  readonly with?: readonly string[];
  /** By how much a strict comparison of reals holds. */
  readonly margin?: number;
}

const LOAD_RULES: Rules<LoadOptions> = {
  file: TEXT,
  data: OBJECT,
  with: TEXTS,
  margin: NUMBER_RULES.positiveNumber,
};

const LONE_PATH = /^[^\s#]+\.qla$/;

const SOURCE: Rule = {
  expected: "its text or its bytes, as in `load(await readFile(path), { file: path })`",
  accepts: (value) =>
    typeof value === "string"
      ? !LONE_PATH.test(value)
      : value instanceof Uint8Array || isLoaded(value),
};

/**
 * Reads a model from its text. Given a loaded model, it gives another with the options changed,
 * and parses nothing again. Rejects with a `QlacError` that lists every fault.
 */
export function load(
  source: string | Uint8Array | Model,
  options: LoadOptions = {},
): Promise<Model> {
  return reportingFaults(async () => {
    checkArgument("the model", source, SOURCE);
    checkOptions(options, LOAD_RULES);
    const isText = typeof source === "string" || source instanceof Uint8Array;
    if (!isText && options.file !== undefined)
      throw new TypeError("A loaded model keeps its file.");
    const recipe = isText
      ? { builder: builderOf(source, options.file), options: {} }
      : loadedBy(source);
    const loaded = loadedFrom(recipe, options);
    const handle = { diagnostics: loaded.diagnostics.map(toReported) };
    remember(handle, loaded);
    return handle;
  });
}
