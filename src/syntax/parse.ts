import type { IToken } from "chevrotain";
import type { Statement } from "./ast.js";
import type { Diagnostic } from "./diagnostic.js";
import { layOut } from "./layout.js";
import { tokenize } from "./lexer.js";
import { checkSize } from "./limits.js";
import { Parser } from "./parser.js";
import type { SourceFile } from "./source.js";

export interface Tree {
  /** A statement with a syntax error is a `broken` one here, and the rest are whole. */
  readonly statements: readonly Statement[];
  readonly diagnostics: readonly Diagnostic[];
}

let parser: Parser | undefined;

/** Never throws, whatever the text. */
export function parse(source: SourceFile): Tree {
  const tooLarge = checkSize(source);
  if (tooLarge) return { statements: [], diagnostics: [tooLarge] };
  const { tokens } = tokenize(source.text);
  layOut(tokens);
  return parseTokens(source, tokens);
}

/** The tokens have been laid out. */
export function parseTokens(source: SourceFile, tokens: IToken[]): Tree {
  parser ??= new Parser({ validate: false });
  const [statements, diagnostics] = parser.read(source, tokens);
  return { statements, diagnostics };
}
