// Finds the numbers in a table as people save it. What could be read in two ways is an error.
import { Budget } from "../model/ground/budget.js";
import { DiagnosticError, error, fail, warning, type Diagnostic } from "../syntax/diagnostic.js";
import { positionAt, type SourceFile } from "../syntax/source.js";
import { spanOfCell, splitCells, type TextRow } from "./cells.js";
import { payForData, type Prices } from "./cost.js";
import {
  looksNumeric,
  markProvenBy,
  PLAIN_DECIMAL,
  readNumeral,
  type DecimalMark,
} from "./numerals.js";

const PRICES: Prices = [
  [",;\t|", 25],
  [" ", 10],
  ["\r\n", 120],
];
const MAX_FAULTS = 10;
/** What programs write for a missing value, and numbers with a unit, a currency or a slip. */
const FAILED_NUMBER =
  /^(?:nan?|n\/a|null|none|true|false|[-–—?]|#[\w/]+[!?]?|[^\p{L}]*\d[^\p{L}]*\p{L}?[^\p{L}]*)$/iu;
const DATE = /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}\b/;
const GROUPED_DIGITS = /^[+-]?[1-9]\d{0,2}(?:,\d{3}| \d{3}(?: \d{3})*)$/;

function isText(cell: string): boolean {
  if (cell === "" || looksNumeric(cell)) return false;
  return cell.length > 40 || DATE.test(cell) || !FAILED_NUMBER.test(cell);
}

interface TableOptions {
  /** Hears of a reading that is likely but not certain. */
  readonly onWarning?: (found: Diagnostic) => void;
  /** What a header may call the column that has to be the last. */
  readonly lastColumn?: RegExp;
  readonly budget?: Budget;
}

/** The rows of numbers, without title, header and labels. Throws a `DiagnosticError`. */
export function parseTable(source: SourceFile, options: TableOptions = {}): number[][] {
  const { onWarning, lastColumn, budget = new Budget() } = options;
  payForData(budget, source, PRICES);
  const table = new Table(source);
  for (const doubt of table.doubts()) onWarning?.(doubt);
  if (lastColumn) table.checkLastColumn(lastColumn);
  return table.numbers();
}

class Table {
  private readonly delimiter: string;
  /** The last row above the numbers, which is a header or a title. */
  private readonly heading: TextRow | undefined;
  private readonly body: readonly TextRow[];
  private readonly firstColumn: number;
  private readonly width: number;

  constructor(private readonly source: SourceFile) {
    const { delimiter, rows } = splitCells(source);
    let first = rows.findIndex(({ cells }) => !cells.every((cell) => cell === "" || isText(cell)));
    if (first < 0) fail("bad-table", "this table holds no numbers", { source, start: 0, end: 0 });
    if (isNumberedHeader(rows[first], rows.slice(first + 1))) first++;
    this.delimiter = delimiter;
    const kept = first > 0 ? withoutNotes(rows.slice(first - 1)) : rows;
    this.heading = first > 0 ? kept[0] : undefined;
    this.body = first > 0 ? kept.slice(1) : kept;
    // An empty last column is only a margin, unless the header names it.
    const named = Math.min(this.heading?.cells.length ?? 0, this.body[0].length);
    this.width = this.body.reduce((most, { cells }) => Math.max(most, cells.length), named);
    this.firstColumn = this.countLeadingColumns();
  }

  /** Columns of labels, and empty ones that are only a margin. */
  private countLeadingColumns(): number {
    const { heading, body, width } = this;
    const hasHeader = heading?.cells.length === width;
    const isLeading = (column: number): boolean => {
      const cells = body.map((row) => row.cells[column] ?? "");
      const name = hasHeader ? heading.cells[column] : undefined;
      if (cells.every((cell) => cell === "")) return name === "" || (!name && body.length > 1);
      return cells.every(isText) || (name === "" && column === 0);
    };
    let count = 0;
    while (count < width - 1 && isLeading(count)) count++;
    return count;
  }

  private fault(row: TextRow, column: number, [what, hint]: Fault): Diagnostic {
    const message = `${this.placeText(row, column)}: ${what}`;
    return error("bad-table", message, spanOfCell(this.source, row, column), hint);
  }

  private doubt(row: TextRow, what: string, hint: string): Diagnostic {
    const message = `${this.placeText(row, 0)}: ${what}`;
    return warning("table-layout", message, spanOfCell(this.source, row, 0), hint);
  }

  private placeText(row: TextRow, column: number): string {
    return `row ${positionAt(this.source, row.start).line}, column ${column + 1}`;
  }

  doubts(): Diagnostic[] {
    const { heading, body, firstColumn, width } = this;
    const doubts: Diagnostic[] = [];
    const names = heading?.cells.length ?? 0;
    const mayBeDecimals =
      width === 2 && body.every(({ cells }) => /^-?\d+,\d+$/.test(cells.join()));
    if (heading && names === 1 && mayBeDecimals && this.delimiter === ",") {
      const hint = "for one column of decimals, write them with a point";
      doubts.push(this.doubt(heading, "this is read as a title over two columns", hint));
    } else if (heading && names > 1 && names !== width && names !== width - firstColumn) {
      const what = `this is read as a title, since it has ${names} cells and the rows have ${width}`;
      if (this.delimiter !== " ") doubts.push(this.doubt(heading, what, "check the rows"));
    }
    if (firstColumn > 0 && body.length > 1) {
      const [top, bottom] = [body[0], body[body.length - 1]];
      const hint = "remove it from the file if it is not data";
      if (!heading && width > firstColumn + 2 && countsUp(top.cells.slice(firstColumn))) {
        doubts.push(this.doubt(top, "this row is read as numbers, not as a header", hint));
      }
      if (/^(total|sum)s?\b/i.test(bottom.cells[0])) {
        doubts.push(this.doubt(bottom, "this row of totals is read as numbers", hint));
      }
    }
    return doubts;
  }

