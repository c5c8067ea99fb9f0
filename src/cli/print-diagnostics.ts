import type { Diagnostic } from "../syntax/diagnostic.js";
import { lineText, positionAt, type Span } from "../syntax/source.js";
import { coloursFor, printable, type Colours } from "./colours.js";
import { visible, widthOf } from "./width.js";

/** A longer line, such as that of a JSON file, is shown only around the fault. */
const EXCERPT_WIDTH = 100;
const SEVERITY_COLOURS = { error: "red", warning: "yellow", note: "cyan" } as const;

function excerptOf(span: Span, paint: (text: string) => string): string[] {
  const { line, column } = positionAt(span.source, span.start);
  const whole = lineText(span.source, line);
  const start = column - 1;
  const from = whole.length <= EXCERPT_WIDTH ? 0 : Math.max(0, start - EXCERPT_WIDTH / 2);
  const to = from + EXCERPT_WIDTH;
  const before = (from > 0 ? "…" : "") + visible(whole.slice(from, start));
  const shown = before + visible(whole.slice(start, to)) + (to < whole.length ? "…" : "");
  const marked = visible(whole.slice(start, Math.min(to, start + span.end - span.start)));
  const carets = "^".repeat(Math.max(1, widthOf(marked)));
  return [
    `  ${line} | ${shown}`,
    `  ${" ".repeat(String(line).length)} | ${" ".repeat(widthOf(before))}${paint(carets)}`,
  ];
}

function placeOf({ source, start }: Span): string {
  const { line, column } = positionAt(source, start);
  return `${printable(source.name)}:${line}:${column}: `;
}

export function renderDiagnostic(diagnostic: Diagnostic, colours: Colours): string {
  const { severity, code, message, span, hint } = diagnostic;
  const paint = colours[SEVERITY_COLOURS[severity]];
  const title = `${paint(`${severity}[${code}]`)}: ${colours.bold(printable(message))}`;
  const lines = span ? [placeOf(span) + title, ...excerptOf(span, paint)] : [title];
  if (hint) lines.push(`  hint: ${printable(hint)}`);
  return lines.join("\n");
}

/** Writes each diagnostic to standard error, with its source line, a caret and its hint. */
export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const colours = coloursFor(process.stderr);
  for (const diagnostic of diagnostics) {
    process.stderr.write(`${renderDiagnostic(diagnostic, colours)}\n`);
  }
}
