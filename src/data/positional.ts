// Finds the numbers in a table that is read by position. What could be read in two ways is an error.
import { DiagnosticError, error, fail, warning, type Diagnostic } from "../syntax/diagnostic.js";
import { cellOf, countsUp, type Grid, type Row } from "./grid.js";
import { located, type Place } from "./place.js";
import { isText, NumberReader, type Complaint } from "./numerals.js";

const MAX_FAULTS = 10;
const GROUPED_DIGITS = /^[+-]?[1-9]\d{0,2}(?:,\d{3}| \d{3}(?: \d{3})*)$/;

interface Options {
  /** Hears of a reading that is likely but not certain. */
  readonly onWarning?: (found: Diagnostic) => void;
  /** What a header may call the column that has to be the last. */
  readonly lastColumn?: RegExp;
}

/** The names of rows or of columns, which a reading by position drops. */
export interface Labels {
  readonly names: readonly string[];
  placeOf(position: number): Place;
}

export interface Matrix {
  readonly rows: number[][];
  readonly rowLabels?: Labels;
  readonly columnLabels?: Labels;
}

/** The rows of numbers, without title, header and labels. Throws a `DiagnosticError`. */
export function matrixIn(grid: Grid, { onWarning, lastColumn }: Options = {}): Matrix {
  const table = new NumberTable(grid);
  for (const doubt of table.doubts()) onWarning?.(doubt);
  if (lastColumn) table.checkLastColumn(lastColumn);
  return { rows: table.numbers(), ...table.labels() };
}

class NumberTable {
  /** The last row above the numbers, which is a header or a title. */
  private readonly heading: Row | undefined;
  private readonly body: readonly Row[];
  private readonly firstColumn: number;
  private readonly width: number;

  constructor(private readonly grid: Grid) {
    const { rows } = grid;
    let first = rows.findIndex(({ cells }) => !cells.every((cell) => cell === "" || isText(cell)));
    if (first < 0)
      fail("bad-table", "this table holds no numbers", grid.span ?? grid.placeOf(rows[0]).span);
    if (isNumberedHeader(rows[first], rows.slice(first + 1))) first++;
    const kept = first > 0 ? withoutNotes(rows.slice(first - 1)) : rows;
    this.heading = first > 0 ? kept[0] : undefined;
    this.body = first > 0 ? kept.slice(1) : kept;
    // An empty last column is only a margin, unless the header names it.
    const named = Math.min(this.heading?.cells.length ?? 0, this.body[0].length);
    this.width = this.body.reduce((most, { cells }) => Math.max(most, cells.length), named);
    this.firstColumn = this.countLeadingColumns();
  }

  /** R writes them in quotes, and leaves their column out of the header. */
  private get hasRowNames(): boolean {
    const isShort = this.heading?.cells.length === this.width - 1;
    return (
      isShort &&
      this.body.every(({ hasQuotedName, cells }) => hasQuotedName && !cells[0].includes(","))
    );
  }

  /** Columns of labels, and empty ones that are only a margin. */
  private countLeadingColumns(): number {
    const { heading, body, width } = this;
    const hasHeader = heading?.cells.length === width;
    const isLeading = (column: number): boolean => {
      const cells = body.map((row) => row.cells[column] ?? "");
      const name = hasHeader ? heading.cells[column] : undefined;
      if (cells.every((cell) => cell === "")) return name === "" || (!name && body.length > 1);
      return cells.every(isText) || (column === 0 && (name === "" || this.hasRowNames));
    };
    let count = 0;
    while (count < width - 1 && isLeading(count)) count++;
    return count;
  }

  private fault(row: Row, column: number, [what, hint]: Complaint): Diagnostic {
    return located(this.grid.placeOf(row, column), error("bad-table", what, undefined, hint));
  }

  private doubt(row: Row, what: string, hint: string): Diagnostic {
    return located(this.grid.placeOf(row, 0), warning("table-layout", what, undefined, hint));
  }

