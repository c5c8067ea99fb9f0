// Finds the header, the key columns and the values of a table with keys, as people lay one out.
import { counted } from "../model/ground/fault.js";
import { DiagnosticError, error, warning, type Diagnostic } from "../syntax/diagnostic.js";
import { cellOf, countsUp, filledCount, type Grid, type Row } from "./grid.js";
import {
  columnsNaming,
  namedHeaderIn,
  namedKeyColumns,
  namesPart,
  namesSet,
  parameterNamed,
} from "./headers.js";
import { located } from "./input.js";
import { isText, looksNumeric } from "./numerals.js";
import type { Part, Schema, Wanted } from "./schema.js";

/** Whether a cell is a member of the part's set, if anything is known about that set. */
export type Knowledge = (part: Part, cell: string) => boolean | undefined;

export interface TableShape {
  readonly header?: Row;
  readonly body: readonly Row[];
  /** For each part, its column; or the header, whose cells over the values are the keys; or the rows' order. */
  readonly keys: readonly (number | "header" | "order")[];
  readonly values: readonly number[];
  readonly doubts: readonly Diagnostic[];
  /** A key column is headed by the name of another set. */
  readonly isForAnother?: boolean;
}

/** So many rows tell what a column holds. */
const SAMPLE_ROWS = 200;
const MOST_NOTE_ROWS = 8;
const KEY_WORDS =
  /^(name|id|key|code|member|item|from|to|source|target|origin|destination|week|year|month|day|period)s?$/i;
const VALUE_WORDS = /^(value|val|qty|quantity|amount|units|count|number)$/i;
const [ORIGINS, DESTINATIONS] = [
  /^(from|source|origin|tail)\b/i,
  /^(to|target|destination|head)\b/i,
];

const most = <Item>(items: readonly Item[], passes: (item: Item) => boolean | undefined): boolean =>
  2 * items.filter(passes).length > items.length;

/** Throws a `DiagnosticError` if the table cannot be one for `wanted`. */
export function shapeOf(grid: Grid, wanted: Wanted, schema: Schema, knows: Knowledge): TableShape {
  return new Survey(grid, wanted, schema, knows).shape();
}

class Survey {
  /** The header, or else the first row of data. */
  private readonly top: Row;
  private readonly below: readonly Row[];
  /** Those that are not empty. */
  private readonly columns: readonly number[];
  private readonly doubts: Diagnostic[] = [];
  private readonly isNamed: boolean;
  private isForAnother = false;

  constructor(
    private readonly grid: Grid,
    private readonly wanted: Wanted,
    private readonly schema: Schema,
    private readonly knows: Knowledge,
  ) {
    const named = namedHeaderIn(grid, schema);
    const first = named >= 0 ? named : firstOfTable(grid.rows);
    [this.top, this.below] = [grid.rows[first], grid.rows.slice(first + 1)];
    this.isNamed = named >= 0;
    const filled = new Set<number>();
    for (const { cells } of [this.top, ...this.below.slice(0, SAMPLE_ROWS)]) {
      cells.forEach((cell, column) => cell !== "" && filled.add(column));
    }
    this.columns = [...filled].sort((one, other) => one - other);
  }

  shape(): TableShape {
    const { top, wanted, schema, columns } = this;
    const { parts, kind, name } = wanted;
    const valueColumns = kind === "set" || !this.isNamed ? [] : columnsNaming(top, wanted, schema);
    if (valueColumns.length > 1)
      this.refuse(valueColumns[1], `two columns are headed \`${name}\``, "rename one");
    // Over a wide table, the parameter's name may stand in the corner.
    const isCorner =
      valueColumns[0] === columns[0] &&
      parts.length > 0 &&
      this.holdsTexts(columns[0]) &&
      !this.takesTexts;
    const value = isCorner ? undefined : valueColumns[0];
    const named = namedKeyColumns(top, parts, valueColumns);
    const mayBeWide = kind === "parameter" && value === undefined && named.includes(undefined);
    return mayBeWide && this.isWide(named) ? this.wide(named) : this.long(named, value);
  }

  private get takesTexts(): boolean {
    return this.schema.roleOf(this.wanted.name) === "key";
  }

