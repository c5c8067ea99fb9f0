import type { ParserOptions } from "prettier";
import { printer } from "prettier/doc";
import { parse } from "../../syntax/parse.js";
import { printFile } from "./statements.js";

const ASKS_TO_BE_IGNORED = /#[^\S\n]*prettier-ignore\s*$/;

/**
 * The text with the top-level statements that the range touches laid out, and the rest as it was.
 * Prettier finds ranges only in its own languages, so this is done before it looks.
 */
export function withRangeFormatted(text: string, options: ParserOptions): string {
  const { rangeStart, rangeEnd, printWidth, tabWidth, useTabs } = options;
  if (rangeStart <= 0 && rangeEnd >= text.length) return text;
  const { statements, diagnostics } = parse({ name: "", text });
  const spans = statements.map(({ span }) => span);
  const isIgnored = (k: number): boolean =>
    ASKS_TO_BE_IGNORED.test(text.slice(spans[k - 1]?.end ?? 0, spans[k].start));
  const first = spans.findIndex(({ end }, k) => end > rangeStart && !isIgnored(k));
  const last = spans.findLastIndex(({ start }) => start < rangeEnd);
  if (diagnostics.length > 0 || first < 0 || last < first) return text;

  const before = text.slice(0, spans[first].start);
  const part = text.slice(spans[first].start, spans[last].end);
  const doc = printFile(part, parse({ name: "", text: part }).statements);
  const { formatted } = printer.printDocToString(doc, { printWidth, tabWidth, useTabs });
  const indentation = before.slice(before.lastIndexOf("\n") + 1);
  const kept = indentation.trim() === "" ? before.length - indentation.length : before.length;
  return before.slice(0, kept) + formatted.trimEnd() + text.slice(spans[last].end);
}
