// Parses one version of a file after another, and keeps the trees of what an edit left alone.
import type { IToken } from "chevrotain";
import type { Statement } from "./ast.js";
import type { Diagnostic } from "./diagnostic.js";
import { layOut } from "./layout.js";
import { tokenize } from "./lexer.js";
import { checkSize, MAX_SYNTAX_ERRORS } from "./limits.js";
import { parse, parseTokens, type Tree } from "./parse.js";
import type { SourceFile, Span } from "./source.js";
import * as t from "./tokens.js";

type MovableSpan = { -readonly [Key in keyof Span]: Span[Key] };

/** The lines up to a line end that ends a top-level statement. Passages tile their file. */
export interface Passage extends Tree {
  readonly text: string;
  /** Every name that stands in it, whatever for. */
  readonly names: readonly string[];
}

interface KeptPassage extends Passage {
  /** Equal for passages that parse alike. */
  readonly key: string;
  /** Whether it can change how other passages are laid out, or they it, however far apart. */
  readonly isLoose: boolean;
  readonly spans: readonly MovableSpan[];
  start: number;
}

/** A passage before it is parsed. */
interface Piece {
  readonly key: string;
  readonly text: string;
  readonly start: number;
  readonly tokens: IToken[];
}

export interface PassageTree extends Tree {
  readonly passages: readonly Passage[];
}

/** An edit can join a line to its neighbours, so this many passages around it are read too. */
const MARGIN = 2;

export class PassageParser {
  private passages: readonly KeptPassage[] = [];
  private latest?: { source: SourceFile; tree: PassageTree };

  /** Gives what `parse` would. Kept trees are moved in place, which spoils the earlier results. */
  parse(source: SourceFile): PassageTree {
    if (this.latest?.source !== source) this.latest = { source, tree: this.read(source) };
    return this.latest.tree;
  }

  private read(source: SourceFile): PassageTree {
    const passages = checkSize(source) ? undefined : updated(this.passages, source);
    if (!passages) {
      const tree = parse(source);
      return { ...tree, passages: [{ ...tree, text: source.text, names: [] }] };
    }
    this.passages = passages;
    const statements: Statement[] = [];
    const diagnostics: Diagnostic[] = [];
    let start = 0;
    for (const passage of passages) {
      move(passage, source, start);
      start += passage.text.length;
      for (const statement of passage.statements) statements.push(statement);
      for (const diagnostic of passage.diagnostics) diagnostics.push(diagnostic);
    }
    return { statements, diagnostics, passages };
  }
}

/** Gives nothing for a text with so many errors that the parser would stop. */
function updated(old: readonly KeptPassage[], source: SourceFile): KeptPassage[] | undefined {
  const [first, last] = changedRange(old, source.text);
  const from = Math.max(0, first - MARGIN);
  const start = lengthOf(old.slice(0, from));
  for (let margin = MARGIN; ; margin *= 8) {
    const after = old.slice(last + margin);
    const pieces = piecesOf(source.text, start, source.text.length - lengthOf(after));
    // An open block may run on past the margin.
    if (after.length > 0 && pieces.at(-1)?.key !== old[last + margin - 1].key) continue;
    const middle = passagesOf(pieces, source, old.slice(from, last + margin));
    return middle && old.slice(0, from).concat(middle, after);
  }
}

const lengthOf = (passages: readonly Passage[]): number =>
  passages.reduce((length, { text }) => length + text.length, 0);

/** The half-open range of passages outside which the new text is the old, and nothing is loose. */
function changedRange(old: readonly KeptPassage[], text: string): [number, number] {
  const standsAt = (passage: KeptPassage, offset: number): boolean =>
    !passage.isLoose && text.startsWith(passage.text, offset);
  let [first, start] = [0, 0];
  while (first < old.length && standsAt(old[first], start)) start += old[first++].text.length;
  let [last, end] = [old.length, text.length];
  for (; last > first; last--) {
    end -= old[last - 1].text.length;
    if (end < start || !standsAt(old[last - 1], end)) break;
  }
  return [first, last];
}

function piecesOf(whole: string, from: number, to: number): Piece[] {
  const { tokens } = tokenize(whole.slice(from, to));
  for (const token of tokens) token.startOffset += from;
  layOut(tokens);
  const pieces: Piece[] = [];
  let [first, start, depth] = [0, from, 0];
  const cut = (next: number, end: number): void => {
    const [own, text] = [tokens.slice(first, next), whole.slice(start, end)];
    const key = `${own.map(({ tokenTypeIdx }) => tokenTypeIdx).join()} ${text}`;
    pieces.push({ key, text, start, tokens: own });
    [first, start] = [next, end];
  };
  tokens.forEach((token, index) => {
    if (token.tokenType === t.OpenBlock) depth++;
    else if (token.tokenType === t.CloseBlock && depth > 0) depth--;
    else if (token.tokenType === t.LineEnd && depth === 0) cut(index + 1, t.endOf(token));
  });
  if (start < to) cut(tokens.length, to);
  return pieces;
}

function passagesOf(
  pieces: readonly Piece[],
  source: SourceFile,
  replaced: readonly KeptPassage[],
): KeptPassage[] | undefined {
  const spare = new Map<string, KeptPassage[]>(replaced.map(({ key }) => [key, []]));
  for (const passage of replaced.toReversed()) spare.get(passage.key)!.push(passage);
  const passages: KeptPassage[] = [];
  let errors = 0;
  for (const piece of pieces) {
    const passage = spare.get(piece.key)?.pop() ?? parsed(piece, source);
    errors += passage.diagnostics.length;
    if (errors > MAX_SYNTAX_ERRORS) return undefined;
    passages.push(passage);
  }
  return passages;
}

function parsed({ key, text, start, tokens }: Piece, source: SourceFile): KeptPassage {
  const tree = parseTokens(source, tokens);
  const names = new Set<string>();
  for (const { tokenType, image } of tokens) if (tokenType === t.Name) names.add(image.normalize());
  // After an unclosed bracket in a `forall`, the brace of `label: {` counts as that of a block.
  const isLoose =
    tree.diagnostics.length > 0 ||
    tokens.some(
      ({ tokenType }, k) => tokenType === t.Colon && tokens[k + 1]?.tokenType === t.OpenBrace,
    );
  const spans: Span[] = [];
  collectSpans(tree, spans);
  return { ...tree, key, text, start, isLoose, names: [...names], spans };
}

/** A tree holds each span once, so none is moved twice. */
function collectSpans(node: object, spans: Span[]): void {
  for (const part of Array.isArray(node) ? node : Object.values(node)) {
    if (typeof part !== "object") continue;
    if ("source" in part) spans.push(part);
    else collectSpans(part, spans);
  }
}

function move(passage: KeptPassage, source: SourceFile, start: number): void {
  const distance = start - passage.start;
  passage.start = start;
  for (const span of passage.spans) {
    span.source = source;
    span.start += distance;
    span.end += distance;
  }
}
