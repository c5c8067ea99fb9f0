import type { Declaration } from "../model/model.js";
import type { Value, Values } from "../solve/result.js";
import { formatCount, formatNumber } from "./numbers.js";
import { alignColumns } from "./table.js";

type Dimension = Declaration["dimensions"][number];

/** How much of a long array is shown. */
const MOST = { entries: 24, rows: 20, columns: 12, tables: 4 };
/** Smaller entries than this, beside others of ordinary size, are what rounding left of zeros. */
const ROUNDING_NOISE = 1e-12;
const GAP = "…";

/** The positions to show: all of them, or the first few, a gap, and the last two. */
function positions({ length }: Dimension, most: number): (number | typeof GAP)[] {
  const first = (count: number): number[] => Array.from({ length: count }, (_, k) => k);
  return length <= most ? first(length) : [...first(most - 3), GAP, length - 2, length - 1];
}

function entryOf(array: Value, position: number): Value {
  return (array as readonly Value[])[position];
}

function cell(value: Value): string {
  return formatNumber(Math.abs(value as number) < ROUNDING_NOISE ? 0 : (value as number));
}

function vectorLine(name: string, vector: Value, dimension: Dimension): string {
  const { start, length } = dimension;
  const shown = positions(dimension, MOST.entries);
  const entries = shown.map((k) => (k === GAP ? GAP : cell(entryOf(vector, k))));
  const range = start === 1 ? "" : `[${start}..${start + length - 1}]`;
  const size = length > MOST.entries ? ` (${formatCount(length)} entries)` : "";
  return `${name}${range} = [${entries.join(", ")}]${size}`;
}

function tableLines(matrix: Value, [rows, columns]: readonly Dimension[]): string[] {
  const shownColumns = positions(columns, MOST.columns);
  const header = shownColumns.map((j) => (j === GAP ? GAP : `[${columns.start + j}]`));
  const body = positions(rows, MOST.rows).map((i) => [
    i === GAP ? GAP : `[${rows.start + i}]`,
    ...shownColumns.map((j) =>
      i === GAP || j === GAP ? GAP : cell(entryOf(entryOf(matrix, i), j)),
    ),
  ]);
  return alignColumns([["", ...header], ...body], 0).map((line) => `  ${line}`);
}

/** An array of three or more dimensions is one table for each of its leading indices. */
function arrayLines(
  name: string,
  array: Value,
  dimensions: readonly Dimension[],
  leading: readonly number[],
): string[] {
  if (dimensions.length === 2) {
    const slice = leading.length > 0 ? `[${leading.join(", ")}, :, :]` : "";
    return [`${name}${slice} =`, ...tableLines(array, dimensions)];
  }
  const [outer, ...inner] = dimensions;
  return positions(outer, MOST.tables).flatMap((k) =>
    k === GAP ? [GAP] : arrayLines(name, entryOf(array, k), inner, [...leading, outer.start + k]),
  );
}

/** Each variable by name, under the indices that it was declared with. */
export function valueLines(values: Values, declarations: readonly Declaration[]): string[] {
  return declarations.flatMap(({ name, dimensions }) => {
    if (dimensions.length === 0) return [`${name} = ${cell(values[name])}`];
    if (dimensions.some(({ length }) => length === 0)) return [`${name} = []`];
    if (dimensions.length === 1) return [vectorLine(name, values[name], dimensions[0])];
    return arrayLines(name, values[name], dimensions, []);
  });
}