  private sample(column: number): string[] {
    return this.below
      .slice(0, SAMPLE_ROWS)
      .map((row) => cellOf(row, column))
      .filter((cell) => cell !== "");
  }

  private holdsTexts(column: number): boolean {
    return most(this.sample(column), (cell) => !looksNumeric(cell));
  }

  private holdsMembers(column: number, part: Part): boolean {
    return most(this.sample(column), (cell) => this.knows(part, cell));
  }

  private refuse(column: number | undefined, message: string, hint: string): never {
    throw new DiagnosticError([
      located(this.grid.placeOf(this.top, column), error("bad-table", message, undefined, hint)),
    ]);
  }

  private doubt(column: number | undefined, message: string, hint: string): void {
    this.doubts.push(
      located(
        this.grid.placeOf(this.top, column),
        warning("table-layout", message, undefined, hint),
      ),
    );
  }

  /** Whether the last part's keys run along the top row. */
  private isWide(named: readonly (number | undefined)[]): boolean {
    const {
      top,
      below,
      columns,
      wanted: { parts },
    } = this;
    const [leading, across] = [columns.slice(0, parts.length - 1), columns.slice(parts.length - 1)];
    const labels = across.map((column) => cellOf(top, column));
    if (below.length === 0 || labels.length === 0) return false;
    if (parts.length === 1) {
      if (
        below.length > 1 ||
        labels.length < 2 ||
        !most(below[0].cells.slice(across[0]), looksNumeric)
      )
        return false;
      return (
        !this.holdsTexts(across[0]) &&
        (labels.length > 2 ||
          labels.every((label) => this.knows(parts[0], label) ?? !KEY_WORDS.test(label)))
      );
    }
    const stems = [top, ...below].map((row) =>
      leading.map((column) => cellOf(row, column)).join("\n"),
    );
    const repeats = new Set(stems).size < stems.length;
    const fitsLong = across.length === 2;
    if (fitsLong && repeats) return false;
    const open = parts.filter((_, k) => named[k] === undefined);
    const hasCorner = this.isNamed || cellOf(top, leading[0]) === "";
    const areMembers = (part: Part): boolean => most(labels, (label) => this.knows(part, label));
    const startsWithData =
      !hasCorner && parts.some((part) => !part.form && this.knows(part, cellOf(top, leading[0])));
    if (startsWithData) return false;
    if (
      parts.some(areMembers) &&
      (hasCorner || !fitsLong || countsUp(labels) || !labels.some(looksNumeric))
    )
      return true;
    if (across.length === 1) return true;
    if (
      repeats ||
      open.some((part) =>
        across.some(
          (column) =>
            !looksNumeric(this.sample(column)[0] ?? "0") && this.holdsMembers(column, part),
        ),
      )
    )
      return false;
    if (
      this.holdsTexts(across[0]) &&
      (!this.takesTexts || fitsLong) &&
      cellOf(top, leading[0]) !== ""
    )
      return false;
    const hasGaps = below.some(
      (row) => cellOf(row, across[0]) === "" && cellOf(row, across[1]) !== "",
    );
    if (!fitsLong || hasGaps || cellOf(top, leading[0]) === "") return true;
    const isRuledOut = open.every((part) =>
      labels.every((label) => this.knows(part, label) === false),
    );
    if (isRuledOut || KEY_WORDS.test(labels[0]) || VALUE_WORDS.test(labels[1])) return false;
    if (!hasCorner && labels.every(looksNumeric)) return countsUp(labels);
    this.doubt(
      across[0],
      `\`${labels[0]}\` and \`${labels[1]}\` are read as keys`,
      `if they are not, head the last column \`${this.wanted.name}\``,
    );
    return true;
  }

