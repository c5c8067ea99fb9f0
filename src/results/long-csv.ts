import { csvText } from "../report/csv.js";
import type { Fact, Outline } from "./outline.js";
import type { Cell, KeyedTable } from "./tables.js";

/** Excel reads a file without this mark in the system's own encoding. */
const BYTE_ORDER_MARK = "\uFEFF";

/** No name in a model starts with a dot. */
function factTable([name, value]: Fact): KeyedTable {
  return { name: `.${name}`, headings: [], rows: [{ keys: [], cells: [value] }] };
}

/** One row for each entry: its name, its keys and its value, or its slack and its dual. */
export function longCsv({ facts, isList, points, prices }: Outline): string {
  const sections = [
    { tables: facts.map(factTable) },
    ...points.map((point, k) => ({
      solution: k + 1,
      tables: [...point.facts.map(factTable), ...point.tables],
    })),
    { tables: prices, isPriced: true },
  ];
  const keyCount = sections
    .flatMap(({ tables }) => tables)
    .reduce((most, { headings }) => Math.max(most, headings.length), 0);
  const padded = (cells: readonly Cell[], length: number): Cell[] =>
    Array.from({ length }, (_, k) => cells[k]);
  const measures = prices.length > 0 ? ["value", "slack", "dual"] : ["value"];
  const header = [
    ...(isList ? ["solution"] : []),
    "name",
    ...Array.from({ length: keyCount }, (_, k) => `key${k + 1}`),
    ...measures,
  ];
  const records = sections.flatMap((section) =>
    section.tables.flatMap(({ name, rows }) =>
      rows.map(({ keys, cells }) => [
        ...(isList ? ["solution" in section ? section.solution : undefined] : []),
        name,
        ...padded(keys, keyCount),
        ...padded("isPriced" in section ? [undefined, ...cells] : cells, measures.length),
      ]),
    ),
  );
  const text = csvText([header, ...records]);
  return /\P{ASCII}/u.test(text) ? BYTE_ORDER_MARK + text : text;
}
