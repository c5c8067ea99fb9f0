// The sheets of an `.xlsx` file, as tables.
import readSheets, { type SheetData } from "read-excel-file/universal";
import type { Budget } from "../model/ground/budget.js";
import { DiagnosticError, fail } from "../syntax/diagnostic.js";
import type { SourceFile } from "../syntax/source.js";
import { dateText } from "./dates.js";
import { cleaned, spanOfCell, withoutEmptyEnd, type Grid, type Row } from "./grid.js";
import type { Input, Table } from "./input.js";
import { unpacked, type Unpacked } from "./workbook-parts.js";

const SAVE_HINT = "open it in a spreadsheet, and save it as .xlsx without a password, or as CSV";

/** An input for each sheet that is not empty. */
export async function readWorkbook(
  name: string,
  bytes: Uint8Array,
  budget: Budget,
): Promise<(Input & { content: Table })[]> {
  const workbook = {};
  try {
    const { archive, merged } = unpacked(name, bytes, budget);
    const sheets = await readSheets(archive);
    return sheets.flatMap(({ sheet, data }, k) => {
      const grid = gridOf(name, sheet, rowsOf(spread(data, merged[k] ?? [])));
      if (grid.rows.length === 0) return [];
      const content: Table = { kind: "table", title: cleaned(sheet), workbook, grid: () => grid };
      const span = { source: { name, text: grid.rows[0].cells.join(" | ") }, start: 0, end: 0 };
      return [{ content, origin: `the sheet "${sheet}" of ${name}`, span }];
    });
  } catch (thrown) {
    if (thrown instanceof DiagnosticError || !(thrown instanceof Error)) throw thrown;
    return fail(
      "bad-workbook",
      `${name} cannot be read as a workbook: ${thrown.message}`,
      undefined,
      SAVE_HINT,
    );
  }
}

/** A merged cell stands for each of its rows, and a merged number for each of its columns too. */
function spread(data: SheetData, merged: Unpacked["merged"][number]): SheetData {
  for (const [first, last] of merged) {
    const value = data[first.row]?.[first.column] ?? null;
    const isNumber = typeof value === "number";
    if (!isNumber && last.column > first.column) continue;
    for (const row of data.slice(first.row, last.row + 1))
      row.fill(value, first.column, last.column + 1);
  }
  return data;
}

function rowsOf(data: SheetData): Row[] {
  const rows: Row[] = [];
  data.forEach((values: readonly unknown[], position) => {
    const cells = withoutEmptyEnd(values.map(textOf));
    if (cells.length === 0) return;
    const numbers = cells.map((_, k) =>
      typeof values[k] === "number" || typeof values[k] === "boolean"
        ? Number(values[k])
        : undefined,
    );
    const start = position + 1;
    rows.push({
      cells,
      length: cells.length,
      numbers,
      start,
      followsGap: start > (rows.at(-1)?.start ?? 0) + 1,
    });
  });
  return rows;
}

function textOf(value: unknown): string {
  if (value instanceof Date) return dateText(value);
  return typeof value === "string" ? cleaned(value) : value === null ? "" : String(Number(value));
}

function columnName(column: number): string {
  return (
    (column >= 26 ? columnName(Math.floor(column / 26) - 1) : "") +
    String.fromCharCode(65 + (column % 26))
  );
}

function gridOf(file: string, sheet: string, rows: readonly Row[]): Grid {
  const placeOf: Grid["placeOf"] = (row, column) => {
    // The row is shown as a line of text, which has the row's number.
    const start = row.start - 1;
    const source: SourceFile = {
      name: file,
      text: "\n".repeat(start) + row.cells.join(" | ").replace(/[\r\n]/g, " "),
    };
    const text = `sheet "${sheet}", row ${row.start}${column === undefined ? "" : `, column ${columnName(column)}`}`;
    return { text, span: spanOfCell(source, start, row, column ?? 0) };
  };
  return { rows, placeOf };
}
