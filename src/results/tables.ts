// A result as tables by name, for people and for spreadsheets.
import { atomsOf, type Atom } from "../model/keys.js";
import type { Model, Shape } from "../model/model.js";
import { flattened, subscriptsAt } from "../model/values.js";
import { labelledConstraints } from "../solve/duals/labelled.js";
import type { Prices, Result, Value, Values } from "../solve/result.js";

export type Cell = number | string | boolean | undefined;

export interface KeyedRow {
  readonly keys: readonly Atom[];
  readonly cells: readonly Cell[];
}

/** One row for each entry of a variable or a `let`, or for each row of a label. */
export interface KeyedTable {
  readonly name: string;
  /** One for each key. */
  readonly headings: readonly string[];
  readonly rows: readonly KeyedRow[];
}

export interface Named extends Shape {
  readonly name: string;
}

/** The last key goes across if it has at most so many values, and fills this share of the grid. */
const MOST_COLUMNS = 12;
const LEAST_DENSITY = 0.75;
/** Smaller entries than this, beside others of ordinary size, are what rounding left of zeros. */
const ROUNDING_NOISE = 1e-12;

export const isZero = (cell: Cell): boolean =>
  typeof cell === "number" && Math.abs(cell) < ROUNDING_NOISE;

/** A tuple is written as in a model. A number that is not finite has no value. */
export function cellOf(value: Value | undefined | null): Cell {
  if (typeof value === "number") return Number.isFinite(value) ? value : undefined;
  return Array.isArray(value) ? `(${value.join(", ")})` : ((value ?? undefined) as Cell);
}

function headingsOf({ dimensions }: Shape): string[] {
  const titles = dimensions.flatMap(({ keys, titles = [] }) => {
    const width = (keys ?? []).reduce<number>(
      (most, key) => Math.max(most, atomsOf(key).length),
      1,
    );
    return Array.from({ length: Math.max(width, titles.length) }, (_, k) => titles[k]);
  });
  return titles.map((title, k) => {
    if (title === undefined) return `key${k + 1}`;
    return titles.indexOf(title) === titles.lastIndexOf(title) ? title : `${title}${k + 1}`;
  });
}

export function valueTable(named: Named, value: Value): KeyedTable {
  const rows = flattened<Value>(named, value).map((entry, position) => ({
    keys: subscriptsAt(named, position),
    cells: [cellOf(entry)],
  }));
  return { name: named.name, headings: headingsOf(named), rows };
}

/** The variables, and then the `let`s that were shown. */
export function valueTables(model: Model, values: Values): KeyedTable[] {
  const declared = new Map(model.declarations.map((each) => [each.name, each]));
  return Object.entries(values).map(([name, value]) =>
    valueTable(declared.get(name) ?? model.lets!.get(name)!()!, value),
  );
}

/** The cells are the slack and the dual. */
export function priceTables(model: Model, constraints: Result["constraints"]): KeyedTable[] {
  if (!constraints) return [];
  return labelledConstraints(model).map(({ label, headings, rows }) => ({
    name: label,
    headings,
    rows: rows.map(({ subscripts: keys }) => {
      const { slack, dual } = keys.reduce<Prices>((level, key) => level[key], constraints[label]);
      return { keys, cells: [cellOf(slack), cellOf(dual)] };
    }),
  }));
}

/** The table with its last key across the top, if that makes a compact grid. */
export function asGrid(
  { headings, rows }: KeyedTable,
  mostColumns = MOST_COLUMNS,
): { across: Atom[]; rows: KeyedRow[] } | undefined {
  const across = [...new Set(rows.map(({ keys }) => keys[headings.length - 1]))];
  if (headings.length < 2 || across.length > mostColumns) return undefined;
  const grid = new Map<string, { keys: Atom[]; cells: Cell[] }>();
  for (const { keys, cells } of rows) {
    const leading = keys.slice(0, -1);
    const id = JSON.stringify(leading);
    if (!grid.has(id)) grid.set(id, { keys: leading, cells: across.map(() => undefined) });
    grid.get(id)!.cells[across.indexOf(keys[keys.length - 1])] = cells[0];
  }
  const isCompact = rows.length >= LEAST_DENSITY * grid.size * across.length;
  return isCompact && !across.includes(undefined!)
    ? { across, rows: [...grid.values()] }
    : undefined;
}
