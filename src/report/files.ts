import { toCsv } from "./csv.js";
import { instancesToLatex, toLatex } from "./latex.js";
import { toHtml } from "./page/page.js";
import type { Report } from "./report.js";

export const PAGE_FILE = "index.html";

/** The text of each file of a report, by its name. */
export function reportFiles(report: Report): Map<string, string> {
  return new Map([
    [PAGE_FILE, toHtml(report)],
    ["runs.csv", toCsv(report.runs)],
    ["summary.csv", toCsv(report.summary)],
    ["summary.tex", toLatex(report.summary, report.summaryCaption)],
    ["instances.tex", instancesToLatex(report.instances, report.results.methods)],
    ...report.figures.map(({ name, svg }) => [`${name}.svg`, svg] as const),
  ]);
}
