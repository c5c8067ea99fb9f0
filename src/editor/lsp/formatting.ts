import { TextEdit } from "vscode-languageserver";
import { formatSource } from "../format/format.js";
import type { AnalysedFile } from "./analysed-file.js";
import type { EditorHost } from "./host.js";
import { rangeOf } from "./places.js";

/** As `qlac fmt` would; a text with a syntax error is left as it is. */
export async function formatting(
  { source, syntax }: AnalysedFile,
  host: EditorHost,
): Promise<TextEdit[]> {
  if (syntax.diagnostics.length > 0) return [];
  const formatted = await formatSource(source, await host.styleFor(source.name));
  const whole = rangeOf({ source, start: 0, end: source.text.length });
  return formatted === source.text ? [] : [TextEdit.replace(whole, formatted)];
}
