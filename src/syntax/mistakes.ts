import { tokenMatcher, type IToken } from "chevrotain";
import type { Name } from "./ast.js";
import { nameOf } from "./base-parser.js";
import { error, type Diagnostic } from "./diagnostic.js";
import { hintFor, intendedKeyword, type Scene } from "./hints.js";
import { closerOf, closers } from "./layout.js";
import { keywords } from "./lexer.js";
import type { SourceFile, Span } from "./source.js";
import * as t from "./tokens.js";

/** Where the parser stopped. */
interface Mistake {
  readonly source: SourceFile;
  /** The whole statement, without what ends it. */
  readonly tokens: readonly IToken[];
  readonly found: IToken;
  /** What the grammar needed instead, in words. */
  readonly wanted: string;
}

const LONGEST_QUOTED_TOKEN = 40;

export function describeMistake({ source, tokens, found, wanted }: Mistake): Diagnostic {
  const position = tokens.indexOf(found);
  const before = position < 0 ? tokens : tokens.slice(0, position);
  const [previous, opener] = [before.at(-1), innermostOpener(before)];
  const scene: Scene = { tokens, found, previous, opener, wanted };
  const spanOf = (token: IToken): Span => ({
    source,
    start: token.startOffset,
    end: t.endOf(token),
  });

  if (position < 0 && opener) {
    return unclosedBracket(opener.image, closerOf.get(opener.tokenType)!.LABEL!, spanOf(opener));
  }
  const hint = hintFor(scene);
  if (position < 0) {
    const end = t.endOf(previous!);
    const message = `expected ${wanted} after ${describe(previous!)}`;
    return error("syntax-error", message, { source, start: end, end }, hint);
  }
  const span = spanOf(found);
  if (found.tokenType === t.Stray || found.tokenType === t.Foreign) {
    return error("unexpected-character", `unexpected ${describe(found)}`, span, hint);
  }
  if (!opener && (closers.has(found.tokenType) || found.tokenType === t.CloseBlock)) {
    return error("unmatched-bracket", `this ${describe(found)} closes nothing`, span, hint);
  }
  const typeBeforeName =
    tokenMatcher(found, t.VariableType) && tokens.at(position + 1)?.tokenType === t.Name;
  if (wanted === "a name" && keywords.has(found.image) && !typeBeforeName) {
    const message = `${describe(found)} is a reserved word, and cannot be a name`;
    return error("reserved-word", message, span, "choose another name");
  }
  return error("syntax-error", `expected ${wanted}, but found ${describe(found)}`, span, hint);
}

export function unclosedBracket(opener: string, closer: string, span: Span): Diagnostic {
  const hint = `add the missing \`${closer}\``;
  return error("unclosed-bracket", `this \`${opener}\` is never closed`, span, hint);
}

function innermostOpener(tokens: readonly IToken[]): IToken | undefined {
  const open: IToken[] = [];
  for (const token of tokens) {
    if (closerOf.has(token.tokenType)) open.push(token);
    else if (closers.has(token.tokenType)) open.pop();
  }
  return open.at(-1);
}

function describe({ image }: IToken): string {
  if (/^[\p{C}\p{M}]$/u.test(image)) {
    const digits = image.codePointAt(0)!.toString(16).toUpperCase();
    return `character U+${digits.padStart(4, "0")}`;
  }
  const isLong = image.length > LONGEST_QUOTED_TOKEN;
  return `\`${isLong ? `${image.slice(0, LONGEST_QUOTED_TOKEN)}…` : image}\``;
}

/** The names that a broken statement probably meant to declare. */
export function intendedNames(tokens: readonly IToken[], source: SourceFile): Name[] {
  const keyword = intendedKeyword(tokens);
  let candidates: readonly IToken[] = [];
  if (keyword === "var" || keyword === "param" || keyword === "set")
    candidates = listedNames(tokens);
  else if (keyword === "let" || keyword === "def") candidates = tokens.slice(1, 2);
  else if (keyword === "forall" && lacksBody(tokens)) candidates = boundNames(tokens);
  else if (tokens.at(1)?.image === ":=") candidates = tokens.slice(0, 1);
  return candidates
    .filter(({ tokenType }) => tokenType === t.Name)
    .map((name) => nameOf(name, source));
}

/** Then the body of the `forall` is on the next line, and will use its indices. */
function lacksBody(tokens: readonly IToken[]): boolean {
  const hasBody = ({ tokenType }: IToken, k: number): boolean =>
    tokenType === t.OpenBlock || (tokenType === t.Colon && k < tokens.length - 1);
  return !tokens.some(hasBody);
}

/** The names before `in`, alone or in a tuple. */
export function boundNames(tokens: readonly IToken[]): IToken[] {
  return tokens.flatMap(({ tokenType }, k) => {
    if (tokenType !== t.In) return [];
    let first = k - 1;
    if (tokens[first]?.tokenType === t.CloseParen) {
      while ([t.Name, t.Comma].includes(tokens[first - 1]?.tokenType)) first--;
    }
    return tokens.slice(first, k).filter((token) => token.tokenType === t.Name);
  });
}

/** The names outside brackets that open an item of a list: `x`, `y` and `z` in `x y in S, z`. */
function listedNames(tokens: readonly IToken[]): IToken[] {
  const names: IToken[] = [];
  let [depth, nameIsDue] = [0, true];
  for (const token of tokens.slice(1)) {
    const type = token.tokenType;
    if (closerOf.has(type)) depth++;
    else if (closers.has(type)) depth--;
    else if (depth > 0) continue;
    else if (type === t.Name && nameIsDue) names.push(token);
    else if (!tokenMatcher(token, t.VariableType)) nameIsDue = type === t.Comma;
  }
  return names;
}
