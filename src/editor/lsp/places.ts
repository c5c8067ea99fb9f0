import type { Position, Range } from "vscode-languageserver";
import { positionAt, type SourceFile, type Span } from "../../syntax/source.js";

/** The protocol counts from 0, and in UTF-16 code units as spans do. */
function protocolPosition(source: SourceFile, offset: number): Position {
  const { line, column } = positionAt(source, offset);
  return { line: line - 1, character: column - 1 };
}

export function rangeOf({ source, start, end }: Span): Range {
  return { start: protocolPosition(source, start), end: protocolPosition(source, end) };
}

export const textOf = ({ source, start, end }: Span): string => source.text.slice(start, end);

/** A cursor right after a name still counts as on it. */
export const touches = ({ start, end }: Span, offset: number): boolean =>
  start <= offset && offset <= end;

/** Equal for the same place, also in different analyses. */
export const keyOf = ({ source, start }: Span): string => `${start} ${source.name}`;
