// Data as it has been read, before any model says what it is for.
import { error, type Diagnostic } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";
import type { Grid } from "./grid.js";

/** One value or table. Inputs never change, so a model can be built from them again. */
export interface Input {
  /** What it was given as: a key in JSON, or the NAME of `--data NAME=FILE`. */
  readonly name?: string;
  /** Left out when it could not be read, which has been reported. */
  readonly content?: Datum | Table;
  /** For messages: `demand.csv`, or `the sheet "Demand" of plan.xlsx`. */
  readonly origin: string;
  readonly span?: Span;
}

export interface Table {
  readonly kind: "table";
  /** The name of its sheet, or of its file without the ending. */
  readonly title: string;
  /** What it shares with the other sheets of its file, if it is a sheet. */
  readonly workbook?: object;
  /** A text file is split in the way that suits what is wanted of it. */
  grid(wanted: "numbers" | "columns" | "list"): Grid;
}

/** JSON, or what a program hands over. */
export type Datum = number | readonly Datum[] | Text | Fields | Flaw;

export interface Text {
  readonly kind: "text";
  readonly text: string;
  readonly span?: Span;
  /** What is wrong with it where no text is wanted, if more can be said than that. */
  readonly fault?: Diagnostic;
}

export interface Fields {
  readonly kind: "fields";
  readonly keys: readonly string[];
  readonly values: readonly Datum[];
  readonly span?: Span;
  readonly keySpans?: readonly Span[];
}

/** Something that is not data. It is an error only if the model wants it. */
export interface Flaw {
  readonly kind: "flaw";
  readonly found: string;
  /** `null`, which under a key is a missing entry. */
  readonly isNothing?: boolean;
  readonly span?: Span;
}

export const DATA_HINT = 'data holds numbers and texts, with "inf" and "-inf" for the infinities';

export function isList(content: Datum | Table): content is readonly Datum[] {
  return Array.isArray(content);
}

export function isKind<Kind extends (Text | Fields | Flaw | Table)["kind"]>(
  content: Datum | Table | undefined,
  kind: Kind,
): content is Extract<Text | Fields | Flaw | Table, { kind: Kind }> {
  return typeof content === "object" && "kind" in content && content.kind === kind;
}

export function describeDatum(datum: Datum): string {
  if (typeof datum === "number") return `the number ${datum}`;
  if (isList(datum)) return "a list";
  if (datum.kind === "text") return `the text ${JSON.stringify(datum.text.slice(0, 40))}`;
  return datum.kind === "fields" ? "an object" : datum.found;
}

export function misfit(subject: string, datum: Datum, span?: Span, hint = DATA_HINT): Diagnostic {
  if (isKind(datum, "text") && datum.fault) return datum.fault;
  const own = typeof datum === "number" || isList(datum) ? undefined : datum.span;
  return error(
    "bad-data",
    `\`${subject}\` in the data is ${describeDatum(datum)}`,
    own ?? span,
    hint,
  );
}
