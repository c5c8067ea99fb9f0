import { lower } from "../../src/dnf/lower.js";
import { loadModelText } from "../../src/node/load-model.js";
import { DiagnosticError } from "../../src/syntax/diagnostic.js";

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
