import { saysBorrowed } from "../solve/agreement.js";
import type { Answer } from "../solve/answer.js";
import type { Run, Runs } from "../solve/compare.js";
import { printable, type Colours } from "./colours.js";
import { EXIT, exitStatusOf } from "./exit-status.js";
import { formatCount, formatNumber, formatRoughly } from "../results/numbers.js";
import { alignColumns } from "./table.js";

const NONE = "-";

const isDecided = ({ status }: Answer): boolean => exitStatusOf(status) === EXIT.decided;

function optional(value: number | undefined, format: (value: number) => string): string {
  return value === undefined ? NONE : format(value);
}

/** A run that met its limit needs at least the time that it had. */
function ratioOf(answer: Answer, fastest: number): string {
  if (fastest === Infinity || answer.status === "failed") return NONE;
  const ratio = `${formatRoughly(answer.stats.seconds / fastest)}×`;
  return isDecided(answer) ? ratio : `> ${ratio}`;
}

function tableLines(runs: readonly Run[]): string[] {
  const answers = runs.map(({ answer }) => answer);
  const fastest = Math.min(...answers.filter(isDecided).map(({ stats }) => stats.seconds));
  const columns: Record<string, (answer: Answer) => string> = {
    objective: ({ objective }) => optional(objective, formatNumber),
    ...(answers.some(({ status }) => status === "limit") && {
      bound: ({ bound }) => optional(bound, formatNumber),
    }),
    ...(answers.some(({ approximation }) => approximation) && {
      error: ({ approximation }) => optional(approximation?.error, formatRoughly),
    }),
    columns: ({ stats }) => optional(stats.size?.columns, formatCount),
    rows: ({ stats }) => optional(stats.size?.rows, formatCount),
    integers: ({ stats }) => optional(stats.size?.integers, formatCount),
    "root bound": ({ stats }) => optional(stats.rootBound, formatNumber),
    nodes: ({ stats }) => formatCount(stats.nodes),
    seconds: ({ stats }) => formatRoughly(stats.seconds),
    ratio: (answer) => ratioOf(answer, fastest),
  };
  const rows = runs.map(({ method, answer }) => [
    method,
    answer.status,
    ...Object.values(columns).map((cell) => (answer.status === "error" ? NONE : cell(answer))),
  ]);
  return alignColumns([["method", "status", ...Object.keys(columns)], ...rows], 2);
}

function verdictLines({ runs, disagreements }: Runs, colours: Colours): string[] {
  const refusals = runs.flatMap(({ method, answer }) => {
    const reason = answer.diagnostics.find(({ severity }) => severity === "error");
    return reason ? [`${method} did not run: ${printable(reason.message)}`] : [];
  });
  if (disagreements.length > 0) {
    const alarm = colours.bold(colours.red("THE ANSWERS DISAGREE. At least one of them is wrong."));
    return [...refusals, alarm, ...disagreements];
  }
  const decided = runs.filter(({ answer }) => isDecided(answer)).length;
  const borrowed = runs
    .filter(({ answer }) => isDecided(answer) && answer.diagnostics.some(saysBorrowed))
    .map(({ method }) => `${method} is no second opinion: its answer is qlac's own.`);
  if (decided === runs.length && decided - borrowed.length > 1) {
    return [...borrowed, colours.green("The answers agree.")];
  }
  const count = `${decided} of ${runs.length} methods decided the model; none disagree.`;
  return [...refusals, ...borrowed, count];
}

export function renderComparison(comparison: Runs, colours: Colours): string {
  const [header, ...rows] = tableLines(comparison.runs);
  return [colours.bold(header), ...rows, "", ...verdictLines(comparison, colours), ""].join("\n");
}
