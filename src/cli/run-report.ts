import { join } from "node:path";
import { writeStored } from "../campaign/store.js";
import { describeClaim, type Disagreement } from "../report/disagreements.js";
import { PAGE_FILE, reportFiles } from "../report/files.js";
import { toHtml } from "../report/page/page.js";
import { buildReport } from "../report/report.js";
import { loadResults } from "../report/results.js";
import { formatCell, type Table } from "../report/table.js";
import { error, type Diagnostic } from "../syntax/diagnostic.js";
import { printable } from "./colours.js";
import { EXIT } from "./exit-status.js";
import { printDiagnostics } from "./print-diagnostics.js";
import { alignColumns } from "./table.js";

const DEFAULT_SHIFT = 1;
/** The page has them all. */
const MAX_SHOWN = { disagreements: 10, summaryLines: 60 };

export interface ReportFlags {
  readonly output?: string;
  readonly shift?: number;
}

function summaryText({ columns, rows }: Table): string {
  const lines = rows
    .slice(0, MAX_SHOWN.summaryLines)
    .map((row) => row.map((cell, at) => printable(formatCell(cell, columns[at].kind))));
  return alignColumns([columns.map(({ title }) => title), ...lines], 2).join("\n");
}

function disagreementError({ instance, runs }: Disagreement): Diagnostic {
  const claims = runs.map(describeClaim).join(", but ");
  return error("answers-disagree", `on ${instance}, ${claims}`);
}

/** Returns the exit status. */
export async function runReport(folder: string, flags: ReportFlags): Promise<number> {
  const { output = join(folder, "report"), shift = DEFAULT_SHIFT } = flags;
  const report = buildReport(loadResults(folder), shift);
  const pageOnly = /\.html?$/i.test(output);
  if (pageOnly) writeStored(output, toHtml(report));
  else {
    for (const [name, text] of reportFiles(report)) writeStored(join(output, name), text);
    const { toPdf } = await import("../report/figures/pdf.js");
    for (const each of report.figures) writeStored(join(output, `${each.name}.pdf`), toPdf(each));
  }

  const page = pageOnly ? output : join(output, PAGE_FILE);
  process.stdout.write(`${summaryText(report.summary)}\n\nThe report is ${printable(page)}\n`);
  const disagreements = report.disagreements.slice(0, MAX_SHOWN.disagreements);
  printDiagnostics([...report.diagnostics, ...disagreements.map(disagreementError)]);
  return disagreements.length > 0 ? EXIT.undecided : EXIT.decided;
}
