// A first look at a table with keys: where it starts, and what its columns hold.
import { DiagnosticError, error, warning, type Diagnostic } from "../syntax/diagnostic.js";
import { cellOf, filledCount, type Grid, type Row } from "./grid.js";
import { namedHeaderIn } from "./headers.js";
import { located } from "./place.js";
import { looksNumeric } from "./numerals.js";
import type { Part, Schema, Wanted } from "./schema.js";

/** Whether a cell is a member of the part's set, if anything is known about that set. */
export type Knowledge = (part: Part, cell: string) => boolean | undefined;

/** So many rows tell what a column holds. */
const SAMPLE_ROWS = 200;
const MOST_NOTE_ROWS = 8;

/** Headings that say what a column is, though they are none of the model's names. */
export const KEY_WORDS =
  /^(name|id|key|code|member|item|index|row|col|column|from|to|source|target|origin|destination|week|year|month|day|period)s?$/i;
export const VALUE_WORDS = /^(value|val|qty|quantity|amount|units|count|number)$/i;

export function most<Item>(
  items: readonly Item[],
  passes: (item: Item) => boolean | undefined,
): boolean {
  return 2 * items.filter(passes).length > items.length;
}

export class Survey {
  /** The header, or else the first row of data. */
  readonly top: Row;
  readonly below: readonly Row[];
  /** Those that are not empty. */
  readonly columns: readonly number[];
  /** The top row has one of the model's names, and so is a header. */
  readonly isNamed: boolean;
  readonly doubts: Diagnostic[] = [];

  /** The grid has at least one row. */
  constructor(
    private readonly grid: Grid,
    readonly wanted: Wanted,
    readonly schema: Schema,
    readonly knows: Knowledge,
  ) {
    const named = namedHeaderIn(grid, schema);
    const first = named >= 0 ? named : firstOfTable(grid.rows);
    [this.top, this.below] = [grid.rows[first], grid.rows.slice(first + 1)];
    this.isNamed = named >= 0;
    const filled = new Set<number>();
    for (const { cells } of grid.rows.slice(first)) {
      cells.forEach((cell, column) => cell !== "" && filled.add(column));
    }
    this.columns = [...filled].sort((one, other) => one - other);
  }

  /** Whether the model uses the values as keys. */
  get takesTexts(): boolean {
    return this.schema.roleOf(this.wanted.name) === "key";
  }

  heading(column: number): string {
    return cellOf(this.top, column);
  }

  /** Without the empty cells. */
  sample(column: number): string[] {
    const cells = this.below.slice(0, SAMPLE_ROWS).map((row) => cellOf(row, column));
    return cells.filter((cell) => cell !== "");
  }

  holdsTexts(column: number): boolean {
    return most(this.sample(column), (cell) => !looksNumeric(cell));
  }

  holdsNumbers(column: number): boolean {
    return most(this.sample(column), looksNumeric);
  }

  holdsMembers(column: number, part: Part): boolean {
    return most(this.sample(column), (cell) => this.knows(part, cell));
  }

  refuse(column: number | undefined, message: string, hint: string): never {
    const place = this.grid.placeOf(this.top, column);
    throw new DiagnosticError([located(place, error("bad-table", message, undefined, hint))]);
  }

  doubt(column: number | undefined, message: string, hint: string): void {
    const place = this.grid.placeOf(this.top, column);
    this.doubts.push(located(place, warning("table-layout", message, undefined, hint)));
  }
}

/** Passes over titles, and over notes that a blank row parts from a header. */
function firstOfTable(rows: readonly Row[]): number {
  const top = rows.slice(0, SAMPLE_ROWS);
  const width = Math.max(...top.map(filledCount));
  const hasNumber = (row: Row | undefined): boolean => !!row?.cells.some(looksNumeric);
  const isHeader = (row: Row, k: number): boolean =>
    filledCount(row) >= Math.max(2, width - 1) &&
    !hasNumber(row) &&
    hasNumber(top[k + 1]) &&
    (row.followsGap || !top.slice(0, k).some(hasNumber));
  const header = top.slice(0, MOST_NOTE_ROWS).findIndex(isHeader);
  if (header >= 0) return header;
  const margin = Math.min(...top.map(({ cells }) => cells.findIndex((cell) => cell !== "")));
  const isTitle = (row: Row): boolean =>
    width > 1 && filledCount(row) === 1 && row.cells[margin] !== "";
  return Math.max(
    0,
    top.findIndex((row) => !isTitle(row)),
  );
}
