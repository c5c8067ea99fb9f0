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

const concrete = [...lexed, ...keywords.values(), ...t.contextualWords, t.OpenBlock, t.CloseBlock];
export const vocabulary = [...new Set(concrete.flatMap((type) => [type, ...type.CATEGORIES!]))];

/** Chevrotain files the characters past ASCII in blocks of 255, and takes one to stand for each. */
const BEYOND_ASCII = Array.from({ length: 385 }, (_, k) =>
  k < 128 ? 128 + k : Math.min(255 * (k - 127) + 1, 0xffff),
);
const ASCII = Array.from({ length: 128 }, (_, code) => code);

function startsOf(pattern: RegExp): number[] {
  return ASCII.filter((code) => pattern.test(String.fromCharCode(code)));
}

/** With these the lexer tries only the patterns that can match, and need not work them out itself. */
const firstCharacters = new Map<TokenType, (string | number)[]>([
  ...[...t.spellings].map(([type, forms]): [TokenType, string[]] => [type, forms.toSorted()]),
  [t.Space, [...startsOf(/\s/), ...BEYOND_ASCII]],
  [t.Name, [...startsOf(/[a-z]/i), ...BEYOND_ASCII]],
  [t.Numeral, startsOf(/[\d.]/)],
  [t.LineEnd, ["\n", "\r"]],
  [t.Foreign, [..."&|*<-=/\\:~"]],
  [t.Comment, ["#"]],
  [t.Quoted, ['"']],
  [t.Stray, [...ASCII, ...BEYOND_ASCII]],
]);

/** Validation costs start-up time, so only a test asks for it. */
export function createLexer({ validate }: { validate: boolean }): Lexer {
  for (const type of lexed) type.START_CHARS_HINT = firstCharacters.get(type);
  return new Lexer(lexed, {
    positionTracking: "onlyOffset",
    ensureOptimizations: true,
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
