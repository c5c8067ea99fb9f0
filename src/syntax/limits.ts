import { error, fail, type Diagnostic } from "./diagnostic.js";
import type { SourceFile, Span } from "./source.js";

const MAX_CHARACTERS = 20_000_000;
/** Memory goes by tokens, of which a file may have as many as it has characters. */
const MAX_TOKENS = 3_000_000;
/** Brackets, quantifiers, exponents and blocks inside each other; the parser recurses on these. */
export const MAX_NESTING = 100;
/** The height of an expression's tree, on which every later phase recurses. */
export const MAX_HEIGHT = 400;
export const MAX_SYNTAX_ERRORS = 100;

const withCommas = (count: number): string => count.toLocaleString("en-US");

export function checkSize(source: SourceFile): Diagnostic | undefined {
  const tooLarge = (limit: string): Diagnostic =>
    error(
      "file-too-large",
      `the file is past the limit of ${limit}`,
      { source, start: 0, end: 0 },
      "give tables of numbers with `--data`, and write repeated constraints with `forall`",
    );
  if (source.text.length > MAX_CHARACTERS) {
    return tooLarge(`${withCommas(MAX_CHARACTERS)} characters`);
  }
  return hasTooManyTokens(source.text) ? tooLarge(`${withCommas(MAX_TOKENS)} tokens`) : undefined;
}

/** A close estimate that allocates nothing, since the lexer cannot be stopped half way. */
function hasTooManyTokens(text: string): boolean {
  if (text.length <= MAX_TOKENS) return false;
  const token = /\d+(?:\.\d+)?|\p{L}[\p{L}\d_]{0,99}|#[^\r\n]{0,999}|[<>=]=|\r\n|[^ \t]/gu;
  let count = 0;
  while (count <= MAX_TOKENS && token.test(text)) count++;
  return count > MAX_TOKENS;
}

function refuseDepth(span: Span, limit: string): never {
  fail(
    "nesting-too-deep",
    `this is nested past the limit of ${limit}`,
    span,
    "name inner parts with `let`; `max` and `min` take any number of arguments",
  );
}

export const refuseNesting = (span: Span): never => refuseDepth(span, `${MAX_NESTING} levels`);
export const refuseHeight = (span: Span): never => refuseDepth(span, `${MAX_HEIGHT} operations`);
