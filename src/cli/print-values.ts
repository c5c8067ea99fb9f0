import type { Dimension } from "../model/model.js";
import { cellOf, valueTable, type Named } from "../results/tables.js";
import type { Value, Values } from "../solve/result.js";
import { formatCount } from "../results/numbers.js";
import { cellText, keyedLines } from "./print-tables.js";
import { alignColumns, indent } from "./table.js";
import { visible } from "./width.js";

/** How much of a long array is shown. */
const SOME = { entries: 24, rows: 20, columns: 12, tables: 4 };
const ALL = { entries: Infinity, rows: Infinity, columns: Infinity, tables: Infinity };
const GAP = "…";

type Limits = typeof SOME;

/** The positions to show: all of them, or the first few, a gap, and the last two. */
function positions({ length }: Dimension, most: number): (number | typeof GAP)[] {
  const first = (count: number): number[] => Array.from({ length: count }, (_, k) => k);
  return length <= most ? first(length) : [...first(most - 3), GAP, length - 2, length - 1];
}

function entryOf(array: Value, position: number): Value {
  return (array as readonly Value[])[position];
}

const cell = (value: Value): string => cellText(cellOf(value));

function vectorLine(name: string, vector: Value, dimension: Dimension, most: Limits): string {
  const { start, length } = dimension;
  const shown = positions(dimension, most.entries);
  const entries = shown.map((k) => (k === GAP ? GAP : cell(entryOf(vector, k))));
  const range = start === 1 ? "" : `[${start}..${start + length - 1}]`;
  const size = length > most.entries ? ` (${formatCount(length)} entries)` : "";
  return `${name}${range} = [${entries.join(", ")}]${size}`;
}

function tableLines(matrix: Value, [rows, columns]: readonly Dimension[], most: Limits): string[] {
  const shownColumns = positions(columns, most.columns);
  const header = shownColumns.map((j) => (j === GAP ? GAP : `[${columns.start + j}]`));
  const body = positions(rows, most.rows).map((i) => [
    i === GAP ? GAP : `[${rows.start + i}]`,
    ...shownColumns.map((j) =>
      i === GAP || j === GAP ? GAP : cell(entryOf(entryOf(matrix, i), j)),
    ),
  ]);
  return alignColumns([["", ...header], ...body], 0).map(indent);
}

/** An array of three or more dimensions is one table for each of its leading indices. */
function arrayLines(
  name: string,
  array: Value,
  dimensions: readonly Dimension[],
  most: Limits,
  leading: readonly number[] = [],
): string[] {
  if (dimensions.length === 2) {
    const slice = leading.length > 0 ? `[${leading.join(", ")}, :, :]` : "";
    return [`${name}${slice} =`, ...tableLines(array, dimensions, most)];
  }
  const [outer, ...inner] = dimensions;
  return positions(outer, most.tables).flatMap((k) =>
    k === GAP
      ? [GAP]
      : arrayLines(name, entryOf(array, k), inner, most, [...leading, outer.start + k]),
  );
}

/** Each of these by name, under the indices or keys that it was declared with. */
export function valueLines(values: Values, shown: readonly Named[], isWhole = false): string[] {
  const most = isWhole ? ALL : SOME;
  return shown.flatMap((named) => {
    const { dimensions } = named;
    const [name, value] = [visible(named.name), values[named.name]];
    if (dimensions.length === 0) return [`${name} = ${cell(value)}`];
    if (dimensions.some(({ length }) => length === 0)) return [`${name} = []`];
    if (dimensions.some(({ keys }) => keys)) return keyedLines(valueTable(named, value), isWhole);
    if (dimensions.length === 1) return [vectorLine(name, value, dimensions[0], most)];
    return arrayLines(name, value, dimensions, most);
  });
}
