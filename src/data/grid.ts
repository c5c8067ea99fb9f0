// Rows of cells, from a text file, a sheet or a list of objects.
import { lineText, positionAt, type SourceFile, type Span } from "../syntax/source.js";
import type { Place } from "./place.js";

export interface Row {
  /** Trimmed, and without the empty cells at the end. */
  readonly cells: readonly string[];
  /** With those empty cells. */
  readonly length: number;
  /** The cells that are known to be numbers, and so need no reading. */
  readonly numbers?: readonly (number | undefined)[];
  /** Its offset in a text file, and otherwise its number. */
  readonly start: number;
  readonly followsGap?: boolean;
  /** Its first cell, and no other, stands in quotation marks. */
  readonly hasQuotedName?: boolean;
}

export interface Grid {
  /** Without blank rows and comments. */
  readonly rows: readonly Row[];
  /** Left out where cells need none. */
  readonly delimiter?: string;
  /** Set when the first row is sure to be the header. */
  readonly isHeaded?: boolean;
  /** Its start, for a fault that has no row. */
  readonly span?: Span;
  placeOf(row: Row, column?: number): Place;
}

export const cellOf = ({ cells }: Row, column: number): string => cells[column] ?? "";

export function filledCount({ cells }: Row): number {
  return cells.reduce((count, cell) => count + Number(cell !== ""), 0);
}

export function withoutEmptyEnd(cells: string[]): string[] {
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

export function countsUp(cells: readonly string[]): boolean {
  return cells.every((cell, k) => /^\d+$/.test(cell) && Number(cell) === Number(cells[0]) + k);
}

/** Without what cannot be seen, and with one spelling of each accented letter. */
export function cleaned(text: string): string {
  if (!/[^ -~]/.test(text)) return text.trim();
  return text
    .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, "")
    .trim()
    .normalize();
}

/** `start` is where the row's line starts. */
export function spanOfCell(
  source: SourceFile,
  start: number,
  { cells }: Row,
  column: number,
): Span {
  const line = lineText(source, positionAt(source, start).line).trimEnd();
  let [from, to] = [0, 0];
  for (let k = 0; k <= column; k++) {
    const cell = cells[k] ?? "";
    const found = cell === "" ? -1 : line.indexOf(cell, to);
    from = found >= 0 ? found : Math.min(to + Math.min(k, 1), line.length);
    to = found >= 0 ? found + cell.length : from;
  }
  return { source, start: start + from, end: start + to };
}
