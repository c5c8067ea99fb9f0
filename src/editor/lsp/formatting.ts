import { isAbsolute } from "node:path";
import { TextEdit } from "vscode-languageserver";
import { formatSource } from "../format/format.js";
import { styleFor } from "../format/style.js";
import type { AnalysedFile } from "./analysed-file.js";
import { rangeOf } from "./places.js";

/** As `qlac fmt` would; a text with a syntax error is left as it is. */
export async function formatting({ source, syntax }: AnalysedFile): Promise<TextEdit[]> {
  if (syntax.diagnostics.length > 0) return [];
  const formatted = await formatSource(
    source,
    isAbsolute(source.name) ? await styleFor(source.name) : {},
  );
  const whole = rangeOf({ source, start: 0, end: source.text.length });
  return formatted === source.text ? [] : [TextEdit.replace(whole, formatted)];
}
