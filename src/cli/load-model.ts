import type { Model } from "../model/model.js";
import { loadModelFile } from "../node/load-model.js";
import { DiagnosticError, type Diagnostic } from "../syntax/diagnostic.js";
import type { ModelFlags } from "./model-flags.js";
import { printDiagnostics } from "./print-diagnostics.js";

/** Prints the warnings at once: one may be a reason to stop a long solve. Errors are thrown. */
export async function loadModel(
  file: string,
  flags: ModelFlags,
): Promise<{ model: Model; diagnostics: readonly Diagnostic[] }> {
  const { model, diagnostics } = await loadModelFile(file, flags);
  if (!model) throw new DiagnosticError(diagnostics);
  printDiagnostics(diagnostics);
  return { model, diagnostics };
}
