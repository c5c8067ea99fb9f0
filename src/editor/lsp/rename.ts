import { platformFiles } from "#platform/files";
import { LSPErrorCodes, ResponseError, TextEdit, type WorkspaceEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Reference } from "../../model/analyse.js";
import { tokenize } from "../../syntax/lexer.js";
import type { SourceFile } from "../../syntax/source.js";
import { Name } from "../../syntax/tokens.js";
import { AnalysedFile, type Buffers } from "./analysed-file.js";
import { occurrences } from "./navigation.js";
import { rangeOf } from "./places.js";
import type { Workspace } from "./workspace.js";

function refuse(reason: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, reason);
}

export function renamable(file: AnalysedFile, offset: number): Reference {
  const reference =
    file.referenceAt(offset) ?? refuse("Only a name that a model declares can be renamed.");
  const { name, span } = reference.symbol;
  const standard = platformFiles.listStandard().map((each) => platformFiles.readStandard(each));
  if (standard.some((module) => module.name === span.source.name)) {
    refuse(`"${name}" belongs to the standard library.`);
  }
  return reference;
}

function isName(text: string): boolean {
  const [token] = tokenize(text).tokens;
  return token?.tokenType === Name && token.image === text;
}

/** Then some uses of a name may be unknown. */
function isPartlyUnread({ syntax, analysis }: AnalysedFile): boolean {
  return (
    syntax.diagnostics.length > 0 ||
    analysis.diagnostics.some(({ code }) => code === "too-many-errors")
  );
}

/** Which symbol each name stands for, and what is wrong: a rename must change neither. */
function meaningOf({ analysis: { symbols, references, diagnostics } }: AnalysedFile): string {
  const numbers = new Map(symbols.map((symbol, number) => [symbol, number]));
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return `${references.map(({ symbol }) => numbers.get(symbol))} ${errors.map(({ code }) => code)}`;
}

function edited({ name, text }: SourceFile, edits: TextEdit[]): string {
  return TextDocument.applyEdits(TextDocument.create(name, "qla", 0, text), edits);
}

function keepsMeaning(file: AnalysedFile, buffers: Buffers): boolean {
  const { name, text } = file.source;
  return (
    meaningOf(file) ===
    meaningOf(new AnalysedFile({ name, text: buffers.get(name) ?? text }, buffers))
  );
}

export async function rename(
  file: AnalysedFile,
  offset: number,
  workspace: Workspace,
  newName: string,
): Promise<WorkspaceEdit> {
  const { symbol } = renamable(file, offset);
  if (!isName(newName)) refuse(`"${newName}" is not a name, or is a reserved word.`);
  const files = await workspace.filesAround(symbol);
  const unread = files.find(isPartlyUnread);
  if (unread) refuse(`Fix the errors in ${unread.source.name} first.`);

  const changes = new Map<string, { source: SourceFile; edits: TextEdit[] }>();
  for (const span of occurrences(symbol, files)) {
    const change = changes.get(span.source.name) ?? { source: span.source, edits: [] };
    change.edits.push(TextEdit.replace(rangeOf(span), newName));
    changes.set(span.source.name, change);
  }

  const renamed = new Map(workspace.buffers);
  for (const [name, { source, edits }] of changes) renamed.set(name, edited(source, edits));
  if (!files.every((other) => keepsMeaning(other, renamed))) {
    refuse(`"${newName}" would clash with another name, or be read as a subscript.`);
  }
  return {
    changes: Object.fromEntries(
      [...changes].map(([name, { edits }]) => [workspace.uriOf(name), edits]),
    ),
  };
}
