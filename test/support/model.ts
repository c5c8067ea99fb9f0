import { lower } from "../../src/dnf/lower.js";
import { evaluatePoint } from "../../src/model/evaluate.js";
import { loadModelText } from "../../src/load/load-model.js";
import { DiagnosticError } from "../../src/syntax/diagnostic.js";
import { positionAt } from "../../src/syntax/source.js";

/** The ground model of a text that has no errors. Options: `{data, margin, file}`. */
export function modelOf(text, options = {}) {
  const { model, diagnostics } = loadModelText(text, options);
  if (!model) throw new DiagnosticError(diagnostics);
  return model;
}

/** The same model in regular form, not presolved. */
export function programOf(text, options = {}) {
  return lower(modelOf(text, options)).program;
}

/** Evaluates a model where its declared variables, in order and flattened, take these values. */
export function evaluated(text, ...point) {
  return evaluatePoint(modelOf(text), point.flat(Infinity));
}

/** The diagnostics of a text as `{code, line, at, message, hint}`; `at` is the marked text. */
export function faultsOf(text, options = {}) {
  return loadModelText(text, options).diagnostics.map(({ code, span, message, hint }) => ({
    code,
    line: span && positionAt(span.source, span.start).line,
    at: span?.source.text.slice(span.start, span.end),
    message,
    hint,
  }));
}
