import papaparse from "papaparse";
import type { Table } from "./table.js";

/** A spreadsheet would run text that starts like this. Numbers are not text, and stay as they are. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Some locales split at `;` or a tab, and some readers take only a quoted `007` for text. */
const NEEDS_QUOTES = /[;\t]|^\.?\d[\d.e+-]*$/i;

/** Numbers keep their full precision. */
export function csvText(records: readonly (readonly unknown[])[]): string {
  const quotes = (cell: unknown): boolean => typeof cell === "string" && NEEDS_QUOTES.test(cell);
  return `${papaparse.unparse([...records], { escapeFormulae: FORMULA, quotes })}\r\n`;
}

export function toCsv({ columns, rows }: Table): string {
  return csvText([columns.map(({ key }) => key), ...rows]);
}
