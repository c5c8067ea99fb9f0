// Tells a wide table, which has the keys of one part along its top row, from a long one. The signs
// are weighed from the surest to the weakest, and the first that speaks decides.
import { cellOf, countsUp } from "./grid.js";
import { looksNumeric } from "./numerals.js";
import type { Part } from "./schema.js";
import { KEY_WORDS, most, VALUE_WORDS, type Survey } from "./survey.js";

const YEAR = /^(?:19|20)\d\d$/;

/** `open` has the parts that no heading names. */
export function isWide(survey: Survey, open: readonly Part[]): boolean {
  const { parts } = survey.wanted;
  if (survey.below.length === 0 || survey.columns.length < parts.length) return false;
  return parts.length === 1 ? isOneRow(survey) : isCrossTable(survey, open);
}

/** Keys, over one row of numbers. */
function isOneRow(survey: Survey): boolean {
  const { below, columns, wanted } = survey;
  if (below.length > 1 || columns.length < 2) return false;
  const isKey = (label: string): boolean =>
    survey.knows(wanted.parts[0], label) ?? !KEY_WORDS.test(label);
  return (
    !survey.holdsTexts(columns[0]) &&
    most(below[0].cells.slice(columns[0]), looksNumeric) &&
    (columns.length > 2 || columns.every((column) => isKey(survey.heading(column))))
  );
}

function isCrossTable(survey: Survey, open: readonly Part[]): boolean {
  const { top, below, columns, knows } = survey;
  const { parts, name } = survey.wanted;
  const [leading, across] = [columns.slice(0, parts.length - 1), columns.slice(parts.length - 1)];
  const labels = across.map((column) => survey.heading(column));
  const corner = survey.heading(leading[0]);
  const hasCorner = survey.isNamed || corner === "" || KEY_WORDS.test(corner);
  // As a long table, it would have no column to spare.
  const fitsLong = across.length === 2;
  const stems = [top, ...below].map((row) =>
    leading.map((column) => cellOf(row, column)).join("\n"),
  );
  const rowsRepeat = new Set(stems).size < stems.length;

  if (fitsLong && rowsRepeat) return false;
  if (!hasCorner && parts.some((part) => !part.form && knows(part, corner))) return false;

  const rowLabels = survey.sample(leading[0]);
  const labelsAreKeys =
    parts.some((part) => most(labels, (label) => knows(part, label))) ||
    labels.every((label) => rowLabels.includes(label)) ||
    labels.every((label) => YEAR.test(label));
  const mayBeData = !hasCorner && fitsLong && labels.some(looksNumeric) && !countsUp(labels);
  if (
    across.length === 1 ||
    (labelsAreKeys && (!mayBeData || labels.every((label) => YEAR.test(label))))
  )
    return true;

  const holdsKeys = (column: number): boolean =>
    survey.holdsTexts(column) && open.some((part) => survey.holdsMembers(column, part));
  if (rowsRepeat || across.some(holdsKeys)) return false;
  if (corner === "") return true;
  if (survey.holdsTexts(across[0]) && (!survey.takesTexts || fitsLong)) return false;

  const lacksKey = below.some((row) => !cellOf(row, across[0]) && cellOf(row, across[1]));
  if (!fitsLong || lacksKey) return true;

  // Only a table of two parts can lie either way.
  const candidates = parts.length > 2 ? open.slice(-1) : open;
  const areStrangers = candidates.every((part) =>
    labels.every((label) => knows(part, label) === false),
  );
  if (areStrangers || KEY_WORDS.test(labels[0]) || VALUE_WORDS.test(labels[1])) return false;
  if (labels.every(looksNumeric)) return hasCorner || countsUp(labels);

  const message = `\`${labels[0]}\` and \`${labels[1]}\` are read as keys`;
  survey.doubt(across[0], message, `if they are not, head the last column \`${name}\``);
  return true;
}
