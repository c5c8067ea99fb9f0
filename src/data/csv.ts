import Papa from "papaparse";
import type { SourceFile } from "../syntax/source.js";

export function parseTable(source: SourceFile): number[][] {
  const { data } = Papa.parse<string[]>(source.text, { skipEmptyLines: true });
  return data.map((row) => row.map(Number));
}
