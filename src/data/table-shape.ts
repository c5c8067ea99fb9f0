// Finds the header, the key columns and the values of a table with keys, as people lay one out.
import { counted } from "../model/ground/fault.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { countsUp, type Row } from "./grid.js";
import { columnsNaming, namedKeyColumns, namesPart, namesSet, parameterNamed } from "./headers.js";
import { isText, looksNumeric } from "./numerals.js";
import type { Part, Wanted } from "./schema.js";
import { KEY_WORDS, VALUE_WORDS, type Survey } from "./survey.js";
import { isWide } from "./wide.js";

/** A column; or the header, whose cells over the values are the keys; or the order of the rows. */
type KeyPlace = number | "header" | "order";

export interface TableShape {
  readonly header?: Row;
  readonly body: readonly Row[];
  /** One for each part. */
  readonly keys: readonly KeyPlace[];
  readonly values: readonly number[];
  readonly doubts: readonly Diagnostic[];
  /** A key column is headed by the name of another set. */
  readonly isForAnother?: boolean;
}

/** For each part, the column whose heading names it. */
type Named = readonly (number | undefined)[];

const ORIGIN = /^(from|source|origin|tail)\b/i;
const DESTINATION = /^(to|target|destination|head)\b/i;
/** A wide table is turned only if this share more of its labels are then members. */
const CLEAR_LEAD = 0.25;

/** Throws a `DiagnosticError` if the table cannot be one for what is wanted. */
export function shapeOf(survey: Survey): TableShape {
  const { top, wanted, schema, columns, isNamed } = survey;
  const { parts, kind, name } = wanted;
  const own = kind === "parameter" && isNamed ? columnsNaming(top, wanted, schema) : [];
  if (own.length > 1) survey.refuse(own[1], `two columns are headed \`${name}\``, "rename one");
  // Over a wide table, the parameter's name may be in the corner, or happen to be a key.
  const hasRowLabels = parts.length > 1 && survey.holdsTexts(columns[0]) && !survey.takesTexts;
  const isCrossed =
    own[0] === columns[0] || (survey.heading(columns[0]) === "" && survey.holdsNumbers(columns[1]));
  const value = hasRowLabels && isCrossed ? undefined : own[0];
  const byHeading = namedKeyColumns(top, parts, own);
  // Without the name of a set, only the names of indices on all key columns make a header.
  const isHeaded =
    isNamed ||
    (kind === "parameter" && !byHeading.includes(undefined) && !top.cells.some(looksNumeric));
  const named = isHeaded ? byHeading : parts.map(() => undefined);
  const open = parts.filter((_, k) => named[k] === undefined);
  const mayBeWide = kind === "parameter" && value === undefined && open.length > 0;
  return mayBeWide && isWide(survey, open)
    ? wide(survey, named)
    : long(survey, named, value, isHeaded);
}

function wide(survey: Survey, named: Named): TableShape {
  const { top, below, columns, doubts } = survey;
  const { parts } = survey.wanted;
  let across = named.lastIndexOf(undefined);
  const keys = keyColumns(survey, parts.toSpliced(across, 1), named.toSpliced(across, 1), columns);
  // As the price beside each food's nutrients.
  const isOtherParameter = (heading: string): boolean =>
    heading.length > 1 &&
    parameterNamed(heading, survey.schema)?.parts.length === keys.length &&
    !parts.some((part) => survey.knows(part, heading));
  const values = columns.filter(
    (column) => !keys.includes(column) && !isOtherParameter(survey.heading(column)),
  );
  if (parts.length === 2) {
    const fit = (cells: readonly string[], part: Part): number =>
      cells.reduce((sum, cell) => sum + Number(survey.knows(part, cell) ?? 0.5) / cells.length, 0);
    const labels = values.map((column) => survey.heading(column));
    const score = (k: number): number =>
      fit(labels, parts[k]) + fit(survey.sample(keys[0]), parts[1 - k]);
    if (score(1 - across) > score(across) + CLEAR_LEAD) across = 1 - across;
  }
  const places = (keys as KeyPlace[]).toSpliced(across, 0, "header");
  return { header: top, body: below, keys: places, values, doubts };
}

function long(
  survey: Survey,
  named: Named,
  namedValue: number | undefined,
  isHeaded: boolean,
): TableShape {
  const { top, below, doubts, schema } = survey;
  const { parts, kind } = survey.wanted;
  let among = survey.columns.filter((column) => column !== namedValue);
  const least = parts.length + Number(kind === "parameter" && namedValue === undefined);
  // A data frame numbers its rows, under an empty heading.
  if (
    among.length > least &&
    survey.heading(among[0]) === "" &&
    countsUp(survey.sample(among[0]))
  ) {
    among = among.slice(1);
  }
  const isValues = (column: number): boolean => !!parameterNamed(survey.heading(column), schema);
  const isInOrder =
    parts.length === 0 ||
    (parts.length === 1 && !!parts[0].form && named[0] === undefined && among.every(isValues));
  if (namedValue !== undefined && isInOrder) {
    return {
      header: top,
      body: below,
      keys: parts.map(() => "order"),
      values: [namedValue],
      doubts,
    };
  }

  const keys = keyColumns(survey, parts, named, among);
  const values = kind === "set" ? [] : [namedValue ?? valueColumn(survey, among, keys)];
  if (!isHeaded && !isHeader(survey, keys, values))
    return { body: [top, ...below], keys, values, doubts };

  const [first = "", second = ""] = keys.map((column) => survey.heading(column));
  if (named[0] === undefined && DESTINATION.test(first) && ORIGIN.test(second)) {
    const message = `\`${first}\` is read as the first key and \`${second}\` as the second`;
    survey.doubt(keys[0], message, "put the key columns in the order of the subscripts");
  }
  const isForAnother = keys.some(
    (column) => !named.includes(column) && namesAnother(survey, column),
  );
  return { header: top, body: below, keys, values, doubts, isForAnother };
}

