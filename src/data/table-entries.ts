// Reads the keys and values out of a table whose shape is known.
import { atomsOf, entryText, folded, type Atom } from "../model/keys.js";
import { error, note, warning, type Diagnostic } from "../syntax/diagnostic.js";
import { MAX_FAULTS, type Entries, type Entry, type WrittenKey } from "./entries.js";
import { cellOf, filledCount, type Grid, type Row } from "./grid.js";
import { located, type Place } from "./place.js";
import { isPlainNumber, isText, looksNumeric, NumberReader } from "./numerals.js";
import type { Labels } from "./positional.js";
import type { Wanted } from "./schema.js";
import type { Knowledge } from "./survey.js";
import type { TableShape } from "./table-shape.js";
import type { Role } from "./uses.js";

const TOTAL = /^(?:(?:grand |sub-?)?totals?|sum)\b:?$/i;
const NOTES = /^(?:notes?|comments?|remarks?|description|units?)$/i;
/** A number that would lose something if it were read as one: `007`, `1E3`, or a very long one. */
const CODE = /^0\d|^\d+e\d+$|^\d{16}/i;
/** What a spreadsheet shows for a formula that fails, and what a list of objects has for no data. */
const ERROR_CELL = /^#(?:N\/A|[A-Z/0]+[!?]|a list|an object|of type \w+)$/;
/** A total may have been rounded by this share. */
const TOTAL_ROUNDING = 1e-3;

export class TableEntries implements Entries {
  readonly entries: Entry[] = [];
  readonly diagnostics: Diagnostic[];
  /** Where each entry's value stands. */
  private readonly rows: Row[] = [];
  private readonly columns: number[] = [];
  private readonly counts = { error: 0, warning: 0, note: 0 };
  private readonly numbers: NumberReader;
  private readonly areTexts: boolean;

  constructor(
    private readonly grid: Grid,
    private readonly shape: TableShape,
    private readonly wanted: Wanted,
    private readonly knows: Knowledge,
    role: Role | undefined,
  ) {
    this.diagnostics = [...shape.doubts];
    this.numbers = new NumberReader(grid, shape.body, (column) => !shape.keys.includes(column));
    const body = this.withoutFoot(shape.body);
    const columns = this.isWide
      ? shape.values.filter((column) => this.holdsData(column, body, role))
      : shape.values;
    this.areTexts = holdTexts(body, columns, role);
    body.forEach((row, position) => {
      if (!this.isSound(row)) return;
      for (const column of wanted.kind === "set" ? [-1] : columns) {
        const keys = shape.keys.map((source): WrittenKey => {
          if (source === "order") return { position, length: body.length };
          return source === "header" ? cellOf(shape.header!, column) : cellOf(row, source);
        });
        this.entries.push({ keys, value: this.valueAt(row, column, keys) });
        this.rows.push(row);
        this.columns.push(column);
      }
    });
    if (this.areTexts) this.checkSpellings();
  }

  get isWide(): boolean {
    return this.shape.keys.includes("header");
  }

  get isForAnother(): boolean | undefined {
    return this.shape.isForAnother;
  }

  labels(): Labels | undefined {
    const { rows, grid } = this;
    const column = [...(rows[0]?.cells.keys() ?? [])].find((k) =>
      rows.every((row) => isText(cellOf(row, k))),
    );
    if (column === undefined) return undefined;
    return {
      names: rows.map((row) => cellOf(row, column)),
      placeOf: (k) => grid.placeOf(rows[k], column),
    };
  }

  placeOf(entry: number, part?: number): Place {
    const { grid, shape } = this;
    const source = part === undefined ? "order" : shape.keys[part];
    if (source === "header") return grid.placeOf(shape.header!, this.columns[entry]);
    const column = source === "order" ? this.columns[entry] : source;
    return grid.placeOf(this.rows[entry], column < 0 ? undefined : column);
  }

  private report(row: Row, column: number | undefined, diagnostic: Diagnostic): void {
    if (this.counts[diagnostic.severity]++ < MAX_FAULTS)
      this.diagnostics.push(located(this.grid.placeOf(row, column), diagnostic));
  }

  private valueAt(row: Row, column: number, keys: readonly WrittenKey[]): Atom | undefined {
    const cell = cellOf(row, column);
    if (cell === "") return undefined;
    if (this.areTexts && !ERROR_CELL.test(cell)) return cell;
    const read = this.numbers.read(row, column);
    if (typeof read === "number") return read;
    const subscripts = keys.flatMap((key) =>
      typeof key === "object" ? [] : atomsOf(isPlainNumber(String(key)) ? Number(key) : key),
    );
    this.report(
      row,
      column,
      error(
        "bad-table",
        `${read[0]}, for ${entryText(this.wanted.name, subscripts)}`,
        undefined,
        read[1],
      ),
    );
    return NaN;
  }

