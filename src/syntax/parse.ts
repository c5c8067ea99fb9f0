import type { IToken } from "chevrotain";
import type { Statement } from "./ast.js";
import type { Diagnostic } from "./diagnostic.js";
import { layOut } from "./layout.js";
import { tokenize } from "./lexer.js";
import { checkSize } from "./limits.js";
import { Parser } from "./parser.js";
import type { SourceFile, Span } from "./source.js";
import { endOf } from "./tokens.js";

export interface Tree {
  /** A statement with a syntax error is a `broken` one here, and the rest are whole. */
  readonly statements: readonly Statement[];
  readonly diagnostics: readonly Diagnostic[];
}

interface ParseResult extends Tree {
  readonly comments: readonly Span[];
}

let parser: Parser | undefined;

/** Never throws, whatever the text. */
export function parse(source: SourceFile): ParseResult {
  const tooLarge = checkSize(source);
  if (tooLarge) return { statements: [], comments: [], diagnostics: [tooLarge] };
  const { tokens, comments } = tokenize(source.text);
  layOut(tokens);
  const spans = comments.map((token) => ({ source, start: token.startOffset, end: endOf(token) }));
  return { ...parseTokens(source, tokens), comments: spans };
}

/** The tokens have been laid out. */
export function parseTokens(source: SourceFile, tokens: IToken[]): Tree {
  parser ??= new Parser({ validate: false });
  const [statements, diagnostics] = parser.read(source, tokens);
  return { statements, diagnostics };
}
