import type { Options } from "prettier";
import { format } from "prettier/standalone";
import plugin from "../../prettier.js";
import type { SourceFile } from "../../syntax/source.js";

export const STYLE_OPTIONS = [
  "printWidth",
  "tabWidth",
  "useTabs",
  "endOfLine",
  "requirePragma",
  "insertPragma",
  "checkIgnorePragma",
] as const;

export type Style = Pick<Options, (typeof STYLE_OPTIONS)[number]>;

/** Keeps the kind of line end unless told otherwise. Throws a `DiagnosticError` for bad syntax. */
export function formatSource({ name, text }: SourceFile, style: Style = {}): Promise<string> {
  return format(text, {
    endOfLine: "auto",
    ...style,
    parser: "qla",
    plugins: [plugin],
    filepath: name,
  });
}
