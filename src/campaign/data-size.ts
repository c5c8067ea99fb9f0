import { parse as parseJson } from "jsonc-parser";
import { resolve } from "node:path";
import papaparse from "papaparse";
import { splitDataArgument } from "../data/arguments.js";
import { readSourceFile } from "../node/read-source.js";

function sizeOf(value: unknown): number | undefined {
  if (typeof value === "number") return value;
  return typeof value === "object" && value !== null ? Object.keys(value).length : undefined;
}

/** A first line without a number is a header, and a single line is a vector. */
function lengthOfTable(text: string): number {
  const { data: lines } = papaparse.parse<string[]>(text, { skipEmptyLines: "greedy" });
  const hasHeader = !lines[0]?.some((cell) => /^\s*[+-]?[.,]?\d/.test(cell));
  const rows = lines.slice(Number(hasHeader));
  return rows.length === 1 && !hasHeader ? rows[0].length : rows.length;
}

/** The number that the values of `--data` give a name, or the length of its list or table. */
export function sizeInData(
  wanted: string,
  data: readonly string[],
  folder: string,
): number | undefined {
  for (const { name, file } of data.map(splitDataArgument).reverse()) {
    const isJson = /\.json$/i.test(file);
    if (name === undefined ? !isJson : name !== wanted || /\.xlsx$/i.test(file)) continue;
    const { text } = readSourceFile(resolve(folder, file));
    if (!isJson) return lengthOfTable(text);
    const size = sizeOf(name === undefined ? parseJson(text)?.[wanted] : parseJson(text));
    if (size !== undefined) return size;
  }
  return undefined;
}
