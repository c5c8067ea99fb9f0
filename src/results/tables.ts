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
