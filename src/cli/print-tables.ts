// Values and prices under their keys.
import type { Atom } from "../model/keys.js";
import { asGrid, isZero, type Cell, type KeyedRow, type KeyedTable } from "../results/tables.js";
import { formatCount, formatNumber } from "../results/numbers.js";
import { alignColumns, indent } from "./table.js";
import { visible } from "./width.js";

const MOST_ROWS = 20;

export function cellText(cell: Cell): string {
  if (typeof cell === "number") return formatNumber(isZero(cell) ? 0 : cell);
  return cell === undefined ? "-" : visible(String(cell));
}

function keyTexts(keys: readonly Atom[], length: number): string[] {
  return Array.from({ length }, (_, k) => visible(String(keys[k] ?? "")));
}

/** A long table loses its dull rows first, and then its last ones. A line says what is left out. */
function shortened(
  rows: readonly KeyedRow[],
  isDull: (row: KeyedRow) => boolean,
  dullness: string,
): { shown: readonly KeyedRow[]; notice: string[] } {
  if (rows.length <= MOST_ROWS) return { shown: rows, notice: [] };
  const telling = rows.filter((row) => !isDull(row));
  const omitted = [
    { count: telling.length - MOST_ROWS, what: "more" },
    { count: rows.length - telling.length, what: dullness },
  ].flatMap(({ count, what }) => (count > 0 ? [`${formatCount(count)} ${what}`] : []));
  return { shown: telling.slice(0, MOST_ROWS), notice: [`… and ${omitted.join(", and ")}`] };
}

export function keyedLines(table: KeyedTable, isWhole: boolean): string[] {
  const grid = asGrid(table);
  const { rows } = grid ?? table;
  const keyCount = table.headings.length - (grid ? 1 : 0);
  const isDull = ({ cells }: KeyedRow): boolean =>
    cells.every((cell) => cell === undefined || isZero(cell));
  const { shown, notice } = isWhole
    ? { shown: rows, notice: [] }
    : shortened(rows, isDull, "that are 0");
  if (shown.length === 0)
    return [`${visible(table.name)} = 0 (${formatCount(table.rows.length)} entries)`];
  const header = grid && [...keyTexts([], keyCount), ...keyTexts(grid.across, grid.across.length)];
  const body = shown.map(({ keys, cells }) => [
    ...keyTexts(keys, keyCount),
    ...cells.map(cellText),
  ]);
  const lines = alignColumns(header ? [header, ...body] : body, keyCount);
  return [`${visible(table.name)} =`, ...[...lines, ...notice].map(indent)];
}

/** One table for all the labels. */
export function priceLines(tables: readonly KeyedTable[]): string[] {
  const isFree = ({ cells: [, dual] }: KeyedRow): boolean => isZero(dual);
  const parts = tables.map(({ name, rows }) => {
    const { shown, notice } = shortened(rows, isFree, "whose dual is 0");
    const cells = shown.map(({ keys, cells }) => [
      visible(name),
      keyTexts(keys, keys.length).join(", "),
      ...cells.map(cellText),
    ]);
    return { cells, notice: notice.map((text) => `${visible(name)} ${text}`) };
  });
  const header = ["constraint", "", "slack", "dual"];
  const lines = alignColumns([header, ...parts.flatMap(({ cells }) => cells)], 2);
  let next = 1;
  const body = parts.flatMap(({ cells, notice }) => [
    ...lines.slice(next, (next += cells.length)),
    ...notice,
  ]);
  return [lines[0], ...body];
}
