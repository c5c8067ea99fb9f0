import type { IToken } from "chevrotain";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { tokenize } from "../../syntax/lexer.js";
import { endOf, LineEnd, Semicolon } from "../../syntax/tokens.js";

const { breakParent, hardline, indent, lineSuffix } = builders;

interface Comment {
  readonly text: string;
  readonly lineEndsBefore: number;
}

/** What stands between two tokens. */
export interface Gap {
  readonly comments: readonly Comment[];
  /** After the last comment. */
  readonly lineEnds: number;
}

/** Where a line may end, and whether it also ends there whenever the author's line did. */
export interface Break {
  readonly doc: Doc;
  readonly kept?: boolean;
}

const NO_GAP: Gap = { comments: [], lineEnds: 0 };

function readGap(text: string): Gap {
  if (!/[#\n]/.test(text)) return NO_GAP;
  const comments: Comment[] = [];
  let lineEnds = 0;
  for (const [piece] of text.matchAll(/#[^\n\u2028\u2029]*|[\n\u2028\u2029]/g)) {
    const isComment = piece.startsWith("#");
    if (isComment) comments.push({ text: piece, lineEndsBefore: lineEnds });
    lineEnds = isComment ? 0 : lineEnds + 1;
  }
  return { comments, lineEnds };
}

/** Any number of blank lines become one. */
export const newLine = (lineEnds: number): Doc => (lineEnds > 1 ? [hardline, hardline] : hardline);

/** Without the line end that must follow them. */
export function printComments(comments: readonly Comment[]): Doc[] {
  return comments.map(({ text, lineEndsBefore }, position) =>
    position === 0 && lineEndsBefore === 0
      ? [lineSuffix([" ", text]), breakParent]
      : [newLine(lineEndsBefore), text],
  );
}

function printGap({ comments, lineEnds }: Gap, { doc, kept }: Break): Doc {
  if (comments.length > 0) return [printComments(comments), hardline];
  return kept && lineEnds > 0 ? hardline : doc;
}

/**
 * Hands out the tokens and comments of a text in order, as they were written. The printers choose
 * only the white space between them, so they cannot lose or respell anything. A comment ends its
 * line in the same gap as before, where the language therefore allows a line end.
 */
export class Cursor {
  private readonly tokens: readonly IToken[];
  private position = 0;
  private offset = 0;

  /** The text's line ends are `\n`, as Prettier passes them. */
  constructor(private readonly text: string) {
    this.tokens = tokenize(text).tokens.filter(
      ({ tokenType }) => tokenType !== LineEnd && tokenType !== Semicolon,
    );
  }

  get nextText(): string {
    return this.tokens[this.position].image;
  }

  get nextOffset(): number {
    return this.tokens.at(this.position)?.startOffset ?? this.text.length;
  }

  peekGap(): Gap {
    return readGap(this.text.slice(this.offset, this.nextOffset));
  }

  takeGap(): Gap {
    const gap = this.peekGap();
    this.offset = this.nextOffset;
    return gap;
  }

  /** The gap before the next token, as `doc` unless it holds comments. */
  gap(doc: Doc, kept = false): Doc {
    return printGap(this.takeGap(), { doc, kept });
  }

  /** The next token after `space`. */
  token(space: "" | " " = ""): Doc {
    const gap = this.gap(space);
    return typeof gap === "string" ? gap + this.takeText() : [indent(gap), this.takeText()];
  }

  /** An operator or a comma, with one gap for the comments on both sides of it. */
  infix(lineBreak: Break): { operator: string; gap: Doc } {
    const [before, operator, after] = [this.takeGap(), this.takeText(), this.takeGap()];
    const comments = [...before.comments, ...after.comments];
    const lineEnds = before.lineEnds + after.lineEnds;
    return { operator, gap: printGap({ comments, lineEnds }, lineBreak) };
  }

  /** The text from the next token up to `end`, untouched. */
  takeUpTo(end: number): string {
    const start = this.nextOffset;
    while (this.nextOffset < end) this.takeText();
    return this.text.slice(start, end);
  }

  private takeText(): string {
    const token = this.tokens[this.position++];
    this.offset = endOf(token);
    return token.image;
  }
}
