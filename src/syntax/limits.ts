import { error, fail, type Diagnostic } from "./diagnostic.js";
import type { SourceFile, Span } from "./source.js";

/** The work of reading one model, with its imports and data. */
export const MAX_READING_STEPS = 200_000_000;
/** Brackets, quantifiers, exponents and blocks inside each other; the parser recurses on these. */
export const MAX_NESTING = 100;
/** The height of an expression's tree, on which every later phase recurses. */
export const MAX_HEIGHT = 400;
export const MAX_SYNTAX_ERRORS = 100;

/** What it costs to read a text and resolve its names. Most of that is memory for the tree. */
const STEPS = { character: 1, line: 15, mark: 45, word: 50, operator: 100, statement: 250 };

type Kind = "space" | "lineEnd" | "comment" | "word" | "mark" | "operator" | "statement";

function kindOf(character: string): Kind {
  if (/[\r\n\u2028\u2029]/.test(character)) return "lineEnd";
  if (/\s/.test(character)) return "space";
  if (/[\p{L}\d.]/u.test(character)) return "word";
  if (/[,)\]}=]/.test(character)) return "mark";
  // A colon stands for a binder or a label.
  if (/[;:]/.test(character)) return "statement";
  return character === "#" ? "comment" : "operator";
}

/** An estimate that builds nothing, since the lexer cannot be stopped half way. */
export function stepsToRead(text: string): number {
  const kinds: Kind[] = [];
  let steps = text.length * STEPS.character;
  let previous: Kind = "lineEnd";
  let mayEndStatement = false;
  let wordHasPoint = false;
  let lineHasQuote = false;
  for (let at = 0; at < text.length && steps <= MAX_READING_STEPS; at++) {
    const character = text[at];
    let kind: Kind = (kinds[text.charCodeAt(at)] ??= kindOf(character));
    if (previous === "comment" && kind !== "lineEnd") continue;
    // A second point starts another token, and a `#` may stand in a string.
    if ((character === "." && wordHasPoint) || (character === "#" && lineHasQuote))
      kind = "operator";
    wordHasPoint = character === "." || (wordHasPoint && kind === "word");
    lineHasQuote = character === '"' || (lineHasQuote && kind !== "lineEnd");
    if (kind === "lineEnd") steps += mayEndStatement ? STEPS.statement : STEPS.line;
    else if (kind === "comment") steps += STEPS.operator;
    else if (kind !== "space" && (kind !== "word" || previous !== "word")) steps += STEPS[kind];
    if (kind !== "space" && kind !== "comment") {
      mayEndStatement = kind === "word" || (kind === "mark" && character !== ",");
    }
    previous = kind;
  }
  return steps;
}

export function fileTooLarge(source: SourceFile, hint: string): Diagnostic {
  const limit = `the limit of ${MAX_READING_STEPS.toLocaleString("en-US")} steps`;
  const message = `this file is too large: reading it would take the model past ${limit}`;
  return error("file-too-large", message, { source, start: 0, end: 0 }, hint);
}

export const SHORTER_MODEL_HINT =
  "give tables of numbers with `--data`, and write repeated constraints with `forall`";

export function checkSize(source: SourceFile): Diagnostic | undefined {
  const { text } = source;
  const mostPerCharacter = STEPS.character + STEPS.statement;
  const fits =
    text.length * mostPerCharacter <= MAX_READING_STEPS || stepsToRead(text) <= MAX_READING_STEPS;
  return fits ? undefined : fileTooLarge(source, SHORTER_MODEL_HINT);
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
