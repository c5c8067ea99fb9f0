import { CompletionItemKind, TextEdit, type CompletionItem } from "vscode-languageserver";
import type { SymbolInfo } from "../../model/analyse.js";
import { BUILTINS } from "../../model/builtins.js";
import { standardModules } from "../../load/imports.js";
import type { Statement } from "../../syntax/ast.js";
import { keywords, tokenize } from "../../syntax/lexer.js";
import { boundNames } from "../../syntax/mistakes.js";
import { lineText, positionAt, type Span } from "../../syntax/source.js";
import { contextualWords } from "../../syntax/tokens.js";
import { namesDeclaredBy } from "../../syntax/walk.js";
import type { AnalysedFile } from "./analysed-file.js";
import { rangeOf, textOf, touches } from "./places.js";
import type { Workspace } from "./workspace.js";

const KINDS: Record<SymbolInfo["kind"], CompletionItemKind> = {
  param: CompletionItemKind.Constant,
  set: CompletionItemKind.Enum,
  var: CompletionItemKind.Variable,
  let: CompletionItemKind.Value,
  def: CompletionItemKind.Function,
  index: CompletionItemKind.Variable,
  argument: CompletionItemKind.Variable,
  broken: CompletionItemKind.Variable,
};

function importPaths(typed: Span): CompletionItem[] {
  return standardModules().map((label) => ({
    label,
    kind: CompletionItemKind.Module,
    textEdit: TextEdit.replace(rangeOf(typed), label),
  }));
}

function builtins(): CompletionItem[] {
  return [...BUILTINS].map(([label, builtin]) => ({
    label,
    kind: "value" in builtin ? CompletionItemKind.Constant : CompletionItemKind.Function,
    detail: builtin.signature,
    documentation: builtin.summary,
  }));
}

/** The summaries of the file's own declarations would take a whole analysis; see `withDetail`. */
function visibleSymbols(file: AnalysedFile, offset: number): CompletionItem[] {
  const { source } = file;
  const isVisible = ({ span, visibleIn }: SymbolInfo): boolean =>
    visibleIn
      ? span.source === source && touches(visibleIn, offset)
      : span.source !== source || span.end < offset;
  return file
    .analysisAt(offset)
    .symbols.filter(isVisible)
    .map((symbol) => {
      const item = { label: symbol.name, kind: KINDS[symbol.kind] };
      const isKnown = symbol.visibleIn || symbol.span.source !== source;
      return isKnown ? { ...item, detail: symbol.summary } : { ...item, data: source.name };
    });
}

/** For the item that the user has selected. Its `data` names the file that declares it. */
export function withDetail(item: CompletionItem, workspace: Workspace): CompletionItem {
  const file = typeof item.data === "string" && workspace.file(workspace.uriOf(item.data));
  if (!file) return item;
  const declared = file.syntax.statements
    .flatMap(namesDeclaredBy)
    .find(({ name }) => name === item.label);
  return { ...item, detail: declared && file.referenceAt(declared.span.start)?.symbol.summary };
}

/** A statement that is being typed has no tree yet, so its indices are read from its tokens. */
function unfinishedIndices(
  file: AnalysedFile,
  statements: readonly Statement[],
  offset: number,
): string[] {
  const statement = statements.findLast(({ span }) => span.start <= offset);
  if (!statement || file.source.text.slice(statement.span.end, offset).trim() !== "") return [];
  if (statement.kind === "forall") return unfinishedIndices(file, statement.body, offset);
  if (statement.kind !== "broken") return [];
  return boundNames(tokenize(textOf(statement.span)).tokens).map(({ image }) => image);
}

export function completions(file: AnalysedFile, offset: number): CompletionItem[] {
  const { source } = file;
  const { line, column } = positionAt(source, offset);
  const before = lineText(source, line).slice(0, column - 1);
  if (tokenize(before).comments.length > 0) return [];
  const path = /\bimport\s*"([^"]*)$/.exec(before)?.[1];
  if (path !== undefined) return importPaths({ source, start: offset - path.length, end: offset });

  const indices = unfinishedIndices(file, file.syntax.statements, offset);
  const items = [
    ...[...keywords.keys(), ...contextualWords.map(({ LABEL }) => LABEL!)].map((label) => ({
      label,
      kind: CompletionItemKind.Keyword,
    })),
    ...builtins(),
    ...indices.map((label) => ({ label, kind: KINDS.index })),
    ...visibleSymbols(file, offset),
  ];
  // A later name shadows an earlier one.
  return [...new Map(items.map((item) => [item.label, item])).values()];
}
