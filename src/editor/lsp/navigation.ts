import type { Location } from "vscode-languageserver";
import type { SymbolInfo } from "../../model/analyse.js";
import type { Span } from "../../syntax/source.js";
import type { AnalysedFile } from "./analysed-file.js";
import { keyOf } from "./places.js";
import type { Workspace } from "./workspace.js";

export function definition(
  file: AnalysedFile,
  offset: number,
  workspace: Workspace,
): Location | undefined {
  const imported = file.importedAt(offset);
  const span = imported
    ? { source: imported, start: 0, end: 0 }
    : file.referenceAt(offset)?.symbol.span;
  return span && workspace.locationOf(span);
}

/** Each place where the files name the symbol, once, with its declaration. */
export function occurrences(symbol: SymbolInfo, files: readonly AnalysedFile[]): Span[] {
  const declaration = keyOf(symbol.span);
  const spans = files
    .flatMap(({ analysis }) => analysis.references)
    .filter((reference) => keyOf(reference.symbol.span) === declaration)
    .map(({ span }) => span);
  return [...new Map(spans.map((span) => [keyOf(span), span])).values()];
}

export async function references(
  file: AnalysedFile,
  offset: number,
  workspace: Workspace,
  includeDeclaration: boolean,
): Promise<Location[]> {
  const symbol = file.referenceAt(offset)?.symbol;
  if (!symbol) return [];
  return occurrences(symbol, await workspace.filesAround(symbol))
    .filter((span) => includeDeclaration || keyOf(span) !== keyOf(symbol.span))
    .map((span) => workspace.locationOf(span));
}
