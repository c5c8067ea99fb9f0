// Numbers as spreadsheets write them: with a decimal point or comma, and perhaps grouped digits.
import { infinityNamed } from "./infinity.js";

export type DecimalMark = "." | ",";

function pattern(mark: string, separators: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${separators}\s'’])\d{3}(?:\1\d{3})*`;
  return new RegExp(
    String.raw`^[+-]?(?:(?:\d+|${grouped})(?:[${mark}]\d*)?|[${mark}]\d+)(?:e[+-]?\d+)?$`,
    "i",
  );
}

const PATTERNS = { ".": pattern(".", ","), ",": pattern(",", ".") };
const NOT_DIGITS = { ".": /[,\s'’]/g, ",": /[.\s'’]/g };
const PLAIN_INTEGER = /^-?\d{1,15}$/;

/** Most cells are like this, and need no tidying. It is too short to overflow. */
export const PLAIN_DECIMAL = /^-?\d{1,30}(?:\.\d+)?(?:e[+-]?0?\d{1,2})?$/i;

/** The number that a cell holds if this is the decimal mark, or undefined. */
export function readNumeral(cell: string, mark: DecimalMark): number | undefined {
  if ((mark === "." ? PLAIN_DECIMAL : PLAIN_INTEGER).test(cell)) return Number(cell);
  const text = /[^ -~]/.test(cell) ? cell.normalize("NFKC").replace(/[−–‐]/g, "-") : cell;
  // Normalising would turn 10² into 102.
  if (/\p{No}/u.test(cell) || !PATTERNS[mark].test(text)) return infinityNamed(text);
  const number = Number(text.replace(NOT_DIGITS[mark], "").replace(",", "."));
  return Number.isFinite(number) ? number : undefined;
}

export function looksNumeric(cell: string): boolean {
  return (readNumeral(cell, ".") ?? readNumeral(cell, ",")) !== undefined;
}

/** The decimal mark that a cell proves: `0,5` proves a comma, but `1,234` and `12` prove nothing. */
export function markProvenBy(cell: string): DecimalMark | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [withPoint, withComma] = [readNumeral(cell, "."), readNumeral(cell, ",")];
  if ((withPoint === undefined) === (withComma === undefined)) return undefined;
  return withPoint === undefined ? "," : ".";
}
