import type { ReportedDiagnostic } from "../solve/result.js";

function describe({ file, line, column, message, hint }: ReportedDiagnostic): string {
  const place = line === undefined ? "" : `${file}:${line}:${column}: `;
  return `${place}${message}${hint ? ` (${hint})` : ""}`;
}

/** A fault in a model or its data. A fault in a call's own arguments is a `TypeError`. */
export class QlacError extends Error {
  override readonly name = "QlacError";

  constructor(readonly diagnostics: readonly ReportedDiagnostic[]) {
    super(
      diagnostics
        .filter(({ severity }) => severity === "error")
        .map(describe)
        .join("\n"),
    );
  }
}