  private wide(named: readonly (number | undefined)[]): TableShape {
    const {
      top,
      columns,
      wanted: { parts },
    } = this;
    let across = named.lastIndexOf(undefined);
    const others = parts.filter((_, k) => k !== across);
    const keys: TableShape["keys"][number][] = this.keyColumns(
      others,
      named.toSpliced(across, 1),
      columns,
    );
    const values = columns.filter((column) => !keys.includes(column));
    if (parts.length === 2) {
      const labels = values.map((column) => cellOf(top, column));
      const fit = (cells: readonly string[], part: Part): number =>
        cells.reduce(
          (sum, cell) => sum + (Number(this.knows(part, cell) ?? 0.5) - 0.5) / cells.length,
          0,
        );
      const rows = this.sample(keys[0] as number);
      const score = (k: number): number => fit(labels, parts[k]) + fit(rows, parts[1 - k]);
      if (score(1 - across) > score(across) + 0.25) across = 1 - across;
    }
    return {
      header: top,
      body: this.below,
      keys: keys.toSpliced(across, 0, "header"),
      values,
      doubts: this.doubts,
    };
  }

  /** The columns of the parts that no heading names are taken in order. */
  private keyColumns(
    parts: readonly Part[],
    named: readonly (number | undefined)[],
    among: readonly number[],
  ): number[] {
    const { top, schema } = this;
    const isOthers = (column: number): boolean =>
      this.isNamed &&
      (!!parameterNamed(cellOf(top, column), schema) ||
        (namesSet(cellOf(top, column), schema) &&
          !parts.some((part) => namesPart(cellOf(top, column), part))));
    let free = among.filter((column) => !named.includes(column));
    const needed = named.filter((column) => column === undefined).length;
    const narrow = (isKept: (column: number) => boolean): void => {
      const kept = free.filter(isKept);
      if (kept.length >= needed) free = kept;
    };
    narrow((column) => !isOthers(column));
    return parts.map((part, k) => {
      const column = named[k] ?? free[0];
      if (column === undefined) this.refuseNarrow();
      if (named[k] !== undefined) return column;
      const isStranger = (each: number): boolean =>
        free.length > 1 && this.sample(each).every((cell) => this.knows(part, cell) === false);
      const chosen = isStranger(column)
        ? (free.find((each) => this.holdsMembers(each, part)) ?? column)
        : column;
      free = free.filter((each) => each !== chosen);
      this.isForAnother ||= isOthers(chosen);
      if (isOthers(chosen))
        this.doubt(
          chosen,
          `this column is read as a key of \`${this.wanted.name}\``,
          this.headerHint,
        );
      return chosen;
    });
  }

  private get headerHint(): string {
    const { parts, kind, name } = this.wanted;
    const headings = parts.map(({ titles }, k) => titles.find(Boolean) ?? `key ${k + 1}`);
    return `give it the header \`${[...headings, ...(kind === "set" ? [] : [name])].join(", ")}\``;
  }

  private refuseNarrow(): never {
    const { parts, kind, name } = this.wanted;
    const needs = `${counted(parts.length, "key column")}${kind === "set" ? "" : " and one of values"}`;
    return this.refuse(
      undefined,
      `\`${name}\` needs ${needs}, but this table has ${counted(this.columns.length, "column")}`,
      this.headerHint,
    );
  }

  private long(named: readonly (number | undefined)[], namedValue: number | undefined): TableShape {
    const {
      top,
      below,
      doubts,
      wanted: { parts, kind },
    } = this;
    let among = this.columns.filter((column) => column !== namedValue);
    const least = parts.length + Number(kind === "parameter" && namedValue === undefined);
    // A data frame numbers its rows, under an empty heading.
    if (among.length > least && cellOf(top, among[0]) === "" && countsUp(this.sample(among[0])))
      among = among.slice(1);
    const hasNoKeys =
      parts.length === 1 &&
      parts[0].form &&
      named[0] === undefined &&
      among.every((column) => parameterNamed(cellOf(top, column), this.schema));
    if (namedValue !== undefined && (parts.length === 0 || hasNoKeys)) {
      return {
        header: top,
        body: below,
        keys: parts.map(() => "order"),
        values: [namedValue],
        doubts,
      };
    }
    const keys = this.keyColumns(parts, named, among);
    const values =
      kind === "set"
        ? []
        : [
            namedValue ??
              this.valueColumn(
                among.filter((column) => !keys.includes(column)),
                keys,
              ),
          ];
    if (
      !this.isNamed &&
      !named.some((column) => column !== undefined) &&
      !this.isHeader(keys, values)
    ) {
      return { body: [top, ...below], keys, values, doubts };
    }
    const [first, second] = keys.map((column) => cellOf(top, column));
    if (named[0] === undefined && DESTINATIONS.test(first) && ORIGINS.test(second ?? "")) {
      this.doubt(
        keys[0],
        `\`${first}\` is read as the first key and \`${second}\` as the second`,
        "put the key columns in the order of the subscripts",
      );
    }
    return { header: top, body: below, keys, values, doubts, isForAnother: this.isForAnother };
  }