  doubts(): Diagnostic[] {
    const { heading, body, firstColumn, width } = this;
    const doubts: Diagnostic[] = [];
    const names = heading?.cells.length ?? 0;
    const mayBeDecimals =
      width === 2 && body.every(({ cells }) => /^-?\d+,\d+$/.test(cells.join()));
    if (heading && names === 1 && mayBeDecimals && this.grid.delimiter === ",") {
      const hint = "for one column of decimals, write them with a point";
      doubts.push(this.doubt(heading, "this is read as a title over two columns", hint));
    } else if (heading && names > 1 && names !== width && names !== width - firstColumn) {
      const what = `this is read as a title, since it has ${names} cells and the rows have ${width}`;
      if (this.grid.delimiter !== " ") doubts.push(this.doubt(heading, what, "check the rows"));
    }
    if (body.length > 1) {
      const [top, bottom] = [body[0], body[body.length - 1]];
      const hint = "remove it from the file if it is not data";
      const counts = firstColumn > 0 ? width > firstColumn + 2 : width > 2 && top.cells[0] === "0";
      if (!heading && counts && countsUp(top.cells.slice(firstColumn))) {
        doubts.push(this.doubt(top, "this row is read as numbers, not as a header", hint));
      }
      if (
        firstColumn === 0 &&
        body.every(({ hasQuotedName }) => hasQuotedName) &&
        countsUp(body.map(({ cells }) => cells[0]))
      ) {
        doubts.push(this.doubt(top, "this column is read as numbers, not as row names", hint));
      }
      if (firstColumn > 0 && /^(total|sum)s?\b/i.test(bottom.cells[0])) {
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
    const lineOf = ({ cells }: Row): string => cells.join(this.grid.delimiter ?? "\t");
    if (!isHeaded && body.every((row) => GROUPED_DIGITS.test(lineOf(row)))) {
      const what = `\`${lineOf(body[0])}\` may be one number or several`;
      const hint = "write one number without separators, or separate columns with `;`";
      throw new DiagnosticError([this.fault(body[0], 0, [what, hint])]);
    }
    const reader = new NumberReader(this.grid, body, (column) => column >= firstColumn);
    const faults: Diagnostic[] = [];
    const expected = this.expectedWidth();
    const rows = body.map((row) => {
      const numbers: number[] = [];
      for (let column = firstColumn; column < Math.max(expected, row.cells.length); column++) {
        const read =
          column >= expected ? RAGGED : cellOf(row, column) ? reader.read(row, column) : EMPTY;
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

  labels(): Omit<Matrix, "rows"> {
    const { grid, heading, body, firstColumn, width } = this;
    const rowLabels = {
      names: body.map(({ cells }) => cells.slice(0, firstColumn).join(" ").trim()),
      placeOf: (position: number): Place => grid.placeOf(body[position], firstColumn - 1),
    };
    const skipped = (heading?.cells.length ?? 0) - (width - firstColumn);
    const columnLabels =
      heading && skipped >= 0
        ? {
            names: heading.cells.slice(skipped),
            placeOf: (position: number): Place => grid.placeOf(heading, skipped + position),
          }
        : undefined;
    return { rowLabels: rowLabels.names.some(Boolean) ? rowLabels : undefined, columnLabels };
  }
}

const EMPTY: Complaint = [
  "the cell is empty, or the row is too short",
  "write 0 if that is meant; for rows of different lengths, use JSON",
];
const RAGGED: Complaint = [
  "the row is longer than the others",
  "for rows of different lengths, use JSON; write decimals with a point",
];

/** Drops the last columns under a header while they hold only text. */
function withoutNotes(rows: readonly Row[]): readonly Row[] {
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

/** An empty corner over row labels marks a header, even one that is made of numbers. */
function isNumberedHeader({ cells }: Row, below: readonly Row[]): boolean {
  if (cells[0] !== "" || below.length === 0) return false;
  const labels = below.map((row) => row.cells[0]);
  const startsAt = cells[1];
  const isNumbering = (list: readonly string[]): boolean => list[0] === startsAt && countsUp(list);
  const bothAreNumbered =
    /^[01]$/.test(startsAt) && isNumbering(cells.slice(1)) && isNumbering(labels);
  return labels.every(isText) || bothAreNumbered;
}
