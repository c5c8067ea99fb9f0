// Which sets and parameters each input can give.
import { cellOf, filledCount, withoutEmptyEnd, type Grid, type Row } from "./grid.js";
import {
  isNameOrPlural,
  namedHeaderIn,
  namedKeyColumns,
  namesPart,
  namesSet,
  parameterNamed,
} from "./headers.js";
import {
  describeDatum,
  isKind,
  isList,
  type Datum,
  type Fields,
  type Input,
  type Table,
} from "./input.js";
import { looksNumeric } from "./numerals.js";
import type { Schema, Wanted } from "./schema.js";

export type Offer = { readonly input: Input; readonly wanted: Wanted } & (
  | { readonly by: "value"; readonly datum: Datum }
  /** A table that was given under this name, has it as its title, or has it in its header. */
  | { readonly by: "name" | "title" | "header"; readonly table: Table }
  /** A row that has the name, and then one value. */
  | { readonly by: "row"; readonly table: Table; readonly row: Row; readonly column: number }
  | { readonly by: "unreadable" }
);

/** A longer table is not a list of settings. */
const MOST_SETTINGS = 1000;

export function offersOf(input: Input, schema: Schema): Offer[] {
  const { name, content } = input;
  const wanted = name === undefined ? undefined : schema.wanted.get(name);
  if (content === undefined) return wanted ? [{ input, wanted, by: "unreadable" }] : [];
  if (isKind(content, "table")) {
    if (name === undefined) return offersOfTable(input, content, schema);
    return wanted ? [{ input, wanted, by: "name", table: content }] : [];
  }
  if (!areRows(content) || (wanted && !takesRows(wanted, content))) {
    return wanted ? [{ input, wanted, by: "value", datum: content }] : [];
  }
  const table = tableOfRows(name!, content);
  if (!wanted) return offersOfTable(input, table, schema);
  const others = offersByHeader(input, table, schema, wanted).filter(
    (offer) => offer.wanted !== wanted,
  );
  return [{ input, wanted, by: "name", table }, ...others];
}

function areRows(datum: Datum): datum is readonly Fields[] {
  return isList(datum) && datum.length > 0 && datum.every((row) => isKind(row, "fields"));
}

/** Over a range, a list of objects may also be one level of nested data. */
function takesRows({ name, parts }: Wanted, [{ keys }]: readonly Fields[]): boolean {
  if (parts.length === 0) return false;
  if (parts.length === 1 || !parts[0].form) return true;
  return keys.some(
    (key) => isNameOrPlural(key, name) || parts.some((part) => namesPart(key, part)),
  );
}

function tableOfRows(name: string, objects: readonly Fields[]): Table {
  const columns = new Map<string, number>();
  const rows = objects.map(({ keys, values }, position): Row => {
    const [cells, numbers]: [string[], (number | undefined)[]] = [[], []];
    keys.forEach((key, k) => {
      if (!columns.has(key)) columns.set(key, columns.size);
      const [column, value] = [columns.get(key)!, values[k]];
      while (cells.length < column) cells.push("");
      if (typeof value === "number") [cells[column], numbers[column]] = [String(value), value];
      else if (isKind(value, "text")) cells[column] = value.text.trim();
      else if (!isKind(value, "flaw")) cells[column] = `#${describeDatum(value)}`;
      else
        cells[column] = value.isNothing
          ? ""
          : value.found.replaceAll("`", "").replace(/^of type/, "#$&");
    });
    return { cells: withoutEmptyEnd(cells), length: cells.length, numbers, start: position + 1 };
  });
  const header: Row = { cells: [...columns.keys()], length: columns.size, start: 0 };
  const grid: Grid = {
    rows: [header, ...rows],
    isHeaded: true,
    placeOf: ({ start }, column) => {
      const { keys, keySpans, span } = objects[Math.max(0, start - 1)];
      const text = start === 0 ? `\`${name}\`` : `row ${start} of \`${name}\``;
      return { text, span: keySpans?.[keys.indexOf(cellOf(header, column ?? -1))] ?? span };
    },
  };
  return { kind: "table", title: name, grid: () => grid };
}

function offersOfTable(input: Input, table: Table, schema: Schema): Offer[] {
  const owner = ownerOf(table, schema);
  const settings = settingsIn(input, table, schema);
  const byHeader = settings.length > 0 ? settings : offersByHeader(input, table, schema, owner);
  // The name of a file counts only when its header gives nothing.
  const isOwn =
    owner &&
    (table.workbook !== undefined ||
      input.name !== undefined ||
      (byHeader.length === 0 && owner.parts.length > 0));
  if (!isOwn || settings.some(({ wanted }) => wanted === owner)) return byHeader;
  return [
    { input, wanted: owner, by: "title", table },
    ...byHeader.filter(({ wanted }) => wanted !== owner),
  ];
}

function headerOf(table: Table, schema: Schema): Row | undefined {
  const grid = table.grid("columns");
  return grid.rows[namedHeaderIn(grid, schema)];
}

/** What the table is named after. `Region` may be the parameter `region`, or the set `Regions`. */
function ownerOf(table: Table, schema: Schema): Wanted | undefined {
  const all = [...schema.wanted.values()].filter(({ name }) => isNameOrPlural(table.title, name));
  const set = all.find(({ kind }) => kind === "set");
  const parameter =
    parameterNamed(table.title, schema) ?? all.find(({ kind }) => kind === "parameter");
  const isSetsName = namesSet(table.title, schema.sets.keys());
  if (!parameter || !isSetsName) return parameter ?? set;
  const headings = headerOf(table, schema)?.cells ?? [];
  return parameter.parts.some((part) => headings.some((cell) => namesPart(cell, part)))
    ? parameter
    : set;
}

function offersByHeader(
  input: Input,
  table: Table,
  schema: Schema,
  owner: Wanted | undefined,
): Offer[] {
  const header = headerOf(table, schema);
  if (!header) return [];
  const named = header.cells.map((cell) => parameterNamed(cell, schema));
  // A column that holds the keys of one parameter is not the value of another.
  const keyColumns = [...named, owner].flatMap((wanted, column) =>
    wanted ? namedKeyColumns(header, wanted.parts, [column]) : [],
  );
  const given = new Set(named.filter((_, column) => !keyColumns.includes(column)));
  return [...given].flatMap((wanted) =>
    wanted ? [{ input, wanted, by: "header" as const, table }] : [],
  );
}

/** A list of names, each with its value beside it. */
function settingsIn(input: Input, table: Table, schema: Schema): Offer[] {
  const grid = table.grid("columns");
  const header = headerOf(table, schema);
  const isForTables = (cell: string): boolean =>
    (parameterNamed(cell, schema)?.parts.length ?? 0) > 0;
  if (grid.isHeaded || grid.rows.length > MOST_SETTINGS || header?.cells.some(isForTables))
    return [];
  const offers = grid.rows.flatMap((row) => {
    const first = row.cells.findIndex((cell) => cell !== "");
    const wanted = parameterNamed(row.cells[first], schema);
    const value = cellOf(row, first + 1);
    const isSetting =
      wanted?.parts.length === 0 && filledCount(row) > 1 && !parameterNamed(value, schema);
    return isSetting ? [{ input, wanted, by: "row" as const, table, row, column: first + 1 }] : [];
  });
  const [only] = offers;
  const mayBeHeader =
    offers.length === 1 &&
    only.row === header &&
    header !== grid.rows.at(-1) &&
    !looksNumeric(cellOf(header, only.column));
  return mayBeHeader ? [] : offers;
}
