// Numbers as spreadsheets write them: with a decimal point or comma, and perhaps grouped digits.
import { cellOf, type Grid, type Row } from "./grid.js";

type DecimalMark = "." | ",";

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
const PLAIN_DECIMAL = /^-?\d{1,30}(?:\.\d+)?(?:e[+-]?0?\d{1,2})?$/i;

/** What programs write for a missing value, and numbers with a unit, a currency or a slip. */
const FAILED_NUMBER =
  /^(?:nan?|n\/a|null|none|true|false|[-–—?]|#[\w/]+[!?]?|[^\p{L}]*\d[^\p{L}]*\p{L}?[^\p{L}]*)$/iu;
const DATE = /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}\b/;

export function infinityNamed(text: string): number | undefined {
  const match = /^([+-]?)(inf|infinity|∞)$/i.exec(text);
  return match ? Number(`${match[1]}Infinity`) : undefined;
}

/** As a number is printed, so not `007`, `1E3` or `1.10`. Only such a key is a number. */
export function isPlainNumber(cell: string): boolean {
  return /^-?\d[\d.]*$/.test(cell) && String(Number(cell)) === cell;
}

/** Words, and not a number that has gone wrong. */
export function isText(cell: string): boolean {
  if (cell === "" || looksNumeric(cell)) return false;
  return cell.length > 40 || DATE.test(cell) || !FAILED_NUMBER.test(cell);
}

/** The number that a cell holds if this is the decimal mark, or undefined. */
function readNumeral(cell: string, mark: DecimalMark): number | undefined {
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
function markProvenBy(cell: string): DecimalMark | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [withPoint, withComma] = [readNumeral(cell, "."), readNumeral(cell, ",")];
  if ((withPoint === undefined) === (withComma === undefined)) return undefined;
  return withPoint === undefined ? "," : ".";
}

export type Complaint = readonly [message: string, hint: string];

/** Reads the numbers of one table, which has one decimal mark. */
export class NumberReader {
  private proven: DecimalMark | undefined;
  /** Some cell has both marks, as `1,234.5` has, so the other one groups digits. */
  private groupsDigits: boolean | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly body: readonly Row[],
    holdsNumbers: (column: number) => boolean,
  ) {
    for (const { cells, numbers } of body) {
      for (let k = 0; !this.proven && k < cells.length; k++) {
        if (numbers?.[k] === undefined && holdsNumbers(k)) this.proven = markProvenBy(cells[k]);
      }
    }
  }

  /** Of a cell that is not empty. */
  read(row: Row, column: number): number | Complaint {
    const known = row.numbers?.[column];
    if (known !== undefined) return known;
    const { proven } = this;
    const cell = cellOf(row, column);
    const mark = proven ?? (this.grid.delimiter === ";" ? undefined : ".");
    if (mark === "." && PLAIN_DECIMAL.test(cell)) return Number(cell);
    const [withPoint, withComma] = [readNumeral(cell, "."), readNumeral(cell, ",")];
    const shown = `\`${cell.slice(0, 40)}\``;
    if (withPoint === undefined && withComma === undefined) {
      const hint =
        cell.startsWith("=") && !this.grid.delimiter
          ? "this formula has never been calculated: open the workbook and save it"
          : "a table holds plain numbers, without units or formulas";
      return [`${shown} is not a number`, hint];
    }
    if (withPoint === withComma) return withPoint!;
    if (withPoint === undefined || withComma === undefined) {
      const mixed: Complaint = [
        `${shown} has another decimal mark than earlier cells`,
        "use one mark",
      ];
      return (proven === "," ? withComma : withPoint) ?? mixed;
    }
    // Three digits after a lone mark are decimals only if that is the table's decimal mark.
    if (mark && cell.includes(mark)) return mark === "," ? withComma : withPoint;
    this.groupsDigits ??= this.body.some(({ cells }) =>
      cells.some((each) => each.includes(".") && each.includes(",") && markProvenBy(each) === mark),
    );
    if (mark && this.groupsDigits) return mark === "," ? withComma : withPoint;
    const [small, large] = cell.includes(",") ? [withComma, withPoint] : [withPoint, withComma];
    return [`${shown} may be ${small} or ${large}`, `write ${large}, or add a zero: ${cell}0`];
  }
}
