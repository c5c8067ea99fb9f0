// Which of a model's names the headings of a table stand for.
import { folded } from "../model/keys.js";
import { cellOf, filledCount, type Grid, type Row } from "./grid.js";
import { looksNumeric } from "./numerals.js";
import type { Part, Schema, Wanted } from "./schema.js";

/** A header is looked for this far down. */
const MOST_TITLE_ROWS = 50;

/** `Unit cost (EUR)` is `unit_cost`. */
function stemOf(heading: string): string {
  return folded(heading.replace(/(?<=.)[([][^([]*[)\]]$|:$/, "")).replace(/[\s_-]/g, "");
}

function isPluralOf(plural: string, one: string): boolean {
  return (
    plural === `${one}s` ||
    plural === `${one}es` ||
    (one.endsWith("y") && plural === `${one.slice(0, -1)}ies`)
  );
}

export function isNameOrPlural(heading: string, name: string): boolean {
  const [one, other] = [stemOf(heading), stemOf(name)];
  return one !== "" && (one === other || isPluralOf(one, other) || isPluralOf(other, one));
}

export function namesPart(heading: string, { titles }: Part): boolean {
  return titles.some((title) => isNameOrPlural(heading, title));
}

export function namesSet(heading: string, sets: Iterable<string>): boolean {
  return [...sets].some((name) => isNameOrPlural(heading, name));
}

/** From the closest spelling to the loosest. */
const SPELLINGS = [(text: string): string => text, folded, stemOf];

export function parameterNamed(heading: string, { wanted }: Schema): Wanted | undefined {
  if (heading === "") return undefined;
  for (const spelled of SPELLINGS) {
    const spelling = spelled(heading);
    for (const each of wanted.values()) {
      if (each.kind === "parameter" && spelled(each.name) === spelling) return each;
    }
  }
  return undefined;
}

/** The columns that spell the parameter's name most closely. */
export function columnsNaming({ cells }: Row, wanted: Wanted, schema: Schema): number[] {
  const columns = [...cells.keys()].filter(
    (k) => stemOf(cells[k]) === stemOf(wanted.name) && parameterNamed(cells[k], schema) === wanted,
  );
  const closer = columns.filter((k) => folded(cells[k]) === folded(wanted.name));
  return closer.length > 0 ? closer : columns;
}

/** The position of the first row that is a header with one of the model's names, or −1. */
export function namedHeaderIn({ rows, isHeaded }: Grid, schema: Schema): number {
  if (isHeaded) return 0;
  const top = rows.slice(0, MOST_TITLE_ROWS);
  const isOneColumn = top.every((row) => filledCount(row) === 1);
  const isSet = (cell: string): boolean => namesSet(cell, schema.sets.keys());
  const isName = (cell: string): boolean => isSet(cell) || !!parameterNamed(cell, schema);
  // The key `a` is no heading for the set `A`.
  const isSure = (cell: string): boolean =>
    isName(cell) && (cell.length > 1 || schema.sets.has(cell) || schema.wanted.has(cell));
  const hasName = (k: number): boolean => !!top[k]?.cells.some(isSure);

  const headsColumn = ({ followsGap }: Row, k: number): boolean =>
    hasName(k) &&
    !(hasName(k + 1) && top[k + 1].cells.join().length > 1) &&
    (k === 0 || !!followsGap || hasName(k - 1));
  const headsTable = (row: Row, k: number): boolean => {
    const { cells, followsGap } = row;
    if (filledCount(row) < 2 && cells[0] !== "") return false;
    const names = cells.filter(isName).length;
    const numbers = cells.filter(looksNumeric).length;
    const startsBlock = k === 0 || followsGap || filledCount(top[k - 1]) < filledCount(row);
    if (!startsBlock && (names < 2 || top[k - 1].cells.some(looksNumeric))) return false;
    // Numbers in a header are the keys of a wide table.
    if (numbers > 0)
      return cells.some((cell) => isSet(cell) && isSure(cell) && (numbers > 1 || cell.length > 1));
    return hasName(k) || names > 1;
  };
  return top.findIndex(isOneColumn ? headsColumn : headsTable);
}

/** For each part, the column whose heading names it. Parts of one set have all or none. */
export function namedKeyColumns(
  header: Row,
  parts: readonly Part[],
  taken: readonly number[],
): (number | undefined)[] {
  const used = new Set(taken);
  const columns: (number | undefined)[] = parts.map(() => undefined);
  const deepest = Math.max(0, ...parts.map(({ titles }) => titles.length));
  for (let rank = 0; rank < deepest; rank++) {
    parts.forEach(({ titles: { [rank]: title } }, part) => {
      if (!title || columns[part] !== undefined) return;
      const rivals = parts.filter(
        ({ titles }, k) => columns[k] === undefined && titles.includes(title),
      );
      const free = [...header.cells.keys()].filter(
        (k) => !used.has(k) && isNameOrPlural(cellOf(header, k), title),
      );
      if (free.length < rivals.length) return;
      columns[part] = free[0];
      used.add(free[0]);
    });
  }
  return columns;
}