/** Whether the heading is that of a parameter, or of a set that has no part in these keys. */
function namesAnother(survey: Survey, column: number): boolean {
  const { schema, wanted, isNamed } = survey;
  const heading = survey.heading(column);
  const isOwn =
    namesSet(heading, [wanted.name, ...wanted.feeds.map(({ set }) => set)]) ||
    wanted.parts.some((part) => namesPart(heading, part));
  return (
    isNamed &&
    !isOwn &&
    (!!parameterNamed(heading, schema) || namesSet(heading, schema.sets.keys()))
  );
}

/** Where no heading names a part, it takes the next column, unless a later one has its members. */
function keyColumns(
  survey: Survey,
  parts: readonly Part[],
  named: Named,
  among: readonly number[],
): number[] {
  let free = among.filter((column) => !named.includes(column));
  const unclaimed = free.filter((column) => !namesAnother(survey, column));
  if (unclaimed.length >= named.filter((column) => column === undefined).length) free = unclaimed;
  return parts.map((part, k) => {
    const own = named[k];
    if (own !== undefined) return own;
    if (free.length === 0) refuseNarrow(survey);
    const [next] = free;
    const isWrong =
      free.length > 1 && survey.sample(next).every((cell) => survey.knows(part, cell) === false);
    const chosen = isWrong
      ? (free.find((column) => survey.holdsMembers(column, part)) ?? next)
      : next;
    free = free.filter((column) => column !== chosen);
    if (namesAnother(survey, chosen)) {
      const { wanted } = survey;
      survey.doubt(
        chosen,
        `this column is read as a key of \`${wanted.name}\``,
        headerHint(wanted),
      );
    }
    return chosen;
  });
}

/** The first column after the keys that has values of the right kind. */
function valueColumn(survey: Survey, among: readonly number[], keys: readonly number[]): number {
  const { schema, wanted, isNamed } = survey;
  const rest = among.filter((column) => !keys.includes(column));
  if (rest.length === 0) refuseNarrow(survey);
  const narrowed = (
    columns: readonly number[],
    isKept: (column: number) => boolean,
  ): readonly number[] => (columns.some(isKept) ? columns.filter(isKept) : columns);
  const unclaimed = narrowed(
    rest,
    (column) => !isNamed || !parameterNamed(survey.heading(column), schema),
  );
  const fitting = narrowed(unclaimed, (column) => survey.takesTexts || survey.holdsNumbers(column));
  const headed = fitting.find((column) => VALUE_WORDS.test(survey.heading(column)));
  if (headed !== undefined) return headed;
  const [chosen] = narrowed(fitting, (column) => keys.every((key) => key < column));
  if (fitting.some((column) => column !== chosen && survey.heading(column) !== "")) {
    const message = `this column is read as \`${wanted.name}\`, and the others are ignored`;
    survey.doubt(chosen, message, `head the right one \`${wanted.name}\``);
  }
  return chosen;
}

/** For a top row that has none of the model's names. */
function isHeader(survey: Survey, keys: readonly number[], values: readonly number[]): boolean {
  const { top, wanted, columns, knows } = survey;
  const cells = keys.map((column) => survey.heading(column));
  const valueCells = values.map((column) => survey.heading(column));
  if (valueCells.some(looksNumeric)) return cells.every((cell) => cell === "");
  const verdicts = wanted.parts.map((part, k) => cells[k] !== "" && knows(part, cells[k]));
  if (verdicts.every((verdict) => verdict === true)) return false;
  const headsNumbers = (column: number): boolean =>
    isText(survey.heading(column)) && survey.holdsNumbers(column);
  if (columns.some(headsNumbers) || cells.some((cell) => cell === "" || KEY_WORDS.test(cell)))
    return true;
  if (top.cells.some(looksNumeric) || !valueCells.every(isText)) return false;

  const isOnlyStranger = (part: Part, k: number): boolean =>
    verdicts[k] === false && survey.sample(keys[k]).every((cell) => knows(part, cell));
  const isOne = wanted.parts.some(isOnlyStranger);
  const message = isOne
    ? "this row is read as a header"
    : "this row is read as data, not as a header";
  survey.doubt(undefined, message, headerHint(wanted));
  return isOne;
}

function headerHint({ parts, kind, name }: Wanted): string {
  const headings = parts.map(({ titles }, k) => titles.find(Boolean) ?? `key ${k + 1}`);
  return `give the table the header \`${[...headings, ...(kind === "set" ? [] : [name])].join(", ")}\``;
}

function refuseNarrow(survey: Survey): never {
  const { parts, kind, name } = survey.wanted;
  const needs = `${counted(parts.length, "key column")}${kind === "set" ? "" : " and one of values"}`;
  const message = `\`${name}\` needs ${needs}, but this table has ${counted(survey.columns.length, "column")}`;
  return survey.refuse(undefined, message, headerHint(survey.wanted));
}
