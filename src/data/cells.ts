// Splits a table's text into rows of cells, whatever separates them.
import Papa from "papaparse";
import { fail } from "../syntax/diagnostic.js";
import type { SourceFile, Span } from "../syntax/source.js";
import { looksNumeric } from "./numerals.js";

/** In order of preference: a file with semicolons may have commas in its numbers. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SAMPLE_CHARACTERS = 200_000;

export interface TextRow {
  /** Trimmed, and without the empty cells at the end. */
  readonly cells: readonly string[];
  /** With those empty cells. */
  readonly length: number;
  readonly start: number;
  readonly end: number;
}

export interface Cells {
  readonly delimiter: string;
  /** Without blank rows and comments. */
  readonly rows: readonly TextRow[];
}

export function splitCells(source: SourceFile): Cells {
  // Each replacement keeps the length, so that offsets stay true.
  const text = source.text
    .replace(/\r\n?/g, (lineEnd) => "\n".padStart(lineEnd.length))
    .replace(/^(?:"?sep=.|# ).*/gim, (line) => " ".repeat(line.length));
  const delimiter = delimiterOf(text.slice(0, SAMPLE_CHARACTERS));
  const rows = rowsOf(text, delimiter, (start) =>
    fail("bad-table", "a quotation mark in this row is not closed", {
      source,
      start,
      end: start + 1,
    }),
  );
  return { delimiter, rows };
}

function rowsOf(text: string, delimiter: string, onOpenQuote?: (start: number) => void): TextRow[] {
  const rows: TextRow[] = [];
  let start = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step: ({ data, errors, meta }) => {
      if (errors.some(({ code }) => code === "MissingQuotes")) onOpenQuote?.(start);
      const all = data.map(tidied);
      const cells = delimiter === " " ? all.filter((cell) => cell !== "") : all;
      const { length } = cells;
      while (cells.at(-1) === "") cells.pop();
      if (cells.length > 0) rows.push({ cells, length, start, end: meta.cursor });
      start = meta.cursor;
    },
  });
  return rows;
}

/** Spreadsheets write `'12` and `="12"` to keep a number as text. */
function tidied(cell: string): string {
  if (!/[^\d.,e+-]/.test(cell)) return cell;
  return cell
    .replace(/[\u200b-\u200f\u2060\ufeff]/g, "")
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$/, "$1$2");
}

/** The delimiter under which the most rows are numbers, perhaps after a label. */
function delimiterOf(sample: string): string {
  const scores = DELIMITERS.map((delimiter) =>
    rowsOf(sample, delimiter).reduce((score, { cells }) => {
      const numbers = cells.filter(looksNumeric).length;
      if (cells.length < 2 || numbers === 0) return score;
      // Spaces stand in titles and labels too, so they count only between numbers.
      if (delimiter === " ") return score + (numbers === cells.length ? 2 : 0);
      return score + (cells.slice(1).every(looksNumeric) ? 2 : 1) + Number(looksNumeric(cells[0]));
    }, 0),
  );
  const best = Math.max(...scores);
  if (best > 0) return DELIMITERS[scores.indexOf(best)];
  return DELIMITERS.find((each) => each !== " " && sample.includes(each)) ?? ",";
}

export function spanOfCell(source: SourceFile, row: TextRow, column: number): Span {
  const line = source.text.slice(row.start, row.end).trimEnd();
  let [start, end] = [0, 0];
  for (let k = 0; k <= column; k++) {
    const cell = row.cells[k] ?? "";
    const found = cell === "" ? -1 : line.indexOf(cell, end);
    start = found >= 0 ? found : Math.min(end + Math.min(k, 1), line.length);
    end = found >= 0 ? found + cell.length : start;
  }
  return { source, start: row.start + start, end: row.start + end };
}
