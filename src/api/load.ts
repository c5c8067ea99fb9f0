import { loadModelText } from "../load/load-model.js";
import { toReported } from "../solve/answer.js";
import { NUMBER_RULES, type Rule, type Rules } from "../solve/option-rules.js";
import type { ReportedDiagnostic, Values } from "../solve/result.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import { checkArgument, checkOptions, OBJECT, reportingFaults, TEXT } from "./arguments.js";
import { remember } from "./loaded.js";

/** A model with its data. It never changes, and can be solved any number of times. */
export interface Model {
  /** The notes and warnings from loading it. */
  readonly diagnostics: readonly ReportedDiagnostic[];
}

export interface LoadOptions {
  /** The name that diagnostics show, and the place that relative imports start from. */
  readonly file?: string;
  /** Parameters by name, as numbers or nested arrays. */
  readonly data?: Values;
  /** By how much a strict comparison of reals holds. */
  readonly margin?: number;
}

const LOAD_RULES: Rules<LoadOptions> = {
  file: TEXT,
  data: OBJECT,
  margin: NUMBER_RULES.positiveNumber,
};

const LONE_PATH = /^[^\s#]+\.qla$/;

const SOURCE: Rule = {
  expected: "its text or its bytes, as in `load(await readFile(path), { file: path })`",
  accepts: (value) =>
    typeof value === "string" ? !LONE_PATH.test(value) : value instanceof Uint8Array,
};

/** Reads a model from its text. Rejects with a `QlacError` that lists every fault. */
export function load(source: string | Uint8Array, options: LoadOptions = {}): Promise<Model> {
  return reportingFaults(async () => {
    checkArgument("the model", source, SOURCE);
    checkOptions(options, LOAD_RULES);
    const { model, diagnostics } = await loadModelText(source, options);
    if (!model) throw new DiagnosticError(diagnostics);
    const handle = { diagnostics: diagnostics.map(toReported) };
    remember(handle, { model, diagnostics });
    return handle;
  });
}
