import { MarkupKind, type Hover, type MarkupContent } from "vscode-languageserver";
import type { SymbolInfo } from "../../model/analyse.js";
import { BUILTINS } from "../../model/builtins.js";
import { tokenize } from "../../syntax/lexer.js";
import { lineText, positionAt, type Span } from "../../syntax/source.js";
import { endOf, Name } from "../../syntax/tokens.js";
import type { AnalysedFile } from "./analysed-file.js";
import { rangeOf, textOf, touches } from "./places.js";

/** The comment at the end of a declaration's line, or else the comment lines right above it. */
function commentOn({ source, start }: Span): string {
  const { line } = positionAt(source, start);
  const comments = tokenize(lineText(source, line)).comments.map(({ image }) => image);
  if (comments.length === 0) {
    for (let above = line - 1; above > 0 && /^\s*#/.test(lineText(source, above)); above--) {
      comments.push(lineText(source, above));
    }
  }
  return comments
    .reverse()
    .map((comment) => comment.replace(/^\s*#+ ?/, ""))
    .join("\n");
}

/** Plain text, so that a comment cannot bring links or pictures into the editor. */
function plain(...paragraphs: string[]): MarkupContent {
  return { kind: MarkupKind.PlainText, value: paragraphs.filter(Boolean).join("\n\n") };
}

function describe({ kind, name, summary, span, visibleIn }: SymbolInfo): MarkupContent {
  if (kind === "broken") return plain(name, "its declaration has a syntax error");
  return plain(
    `${kind} ${name}`,
    summary === kind ? "" : summary,
    visibleIn ? "" : commentOn(span),
  );
}

function nameAt({ source }: AnalysedFile, offset: number): Span | undefined {
  const { line, column } = positionAt(source, offset);
  const lineStart = offset - (column - 1);
  return tokenize(lineText(source, line))
    .tokens.filter(({ tokenType }) => tokenType === Name)
    .map((token) => ({
      source,
      start: lineStart + token.startOffset,
      end: lineStart + endOf(token),
    }))
    .find((span) => touches(span, offset));
}

export function hover(
  file: AnalysedFile,
  offset: number,
): (Hover & { contents: MarkupContent }) | undefined {
  const reference = file.referenceAt(offset);
  if (reference) return { contents: describe(reference.symbol), range: rangeOf(reference.span) };
  const name = nameAt(file, offset);
  const builtin = name && BUILTINS.get(textOf(name));
  return builtin && { contents: plain(builtin.signature, builtin.summary), range: rangeOf(name) };
}
