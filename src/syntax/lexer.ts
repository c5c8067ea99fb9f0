import { Lexer, type IToken, type TokenType } from "chevrotain";
import * as t from "./tokens.js";

/** The reserved words. They are lexed as names first, so that `format` is not `for` and `mat`. */
export const keywords: ReadonlyMap<string, TokenType> = new Map(
  [...t.spellings]
    .filter(([, [word]]) => /^[a-z]/.test(word))
    .map(([type, [word]]) => [word, type]),
);

/** Patterns are tried in this order: the frequent ones first, and `<=>` before `<=` before `<`. */
const lexed = [
  [t.Space, t.Comma, t.OpenBracket, t.CloseBracket, t.OpenParen, t.CloseParen, t.Plus],
  [t.Numeral, t.Name, t.LineEnd, t.Foreign, t.Times, t.Minus, t.Divide, t.Caret, t.Dots],
  [t.Iff, t.Implies, t.AtMost, t.AtLeast, t.Equal, t.NotEqual, t.Less, t.Greater],
  [t.Colon, t.Semicolon, t.OpenBrace, t.CloseBrace, t.In, t.And, t.Or, t.Not],
  [t.Comment, t.Quoted, t.Stray],
].flat();

const concrete = [...lexed, ...keywords.values(), t.OpenBlock, t.CloseBlock];
export const vocabulary = [...new Set(concrete.flatMap((type) => [type, ...type.CATEGORIES!]))];

/** Validation costs start-up time, so only a test asks for it. */
export function createLexer({ validate }: { validate: boolean }): Lexer {
  // Safe mode skips the first-character tables, which cannot describe Unicode names anyway.
  return new Lexer(lexed, {
    positionTracking: "onlyOffset",
    safeMode: true,
    skipValidations: !validate,
  });
}

let lexer: Lexer | undefined;

export function tokenize(text: string): { tokens: IToken[]; comments: IToken[] } {
  lexer ??= createLexer({ validate: false });
  const { tokens, groups } = lexer.tokenize(text);
  for (const token of tokens) {
    const keyword = token.tokenType === t.Name && keywords.get(token.image);
    if (keyword) t.retype(token, keyword);
  }
  return { tokens, comments: groups.comments };
}
