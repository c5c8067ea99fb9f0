import { DiagnosticSeverity, type Diagnostic } from "vscode-languageserver";
import type { AnalysedFile } from "./analysed-file.js";
import { rangeOf } from "./places.js";
import type { Workspace } from "./workspace.js";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

/** A fault in an imported file is shown at the import, with a link to its own place. */
export function diagnosticsOf(file: AnalysedFile, workspace: Workspace): Diagnostic[] {
  const startOfFile = { source: file.source, start: 0, end: 0 };
  return file.check().map(({ severity, code, message, span = startOfFile, hint }) => {
    const isHere = span.source === file.source;
    return {
      source: "qlac",
      severity: SEVERITIES[severity],
      code,
      message: hint ? `${message}\nhint: ${hint}` : message,
      range: rangeOf(isHere ? span : (file.importOf(span.source)?.pathSpan ?? startOfFile)),
      relatedInformation: isHere ? undefined : [{ location: workspace.locationOf(span), message }],
    };
  });
}