  /** The first column after the keys that has values of the right kind. */
  private valueColumn(rest: readonly number[], keys: readonly number[]): number {
    const { top, schema, wanted } = this;
    const own = rest.filter(
      (column) => !this.isNamed || !parameterNamed(cellOf(top, column), schema),
    );
    const ordered = (own.length > 0 ? own : rest).toSorted(
      (one, other) => Number(one < Math.max(...keys)) - Number(other < Math.max(...keys)),
    );
    if (ordered.length === 0) this.refuseNarrow();
    const numeric = ordered.filter((column) => most(this.sample(column), looksNumeric));
    const fitting = this.takesTexts || numeric.length === 0 ? ordered : numeric;
    const chosen = fitting.find((column) => VALUE_WORDS.test(cellOf(top, column)));
    const hasRival = fitting.slice(1).some((column) => cellOf(top, column) !== "");
    if (chosen === undefined && hasRival) {
      this.doubt(
        fitting[0],
        `this column is read as \`${wanted.name}\`, and the others are ignored`,
        `head the right one \`${wanted.name}\``,
      );
    }
    return chosen ?? fitting[0];
  }

  /** For a top row that has none of the model's names. */
  private isHeader(keys: readonly number[], values: readonly number[]): boolean {
    const { top, wanted } = this;
    const cells = keys.map((column) => cellOf(top, column));
    const verdicts = wanted.parts.map((part, k) =>
      cells[k] === "" ? false : this.knows(part, cells[k]),
    );
    if (values.some((column) => looksNumeric(cellOf(top, column))))
      return cells.every((cell) => cell === "");
    if (verdicts.every((verdict) => verdict === true)) return false;
    const headsNumbers = (column: number): boolean =>
      isText(cellOf(top, column)) && most(this.sample(column), looksNumeric);
    if (
      this.columns.some(headsNumbers) ||
      cells.some((cell) => cell === "" || KEY_WORDS.test(cell))
    )
      return true;
    if (
      top.cells.some(looksNumeric) ||
      (values.length > 0 && !values.some((column) => isText(cellOf(top, column))))
    )
      return false;
    const isOnlyStranger = (part: Part, k: number): boolean =>
      verdicts[k] === false && this.sample(keys[k]).every((cell) => this.knows(part, cell));
    if (wanted.parts.some(isOnlyStranger)) {
      this.doubt(undefined, "this row is read as a header", `if it is one, ${this.headerHint}`);
      return true;
    }
    this.doubt(undefined, "this row is read as data, not as a header", this.headerHint);
    return false;
  }
}

/** Passes over titles, and over notes that a blank row parts from a header. */
function firstOfTable(rows: readonly Row[]): number {
  const top = rows.slice(0, SAMPLE_ROWS);
  const width = Math.max(...top.map(filledCount));
  const heads = (row: Row, k: number): boolean =>
    filledCount(row) >= width - 1 &&
    filledCount(row) > 1 &&
    !row.cells.some(looksNumeric) &&
    !!top[k + 1]?.cells.some(looksNumeric);
  const header = top
    .slice(0, MOST_NOTE_ROWS)
    .findIndex(
      (row, k) =>
        heads(row, k) &&
        (k === 0 ||
          row.followsGap ||
          !top.slice(0, k).some(({ cells }) => cells.some(looksNumeric))),
    );
  if (header >= 0) return header;
  const margin = Math.min(...top.map(({ cells }) => cells.findIndex((cell) => cell !== "")));
  return Math.max(
    0,
    top.findIndex((row) => width === 1 || filledCount(row) > 1 || row.cells[margin] === ""),
  );
}
