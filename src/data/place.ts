import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";

/** Where something stands in the data. */
export interface Place {
  /** `row 3, column 2`, with the sheet in a workbook. Empty where the span says it all. */
  readonly text: string;
  readonly span?: Span;
}

export function located({ text, span }: Place, diagnostic: Diagnostic): Diagnostic {
  return {
    ...diagnostic,
    message: text ? `${text}: ${diagnostic.message}` : diagnostic.message,
    span,
  };
}