  /** Whether the row has keys. One that has a value but no key is an error. */
  private isSound(row: Row): boolean {
    const { header, keys, values } = this.shape;
    if (
      header &&
      row.cells.length === header.cells.length &&
      row.cells.every((cell, k) => cell === header.cells[k])
    )
      return false;
    const width = (header ?? this.shape.body[0]).length;
    if (this.grid.delimiter && row.cells.slice(width).some(looksNumeric)) {
      const hint = `put a cell that holds \`${this.grid.delimiter}\` in quotation marks, and write decimals with a point`;
      this.report(
        row,
        width,
        error(
          "bad-table",
          `the row is longer than the ${header ? "header" : "first"}`,
          undefined,
          hint,
        ),
      );
    }
    const columns = keys.filter((source) => typeof source === "number");
    const bad = columns.find(
      (column) => cellOf(row, column) === "" || ERROR_CELL.test(cellOf(row, column)),
    );
    if (bad === undefined) return true;
    const isUnits =
      header &&
      row === this.shape.body[0] &&
      columns.every((column) => !cellOf(row, column)) &&
      !row.cells.some((cell) => /\d/.test(cell));
    if (isUnits && !this.areTexts) return false;
    if ([...columns, ...values].some((column) => cellOf(row, column) !== "")) {
      const message = `the key of \`${this.wanted.name}\` is ${cellOf(row, bad) ? `\`${cellOf(row, bad)}\`` : "empty"}`;
      this.report(row, bad, error("bad-table", message, undefined, "write the key in every row"));
    }
    return false;
  }

  /** Without the notes under the table, and without a row of totals. */
  private withoutFoot(rows: readonly Row[]): readonly Row[] {
    const { keys, values } = this.shape;
    const part = keys.findIndex((source) => typeof source === "number");
    if (part < 0) return rows;
    const labelOf = (row: Row): string => cellOf(row, keys[part] as number);
    const isMember = (row: Row): boolean =>
      this.knows(this.wanted.parts[part], labelOf(row)) === true;
    const isProse = (row: Row): boolean =>
      filledCount(row) === 1 && /[\s:]/.test(labelOf(row)) && !isMember(row);
    const gap = rows.findLastIndex(({ followsGap }) => followsGap);
    const hasNotes = gap > 0 && filledCount(rows[gap - 1]) > 1 && rows.slice(gap).every(isProse);
    if (hasNotes)
      this.report(
        rows[gap],
        undefined,
        note("table-layout", "the rows from here on are read as notes"),
      );
    const body = hasNotes ? rows.slice(0, gap) : rows;
    const last = body.at(-1);
    if (!last || body.length < 2 || !TOTAL.test(labelOf(last))) return body;
    const above = body.slice(0, -1);
    const columns = values.length > 0 ? values : [...last.cells.keys()];
    if (
      columns.some((column) =>
        this.addsUp(
          above.map((row) => [row, column]),
          [last, column],
        ),
      )
    ) {
      this.report(last, undefined, note("table-layout", "this row of totals is left out"));
      return above;
    }
    this.report(
      last,
      undefined,
      warning("table-layout", "this row is read as data, since it is not the total of the others"),
    );
    return body;
  }

  private addsUp(
    terms: readonly (readonly [Row, number])[],
    total: readonly [Row, number],
  ): boolean {
    const valueOf = ([row, column]: readonly [Row, number]): number =>
      cellOf(row, column) ? Number(this.numbers.read(row, column)) : 0;
    const sum = terms.reduce((soFar, term) => soFar + valueOf(term), 0);
    return (
      cellOf(...total) !== "" && Math.abs(sum - valueOf(total)) <= TOTAL_ROUNDING * Math.abs(sum)
    );
  }

  /** A wide table may have columns of notes and of totals. */
  private holdsData(column: number, body: readonly Row[], role: Role | undefined): boolean {
    const { header, values, keys } = this.shape;
    const label = cellOf(header!, column);
    const filled = body.filter((row) => cellOf(row, column) !== "");
    const isMember = (): boolean =>
      this.knows(this.wanted.parts[keys.indexOf("header")], label) === true;
    const hasNumbers = filled.some((row) => looksNumeric(cellOf(row, column)));
    if (label === "" && hasNumbers) {
      this.report(
        header!,
        column,
        error("bad-table", `this column of \`${this.wanted.name}\` has no key`),
      );
    }
    if (label === "" || (!hasNumbers && NOTES.test(label) && !isMember())) return false;
    const holdsWords =
      filled.length > 0 &&
      filled.every((row) => isText(cellOf(row, column)) && !cellOf(row, column).startsWith("="));
    if (holdsWords && role === "number" && !isMember()) {
      this.report(
        header!,
        column,
        note("table-layout", "this column holds no numbers, and is left out"),
      );
      return false;
    }
    const others = values.filter((each) => each !== column);
    const isTotal =
      TOTAL.test(label) &&
      filled.every((row) =>
        this.addsUp(
          others.filter((each) => looksNumeric(cellOf(row, each))).map((each) => [row, each]),
          [row, column],
        ),
      );
    if (isTotal)
      this.report(header!, column, note("table-layout", "this column of totals is left out"));
    return !isTotal;
  }

  /** Texts are compared as they are, so two spellings of one would part its rows. */
  private checkSpellings(): void {
    const spellings = new Map<string, string>();
    this.entries.forEach(({ value }, k) => {
      if (typeof value !== "string") return;
      const earlier = spellings.get(folded(value)) ?? value;
      spellings.set(folded(value), earlier);
      if (earlier === value) return;
      const message = `"${value}" and "${earlier}" are different texts, in \`${this.wanted.name}\``;
      this.report(
        this.rows[k],
        this.columns[k],
        warning("table-layout", message, undefined, "spell them alike if they are one"),
      );
    });
  }
}

/** A text among numbers is a slip, unless the model uses the values as keys. */
function holdTexts(
  body: readonly Row[],
  columns: readonly number[],
  role: Role | undefined,
): boolean {
  if (role === "number") return false;
  const cells = body
    .flatMap((row) => columns.map((column) => cellOf(row, column)))
    .filter((cell) => cell !== "");
  if (role === "key") return cells.some((cell) => !looksNumeric(cell) || CODE.test(cell));
  return 2 * cells.filter(looksNumeric).length < cells.length;
}
