import type { Span } from "./source.js";

export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  /** Stable and in kebab case, such as `unknown-name`; docs/diagnostics.md lists them all. */
  readonly code: string;
  readonly message: string;
  readonly span?: Span;
  readonly hint?: string;
}

type DiagnosticMaker = (code: string, message: string, span?: Span, hint?: string) => Diagnostic;

const withSeverity =
  (severity: Diagnostic["severity"]): DiagnosticMaker =>
  (code, message, span, hint) => ({ severity, code, message, span, hint });

export const error = withSeverity("error");
export const warning = withSeverity("warning");
export const note = withSeverity("note");

/** Thrown for a fault in the user's model, data or options. Any other exception is our bug. */
export class DiagnosticError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ message }) => message).join("\n"));
  }
}

export function fail(code: string, message: string, span?: Span, hint?: string): never {
  throw new DiagnosticError([error(code, message, span, hint)]);
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}
