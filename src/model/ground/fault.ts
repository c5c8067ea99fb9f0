import { DiagnosticError, fail } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";

/** Operations on values know no source. The innermost expression gives the fault its place. */
export function refuse(code: string, message: string, hint?: string): never {
  return fail(code, message, undefined, hint);
}

/** Abandons a statement that needs a value whose own fault has been reported already. */
export const ALREADY_REPORTED = new DiagnosticError([]);

/** Gives a place to a fault that has none yet. */
export function placed(thrown: unknown, span: Span): unknown {
  if (!(thrown instanceof DiagnosticError) || thrown.diagnostics.every((fault) => fault.span)) {
    return thrown;
  }
  return new DiagnosticError(thrown.diagnostics.map((fault) => ({ ...fault, span })));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}
