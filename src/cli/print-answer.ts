import type { Declaration } from "../model/model.js";
import type { Answer, Culprit } from "../solve/answer.js";
import type { Solution, Status } from "../solve/result.js";
import { lineText, positionAt } from "../syntax/source.js";
import { printable, type Colours } from "./colours.js";
import { formatCount, formatNumber, formatRoughly } from "./numbers.js";
import { valueLines } from "./print-values.js";
import { alignColumns } from "./table.js";

const STATUS_COLOURS = {
  optimal: "green",
  feasible: "green",
  infeasible: "cyan",
  unbounded: "cyan",
  limit: "yellow",
  failed: "red",
  error: "red",
} as const satisfies Record<Status, keyof Colours>;

const indent = (line: string): string => `  ${line}`;

function summaryLines(answer: Answer, colours: Colours): string[] {
  const { status, objective, bound, residual, solutions, approximation, stats } = answer;
  const rows = [["status", colours[STATUS_COLOURS[status]](status)]];
  if (objective !== undefined) rows.push(["objective", formatNumber(objective)]);
  if (bound !== undefined && status !== "optimal") {
    rows.push(["bound", formatNumber(bound)]);
    if (objective !== undefined) {
      const gap = Math.abs(objective - bound) / Math.max(1, Math.abs(objective));
      rows.push(["gap", `${formatRoughly(100 * gap)}%`]);
    }
  }
  if (solutions) rows.push(["solutions", formatCount(solutions.length)]);
  if (approximation?.error !== undefined) {
    const { error, segments } = approximation;
    rows.push(["error", `${formatRoughly(error)}, with ${segments} segments`]);
  }
  if (residual !== undefined) rows.push(["residual", formatRoughly(residual)]);
  rows.push(["nodes", formatCount(stats.nodes)], ["seconds", formatRoughly(stats.seconds)]);
  return alignColumns(rows, 2);
}

function solutionLines(
  { values, isolated, inequalities = [] }: Solution,
  index: number,
  declarations: readonly Declaration[],
): string[] {
  const point = valueLines(values, declarations).map(indent);
  if (isolated) return [`solution ${index + 1}: a point`, ...point];
  const title = `solution ${index + 1}: the set where`;
  return [title, ...inequalities.map(indent), "which holds the point", ...point];
}

function culpritLine({ origin: { span, indices = {} }, bound }: Culprit): string {
  const { line } = positionAt(span.source, span.start);
  const at = Object.entries(indices).map(([name, value]) => `${name} = ${value}`);
  const text = bound ?? lineText(span.source, line).trim();
  const suffix = at.length > 0 ? `  (${at.join(", ")})` : "";
  return printable(`${span.source.name}:${line}: ${text}${suffix}`);
}

/** The answer for a person to read, in paragraphs. */
export function renderAnswer(
  answer: Answer,
  declarations: readonly Declaration[],
  colours: Colours,
): string {
  const { values, solutions, conflict } = answer;
  const paragraphs = [summaryLines(answer, colours)];
  if (solutions) {
    solutions.forEach((piece, k) => paragraphs.push(solutionLines(piece, k, declarations)));
  } else if (values && declarations.length > 0) {
    paragraphs.push(valueLines(values, declarations));
  }
  if (conflict)
    paragraphs.push(["These cannot all hold:", ...conflict.map(culpritLine).map(indent)]);
  return paragraphs.map((lines) => `${lines.join("\n")}\n`).join("\n");
}
