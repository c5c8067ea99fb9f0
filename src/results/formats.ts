import type { Model } from "../model/model.js";
import type { Result } from "../solve/result.js";

export const RESULT_FORMATS = ["json", "csv", "xlsx"] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];

export function resultFormatOf(file: string): ResultFormat | undefined {
  if (file === "-") return "json";
  return RESULT_FORMATS.find((format) => file.toLowerCase().endsWith(`.${format}`));
}

/** The bytes of the file. A writer is loaded only when it is asked for. */
export async function encodeResult(
  model: Model,
  result: Result,
  format: ResultFormat,
): Promise<Uint8Array> {
  if (format === "json") return new TextEncoder().encode(`${JSON.stringify(result)}\n`);
  const outline = (await import("./outline.js")).outlineOf(model, result);
  if (format === "xlsx") return (await import("./workbook.js")).workbook(outline);
  return new TextEncoder().encode((await import("./long-csv.js")).longCsv(outline));
}