  checkLastColumn(name: RegExp): void {
    const { heading } = this;
    if (!heading || name.test(heading.cells.at(-1)!)) return;
    const column = heading.cells.findIndex((cell) => name.test(cell));
    if (column < 0) return;
    const what = `\`${heading.cells[column]}\` must be the last column`;
    throw new DiagnosticError([this.fault(heading, column, [what, "move it to the end"])]);
  }

  numbers(): number[][] {
    const { body, firstColumn } = this;
    const isHeaded = this.heading !== undefined && this.heading.cells.length > 1;
    const lineOf = ({ cells }: TextRow): string => cells.join(this.delimiter);
    if (!isHeaded && body.every((row) => GROUPED_DIGITS.test(lineOf(row)))) {
      const what = `\`${lineOf(body[0])}\` may be one number or several`;
      const hint = "write one number without separators, or separate columns with `;`";
      throw new DiagnosticError([this.fault(body[0], 0, [what, hint])]);
    }
    let proven: DecimalMark | undefined;
    for (const { cells } of body) {
      for (let k = firstColumn; !proven && k < cells.length; k++) proven = markProvenBy(cells[k]);
    }

    const faults: Diagnostic[] = [];
    const expected = this.expectedWidth();
    const rows = body.map((row) => {
      const numbers: number[] = [];
      for (let column = firstColumn; column < Math.max(expected, row.cells.length); column++) {
        const read = column < expected ? this.read(row.cells[column] ?? "", proven) : RAGGED;
        if (typeof read === "number") numbers.push(read);
        else if (faults.length < MAX_FAULTS) faults.push(this.fault(row, column, read));
        if (typeof read !== "number") break;
      }
      return numbers.slice();
    });
    if (faults.length > 0) throw new DiagnosticError(faults);
    return rows;
  }

  /** The commonest length of a row, so that the odd row is the one that is blamed. */
  private expectedWidth(): number {
    if (this.heading?.cells.length === this.width) return this.width;
    const counts = new Map<number, number>();
    for (const { cells } of this.body)
      counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
    return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
  }

  private read(cell: string, proven: DecimalMark | undefined): number | Fault {
    if (cell === "") return EMPTY;
    const isPlain = proven === "." || (!proven && this.delimiter !== ";");
    if (isPlain && PLAIN_DECIMAL.test(cell)) return Number(cell);
    const [withPoint, withComma] = [readNumeral(cell, "."), readNumeral(cell, ",")];
    const shown = `\`${cell.slice(0, 40)}\``;
    if (withPoint === undefined && withComma === undefined) {
      return [`${shown} is not a number`, "a table holds plain numbers, without units or formulas"];
    }
    if (withPoint === withComma) return withPoint!;
    if (withPoint === undefined || withComma === undefined) {
      const mixed: Fault = [`${shown} has another decimal mark than earlier cells`, "use one mark"];
      return (proven === "," ? withComma : withPoint) ?? mixed;
    }
    // Three digits after a lone mark are decimals only if that is the table's decimal mark.
    const mark = proven ?? (this.delimiter === ";" ? undefined : ".");
    if (mark && cell.includes(mark)) return mark === "," ? withComma : withPoint;
    const [small, large] = cell.includes(",") ? [withComma, withPoint] : [withPoint, withComma];
    return [`${shown} may be ${small} or ${large}`, `write ${large}, or add a zero: ${cell}0`];
  }
}

type Fault = readonly [message: string, hint: string];

const EMPTY: Fault = [
  "the cell is empty, or the row is too short",
  "write 0 if that is meant; for rows of different lengths, use JSON",
];
const RAGGED: Fault = [
  "the row is longer than the others",
  "for rows of different lengths, use JSON; write decimals with a point",
];

/** Drops the last columns under a header while they hold only text. */
function withoutNotes(rows: readonly TextRow[]): readonly TextRow[] {
  const [{ cells: names }, ...body] = rows;
  const holdsNotes = (column: number): boolean => {
    const filled = body.map(({ cells }) => cells[column] ?? "").filter((cell) => cell !== "");
    return filled.length > 0 && filled.every(isText);
  };
  if (body.some(({ cells }) => cells.length > names.length)) return rows;
  let width = names.length;
  while (width > 1 && holdsNotes(width - 1)) width--;
  return width === names.length
    ? rows
    : rows.map((row) => ({ ...row, cells: row.cells.slice(0, width) }));
}

function countsUp(cells: readonly string[]): boolean {
  return cells.every((cell, k) => /^\d+$/.test(cell) && Number(cell) === Number(cells[0]) + k);
}

/** An empty corner over row labels marks a header, even one that is made of numbers. */
function isNumberedHeader({ cells }: TextRow, below: readonly TextRow[]): boolean {
  if (cells[0] !== "" || below.length === 0) return false;
  const labels = below.map((row) => row.cells[0]);
  const startsAt = cells[1];
  const isNumbering = (list: readonly string[]): boolean => list[0] === startsAt && countsUp(list);
  const bothAreNumbered =
    /^[01]$/.test(startsAt) && isNumbering(cells.slice(1)) && isNumbering(labels);
  return labels.every(isText) || bothAreNumbered;
}
