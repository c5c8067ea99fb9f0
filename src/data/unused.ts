import { didYouMean } from "../model/spelling.js";
import { error, note, warning, type Diagnostic } from "../syntax/diagnostic.js";
import { isKind, type Input } from "./input.js";
import type { Schema } from "./schema.js";

/** So many cells at the top of a table may be a misspelt heading. */
const [GUESSED_ROWS, GUESSED_COLUMNS] = [5, 50];

/** What to say of an input that gives the model nothing. */
export function unused(
  { name, content, origin, span }: Input,
  { wanted, sets, broken }: Schema,
): Diagnostic[] {
  if (name !== undefined) {
    if (broken.has(name)) return [];
    const reason = sets.has(name)
      ? "the model defines this set itself"
      : "the model has no such parameter";
    const hint = sets.has(name)
      ? `to take its members from data, declare only \`set ${name}\``
      : didYouMean(name, wanted.keys());
    return [warning("unused-data", `the data gives \`${name}\`, but ${reason}`, span, hint)];
  }
  if (!isKind(content, "table") || broken.size > 0) return [];
  const words = content
    .grid("columns")
    .rows.slice(0, GUESSED_ROWS)
    .flatMap((row) => row.cells.slice(0, GUESSED_COLUMNS));
  const guess = [content.title, ...words]
    .map((word) => didYouMean(word, wanted.keys()))
    .find(Boolean);
  if (content.workbook)
    return [
      note(
        "unused-data",
        `${origin} is skipped: neither its name nor a heading is that of a parameter`,
        undefined,
        guess,
      ),
    ];
  const hint = `head a column with one, or write \`--data NAME=${origin}\`${guess ? `; ${guess}` : ""}`;
  return [error("bad-data", `the table ${origin} needs the name of its parameter`, span, hint)];
}
