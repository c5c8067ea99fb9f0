import papaparse from "papaparse";
import type { Table } from "./table.js";

/** A spreadsheet would run text that starts like this. Numbers are not text, and stay as they are. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Numbers keep their full precision. Quotes also guard `;` and tabs, at which some locales split. */
export function toCsv({ columns, rows }: Table): string {
  const records = [columns.map(({ key }) => key), ...rows];
  const quotes = (cell: unknown): boolean => typeof cell === "string" && /[;\t]/.test(cell);
  return `${papaparse.unparse(records, { escapeFormulae: FORMULA, quotes })}\r\n`;
}
