import writeXlsxFile, { type CellObject, type Row } from "write-excel-file/universal";
import type { Outline } from "./outline.js";
import type { Cell, KeyedTable } from "./tables.js";

// Excel's limits.
const MOST_ROWS = 1_048_576;
const LONGEST_NAME = 31;
const LONGEST_TEXT = 32_767;
const RESERVED_NAME = "history";
/** More single numbers than this, as in a model from an LP file, share one sheet. */
const MOST_SINGLES = 40;
/** In characters. */
const WIDTHS = { least: 10, most: 60, margin: 2 };

interface Sheet {
  readonly name: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

const rowsOf = ({ rows }: KeyedTable): Cell[][] =>
  rows.map(({ keys, cells }) => [...keys, ...cells]);

function withSinglesGathered(tables: readonly KeyedTable[], name: string): readonly KeyedTable[] {
  const singles = tables.filter(({ headings }) => headings.length === 0);
  if (singles.length <= MOST_SINGLES) return tables;
  const rows = singles.map((table) => ({ keys: [table.name], cells: table.rows[0].cells }));
  const others = tables.filter(({ headings }) => headings.length > 0);
  return [{ name, headings: ["name"], rows }, ...others];
}

/** A value's column has the variable's name, so that the sheet can be the data of another model. */
function sheetsOf({ facts, isList, points, prices }: Outline): Sheet[] {
  const ofPoints = points.flatMap((point, k) =>
    point.facts.map(([name, value]) => [`solution ${k + 1}: ${name}`, value]),
  );
  const byPoint = points.map(({ tables }) => withSinglesGathered(tables, "value"));
  const values = (byPoint[0] ?? []).map(({ name, headings }, t) => ({
    name,
    header: [...(isList ? ["solution"] : []), ...headings, name],
    rows: byPoint.flatMap((tables, k) =>
      rowsOf(tables[t]).map((row) => (isList ? [k + 1, ...row] : row)),
    ),
  }));
  const priced = withSinglesGathered(prices, "constraints").map((table) => ({
    name: table.name,
    header: [...table.headings, "slack", "dual"],
    rows: table.rows.map(({ keys, cells }) => [...table.headings.map((_, k) => keys[k]), ...cells]),
  }));
  // No name in a model has a space.
  const summary = {
    name: "Result summary",
    header: ["item", "value"],
    rows: [...facts, ...ofPoints],
  };
  return [summary, ...values, ...priced];
}

function withinRowLimit(sheet: Sheet): Sheet[] {
  const most = MOST_ROWS - 1;
  return Array.from({ length: Math.max(1, Math.ceil(sheet.rows.length / most)) }, (_, k) => ({
    ...sheet,
    rows: sheet.rows.slice(k * most, (k + 1) * most),
  }));
}

/** Sheet names must differ in more than case: a second `x` or `X` is `x (2)`. */
function takeName(wanted: string, taken: Set<string>): string {
  const legal = wanted.replace(/[[\]/\\:*?\p{Cc}]|^'|'$/gu, "_");
  for (let count = 1; ; count++) {
    const suffix = count === 1 ? "" : ` (${count})`;
    const name = legal.slice(0, LONGEST_NAME - suffix.length) + suffix;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}

/** A text is a text cell in the text format, so not even editing it makes it a formula or a number. */
function textCell(text: string): CellObject {
  // The format reads `_x0041_` as "A", and has no other way to hold a control character.
  const escaped = text
    .slice(0, LONGEST_TEXT)
    .replace(/_(?=x[\da-f]{4}_)|[^\P{Cc}\t\n]|\uFFFD/giu, (character) => {
      return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
    });
  // The library looks texts up in a plain object, where `constructor` is taken. It drops the NUL.
  const value = escaped in Object.prototype ? `${escaped}\0` : escaped;
  return { value, type: String, format: "@" };
}

const cellOf = (cell: Cell): Row[number] =>
  typeof cell === "string" ? textCell(cell) : (cell ?? null);

function widthsOf({ header, rows }: Sheet): { width: number }[] {
  return header.map((heading, k) => {
    const longest = rows.reduce(
      (most, { [k]: cell }) => Math.max(most, typeof cell === "string" ? cell.length : 0),
      Math.max(heading.length, WIDTHS.least),
    );
    return { width: Math.min(longest + WIDTHS.margin, WIDTHS.most) };
  });
}

/** A summary, and a sheet for each variable, shown `let` and priced label. */
export async function workbook(outline: Outline): Promise<Uint8Array> {
  const taken = new Set([RESERVED_NAME]);
  const sheets = sheetsOf(outline)
    .flatMap(withinRowLimit)
    .map((sheet) => ({
      sheet: takeName(sheet.name, taken),
      data: [
        sheet.header.map((heading) => ({ ...textCell(heading), fontWeight: "bold" as const })),
        ...sheet.rows.map((row) => row.map(cellOf)),
      ],
      columns: widthsOf(sheet),
      stickyRowsCount: 1,
    }));
  return new Uint8Array(await (await writeXlsxFile(sheets).toBlob()).arrayBuffer());
}
