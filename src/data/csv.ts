// Splits a table's text into rows of cells, whatever separates them.
import Papa from "papaparse";
import type { Budget } from "../model/ground/budget.js";
import { fail } from "../syntax/diagnostic.js";
import { positionAt, type SourceFile } from "../syntax/source.js";
import { payForData, type Prices } from "./cost.js";
import { cleaned, spanOfCell, withoutEmptyEnd, type Grid, type Row } from "./grid.js";
import type { Table } from "./input.js";
import { looksNumeric } from "./numerals.js";

const PRICES: Prices = [
  [",;\t|", 25],
  [" ", 10],
  ["\r\n", 120],
];
/** In order of preference: a file with semicolons may have commas in its numbers. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SAMPLE_CHARACTERS = 200_000;
/** So many titles and notes may happen to hold a delimiter that the table does not use. */
const STRAY_ROWS = 2;

export function csvTable(source: SourceFile, budget: Budget): Table {
  payForData(budget, source, PRICES);
  // Each replacement keeps the length, so that offsets stay true.
  const text = source.text
    .replace(/\r\n?/g, (lineEnd) => "\n".padStart(lineEnd.length))
    .replace(/^(?:"?sep=.|# |```).*/gim, (line) => " ".repeat(line.length));
  const stated = /^\s*"?sep=([^"\r\n])/i.exec(source.text)?.[1];
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const delimiters = new Map<string, string>();
  const grids = new Map<string, Grid>();
  const grid: Table["grid"] = (wanted) => {
    const delimiter =
      stated ??
      delimiters.get(wanted) ??
      (wanted === "numbers"
        ? delimiterOfNumbers(sample)
        : delimiterOfColumns(sample, wanted === "list"));
    delimiters.set(wanted, delimiter);
    if (!grids.has(delimiter)) grids.set(delimiter, gridOf(source, text, delimiter));
    return grids.get(delimiter)!;
  };
  return { kind: "table", title: source.name.replace(/^.*[\\/]|\.\w+$/g, ""), grid };
}

function gridOf(source: SourceFile, text: string, delimiter: string): Grid {
  const rows = rowsOf(text, delimiter, (start) =>
    fail("bad-table", "a quotation mark in this row is not closed", {
      source,
      start,
      end: start + 1,
    }),
  );
  const placeOf: Grid["placeOf"] = (row, column) => {
    const { line } = positionAt(source, row.start);
    const place = column === undefined ? `row ${line}` : `row ${line}, column ${column + 1}`;
    return { text: place, span: spanOfCell(source, row.start, row, column ?? 0) };
  };
  return { rows, delimiter, span: { source, start: 0, end: 0 }, placeOf };
}

function rowsOf(text: string, delimiter: string, onOpenQuote?: (start: number) => void): Row[] {
  const rows: Row[] = [];
  let [start, followsGap] = [0, false];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step: ({ data, errors, meta }) => {
      if (errors.some(({ code }) => code === "MissingQuotes")) onOpenQuote?.(start);
      const all = data.map(tidied);
      const cells = delimiter === " " ? all.filter((cell) => cell !== "") : all;
      const { length } = cells;
      const hasQuotedName =
        text[start] === '"' && /^"[^"]*"[^"]+$/.test(text.slice(start, meta.cursor));
      if (withoutEmptyEnd(cells).length > 0)
        rows.push({ cells, length, start, followsGap, hasQuotedName });
      [start, followsGap] = [meta.cursor, cells.length === 0];
    },
  });
  return rows;
}

/** Spreadsheets write `'12` and `="12"` to keep a number as text, and `'=1+1` to keep a formula so. */
function tidied(cell: string): string {
  if (!/[^\w.,+-]/.test(cell)) return cell;
  return cleaned(cell).replace(/^=?"(.*)"$|^'(.*)'$|^'(?![\p{L} ])(.*)$/u, "$1$2$3");
}

/** The delimiter under which the most rows are numbers, perhaps after a label. */
function delimiterOfNumbers(sample: string): string {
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

/** The delimiter that splits the most rows. A list of names may have only one column. */
function delimiterOfColumns(sample: string, mayBeList: boolean): string {
  const marks = DELIMITERS.slice(0, -1);
  const counts = marks.map(
    (mark) => rowsOf(sample, mark).filter(({ length }) => length > 1).length,
  );
  const best = Math.max(...counts);
  if (mayBeList && 2 * best <= rowsOf(sample, ",").length)
    return marks[counts.indexOf(Math.min(...counts))];
  if (best === 0) return " ";
  return marks.find((_, k) => counts[k] >= best - STRAY_ROWS && 2 * counts[k] >= best)!;
}
