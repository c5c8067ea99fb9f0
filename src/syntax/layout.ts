import { tokenMatcher, type IToken, type TokenType } from "chevrotain";
import { endsOperand, markContextualWords } from "./contextual-words.js";
import * as t from "./tokens.js";

export const closerOf: ReadonlyMap<TokenType, TokenType> = new Map([
  [t.OpenParen, t.CloseParen],
  [t.OpenBracket, t.CloseBracket],
  [t.OpenBrace, t.CloseBrace],
]);
export const closers: ReadonlySet<TokenType> = new Set(closerOf.values());

/**
 * Keeps only the line ends that end a statement, and marks the braces of blocks. A bracket that is
 * never closed does not join lines, so that the statements after it are still read.
 */
export function layOut(tokens: IToken[]): void {
  retain(tokens, (token, index, lastKept) => {
    return token.tokenType !== t.LineEnd || !continues(lastKept, tokens.at(index + 1));
  });
  const closedAt = matchBrackets(tokens);
  let bracketEnd = 0;
  retain(tokens, (token, index) => {
    bracketEnd = Math.max(bracketEnd, closedAt[index]);
    if (index >= bracketEnd) return true;
    if (token.tokenType === t.Semicolon) t.retype(token, t.Stray);
    return token.tokenType !== t.LineEnd;
  });
  endOpenBlocks(tokens);
  markContextualWords(tokens);
}

/**
 * A block that is never closed ends before the first line that no block can hold, so that the
 * declarations after it are still read. The brace that is put there has no text.
 */
function endOpenBlocks(tokens: IToken[]): void {
  const unclosed: IToken[] = [];
  for (const token of tokens) {
    if (token.tokenType === t.OpenBlock) unclosed.push(token);
    else if (token.tokenType === t.CloseBlock) unclosed.pop();
  }
  if (unclosed.length === 0) return;
  const isUnclosed = new Set(unclosed);
  const open: IToken[] = [];
  tokens.splice(0).forEach((token, index, all) => {
    const next = all.at(index + 1);
    if (token.tokenType === t.OpenBlock) open.push(token);
    else if (token.tokenType === t.CloseBlock) open.pop();
    else if (token.tokenType === t.LineEnd && next && isTopLevelWord(next)) {
      while (isUnclosed.has(open[open.length - 1])) {
        const closer = { ...open.pop()!, image: "", startOffset: token.startOffset };
        t.retype(closer, t.CloseBlock);
        tokens.push(closer);
      }
    }
    tokens.push(token);
  });
}

const isTopLevelWord = (token: IToken): boolean =>
  tokenMatcher(token, t.StartsStatement) && token.tokenType !== t.Let;

/** Filters in place, since there may be millions of tokens. */
function retain(
  tokens: IToken[],
  keeps: (token: IToken, index: number, lastKept?: IToken) => boolean,
): void {
  let count = 0;
  tokens.forEach((token, index) => {
    if (keeps(token, index, count > 0 ? tokens[count - 1] : undefined)) tokens[count++] = token;
  });
  tokens.length = count;
}

function continues(before: IToken | undefined, after: IToken | undefined): boolean {
  if (!before || !after) return false;
  if (after.tokenType === t.LineEnd) return true;
  if (tokenMatcher(after, t.StartsStatement)) return false;
  return (
    // A backslash is an error, but the line that it was to join is not a second one.
    before.image === "\\" ||
    tokenMatcher(before, t.LeavesLineOpen) ||
    tokenMatcher(after, t.JoinsLine) ||
    after.tokenType === t.OpenBrace
  );
}

/** How far a closing bracket looks for its partner past unclosed ones; it keeps matching linear. */
const PARTNER_SEARCH_DEPTH = 8;

/** For each opening bracket of an expression, the index of the token that closes it, or else 0. */
function matchBrackets(tokens: readonly IToken[]): Int32Array {
  const closedAt = new Int32Array(tokens.length);
  const open: number[] = [];
  let afterForall = false;

  const close = (closer: IToken, index: number): void => {
    const partner = open
      .slice(-PARTNER_SEARCH_DEPTH)
      .findLast((opener) => closerOf.get(tokens[opener].tokenType) === closer.tokenType);
    if (partner !== undefined) {
      open.length = open.lastIndexOf(partner) + 1;
    } else if (closer.tokenType === t.CloseBrace) {
      t.retype(closer, t.CloseBlock);
      open.length = 0;
    }
    if (open.length > 0) closedAt[open.pop()!] = index;
  };

  /** As in `{"Oslo": {"bolt": 3}}`. */
  const followsKey = (index: number): boolean =>
    tokens[index - 1]?.tokenType === t.Colon && tokens[open.at(-1)!]?.tokenType === t.OpenBrace;

  tokens.forEach((token, index) => {
    const type = token.tokenType;
    if (type === t.Forall) afterForall = true;
    else if (type === t.OpenBrace && !followsKey(index) && opensBlock(tokens, index, afterForall)) {
      t.retype(token, t.OpenBlock);
      open.length = 0;
    } else if (closerOf.has(type)) open.push(index);
    else if (closers.has(type)) close(token, index);
    else if (type === t.LineEnd) {
      const next = tokens.at(index + 1);
      if (next && tokenMatcher(next, t.StartsStatement)) open.length = 0;
      if (open.length === 0) afterForall = false;
    }
  });
  return closedAt;
}

/** A set stands where an operand is due, and a block after a complete one. */
function opensBlock(tokens: readonly IToken[], index: number, afterForall: boolean): boolean {
  const previous = tokens[index - 1];
  if (!endsOperand(previous) && previous?.tokenType !== t.Colon) return false;
  if (/^(then|else|default)$/.test(previous.image) && endsOperand(tokens[index - 2])) return false;
  return afterForall || tokens.at(index + 1)?.tokenType === t.LineEnd;
}
