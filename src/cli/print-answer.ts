import type { Model } from "../model/model.js";
import { priceTables } from "../results/tables.js";
import type { Answer } from "../solve/answer.js";
import type { Plan, Solution, Status, Values } from "../solve/result.js";
import { shownIn } from "../solve/show.js";
import type { Colours } from "./colours.js";
import { formatCount, formatNumber, formatRoughly } from "../results/numbers.js";
import { culpritLines } from "./print-culprits.js";
import { priceLines } from "./print-tables.js";
import { valueLines } from "./print-values.js";
import { alignColumns, indent } from "./table.js";
import { visible } from "./width.js";

const STATUS_COLOURS = {
  optimal: "green",
  feasible: "green",
  infeasible: "cyan",
  unbounded: "cyan",
  limit: "yellow",
  failed: "red",
  error: "red",
} as const satisfies Record<Status, keyof Colours>;

function objectiveText({ objective, objectives }: Omit<Plan, "values">): string {
  return (objectives ?? [objective!]).map(formatNumber).join(", then ");
}

function summaryLines(answer: Answer, colours: Colours): string[] {
  const { status, objective, bound, residual, solutions, approximation, stats } = answer;
  const rows = [["status", colours[STATUS_COLOURS[status]](status)]];
  if (objective !== undefined) rows.push(["objective", objectiveText(answer)]);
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

function solutionLines(solution: Solution | Plan, index: number, point: string[]): string[] {
  const title = `solution ${index + 1}`;
  if (!("isolated" in solution)) {
    const cost = solution.objective === undefined ? "" : `: objective ${objectiveText(solution)}`;
    return [title + cost, ...point];
  }
  if (solution.isolated) return [`${title}: a point`, ...point];
  const inequalities = (solution.inequalities ?? []).map(visible).map(indent);
  return [`${title}: the set where`, ...inequalities, "which holds the point", ...point];
}

/** The answer for a person to read, in paragraphs. What `show` names is printed alone, and whole. */
export function renderAnswer(
  answer: Answer,
  model: Model,
  show: readonly string[] | undefined,
  colours: Colours,
): string {
  const { values, solutions, constraints, conflict } = answer;
  const shown = show ? shownIn(model, show) : model.declarations;
  const linesOf = (point: Values): string[] => valueLines(point, shown, show !== undefined);
  const points = solutions?.map((each, k) =>
    solutionLines(each, k, linesOf(each.values).map(indent)),
  );
  const prices = priceTables(model, constraints);
  const paragraphs = [
    summaryLines(answer, colours),
    ...(points ?? (values ? [linesOf(values)] : [])),
    prices.length > 0 ? priceLines(prices) : [],
    conflict ? ["These cannot all hold:", ...culpritLines(conflict)] : [],
  ];
  return paragraphs
    .filter(({ length }) => length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}
