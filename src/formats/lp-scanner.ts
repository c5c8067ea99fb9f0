// The words of an LP file. What a word is depends on where it stands, so the reader asks for each.
import { fail } from "../syntax/diagnostic.js";
import type { SourceFile, Span } from "../syntax/source.js";
import { quoted } from "./instance.js";

const BLANK = /\s+|\\.*/y;
const NUMBER = /(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?/iy;
const INFINITY = /inf(inity)?(?![^\s+\-<>=\\])/iy;
const NAME_START = /[^\s\d+\-<>=:*^[\]\\]/y;
const NAME_PART = /[^\s+\-<>=:*^[\]\\]*/y;
/** Gurobi writes names such as `x[1,2]`, though a bracket that starts a word opens squares. */
const SUBSCRIPT = /\[[^\s[\]\\]*\]/y;
const RELATION = /<=?|=<|>=?|=>|==?/y;
const SIGN = /\+|-(?!>)/y;

export type Relation = "<=" | ">=" | "=";

export class LpScanner {
  /** Where the next word starts. It may be set back, to undo a look ahead. */
  offset = 0;
  private end = 0;

  constructor(private readonly source: SourceFile) {
    this.skipBlanks();
  }

  get isAtEnd(): boolean {
    return this.offset >= this.source.text.length;
  }

  get startsLine(): boolean {
    return /[\r\n]/.test(this.source.text.slice(this.end, this.offset));
  }

  /** From an offset to the end of the last word. */
  spanFrom(start: number): Span {
    return { source: this.source, start, end: Math.max(start, this.end) };
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.source.text);
  }

  take(pattern: RegExp): string | undefined {
    return this.sees(pattern) ? this.takeUpTo(pattern.lastIndex) : undefined;
  }

  /** Reads nothing if `read` gives nothing. */
  attempt<Value>(read: () => Value | undefined): Value | undefined {
    const { offset, end } = this;
    const value = read();
    if (value === undefined) [this.offset, this.end] = [offset, end];
    return value;
  }

  name(): string | undefined {
    if (!this.sees(NAME_START) || this.sees(NUMBER)) return undefined;
    const { text } = this.source;
    let end = this.offset;
    do {
      NAME_PART.lastIndex = end;
      NAME_PART.test(text);
      SUBSCRIPT.lastIndex = end = NAME_PART.lastIndex;
    } while (SUBSCRIPT.test(text) && (end = SUBSCRIPT.lastIndex));
    return this.takeUpTo(end);
  }

  /** Without a sign. */
  number(): number | undefined {
    const start = this.offset;
    const text = this.take(NUMBER);
    if (text === undefined) return undefined;
    if (Number(text) < Infinity) return Number(text);
    return fail("bad-file", `${quoted(text)} is too large a number`, this.spanFrom(start));
  }

  /** The product of any signs that stand here. */
  sign(): number | undefined {
    let product: number | undefined;
    for (let sign; (sign = this.take(SIGN));) product = (product ?? 1) * (sign === "-" ? -1 : 1);
    return product;
  }

  /** With its sign; it may be infinite. */
  limit(): number | undefined {
    return this.attempt(() => {
      const sign = this.sign() ?? 1;
      const size = this.take(INFINITY) ? Infinity : this.number();
      return size === undefined ? undefined : sign * size + 0;
    });
  }

  relation(): Relation | undefined {
    const text = this.take(RELATION);
    return text === undefined ? text : text.includes("<") ? "<=" : text.includes(">") ? ">=" : "=";
  }

  expected(what: string): never {
    const { text } = this.source;
    const word = /^\S{1,80}/.exec(text.slice(this.offset, this.offset + 80))?.[0];
    const start = word ? this.offset : this.end;
    const span = { source: this.source, start, end: start + (word?.length ?? 0) };
    return fail(
      "bad-file",
      `expected ${what}, but ${word ? `found ${quoted(word)}` : "the file ends"}`,
      span,
    );
  }

  private takeUpTo(end: number): string {
    const word = this.source.text.slice(this.offset, end);
    this.offset = this.end = end;
    this.skipBlanks();
    return word;
  }

  private skipBlanks(): void {
    while (this.sees(BLANK)) this.offset = BLANK.lastIndex;
  }
}
