import type { Statement } from "./ast.js";
import type { Diagnostic } from "./diagnostic.js";
import { layOut } from "./layout.js";
import { tokenize } from "./lexer.js";
import { checkSize } from "./limits.js";
import { Parser } from "./parser.js";
import type { SourceFile, Span } from "./source.js";
import { endOf } from "./tokens.js";

export interface ParseResult {
  /** A statement with a syntax error is a `broken` one here, and the rest are whole. */
  readonly statements: readonly Statement[];
  readonly comments: readonly Span[];
  readonly diagnostics: readonly Diagnostic[];
}

let parser: Parser | undefined;

/** Never throws, whatever the text. */
export function parse(source: SourceFile): ParseResult {
  const tooLarge = checkSize(source);
  if (tooLarge) return { statements: [], comments: [], diagnostics: [tooLarge] };
  const { tokens, comments } = tokenize(source.text);
  layOut(tokens);
  parser ??= new Parser({ validate: false });
  const [statements, diagnostics] = parser.read(source, tokens);
  const spans = comments.map((token) => ({ source, start: token.startOffset, end: endOf(token) }));
  return { statements, comments: spans, diagnostics };
}
