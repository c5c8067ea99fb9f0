import { createHash } from "node:crypto";
import type { Figure } from "../figures/style.js";
import { disagreementTable, methodTable } from "../listings.js";
import type { Report } from "../report.js";
import { formatCell } from "../table.js";
import { Markup, markup } from "./markup.js";
import { makeSortable } from "./sortable.js";
import { STYLE_SHEET } from "./style-sheet.js";
import { PAGE_SIZE, plainTable, sortableTable } from "./tables.js";

const SCRIPT = `(${makeSortable})(${formatCell}, ${PAGE_SIZE});`;

const counted = (count: number, noun: string): string =>
  `${formatCell(count, "count")} ${noun}${count === 1 ? "" : "s"}`;

/** The page may load nothing, and run no script but its own. */
function securityPolicy(): string {
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  return `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
}

function agreementSection({ disagreements }: Report): Markup {
  const table = disagreementTable(disagreements);
  const verdict =
    disagreements.length === 0
      ? markup`<p class="verdict">None: no run contradicts another.</p>`
      : markup`<p class="verdict bad">Answers disagree on ${counted(table.rows.length, "instance")}.
At least one method is wrong, and the figures below still count its runs.</p>
${table.rows.length > PAGE_SIZE ? sortableTable(table) : plainTable(table)}`;
  return markup`<h2>Disagreements</h2>\n${verdict}`;
}

function summarySection({ summary, summaryCaption, incompleteCount, diagnostics }: Report): Markup {
  const warnings = diagnostics.map(
    ({ message }) => markup`<p class="note">Warning: ${message}.</p>`,
  );
  const leftOut = markup`<p class="note">Runs of some method are missing on
${counted(incompleteCount, "instance")}. Each table and figure uses only the instances that all of its methods ran.</p>`;
  return markup`<h2>Solved instances and mean times</h2>
${plainTable(summary, true)}
<p class="note">${summaryCaption}</p>
${incompleteCount > 0 && leftOut}${warnings}`;
}

function figureSection({ title, caption, svg }: Figure): Markup {
  return markup`<h2>${title}</h2>
<figure>${new Markup(svg)}<figcaption>${caption}</figcaption></figure>\n`;
}

function setUpSection({ results: { methods, environments, supersededCount } }: Report): Markup {
  const machines = [...environments].map(
    ([text, count]) => markup`<p class="note">${counted(count, "run")} on ${text}.</p>`,
  );
  const superseded = markup`<p class="note">Left out: ${counted(supersededCount, "run")} of a model
or method that has changed since.</p>`;
  return markup`<h2>Set-up</h2>
${plainTable(methodTable(methods))}
${machines}${supersededCount > 0 && superseded}`;
}

export function toHtml(report: Report): string {
  const { title, methods, instances } = report.results;
  const extent = [
    counted(instances.length, "instance"),
    counted(methods.length, "method"),
    counted(report.runs.rows.length, "run"),
  ];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy()}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(STYLE_SHEET)}</style>
</head>
<body>
<h1>${title}</h1>
<p class="note">${extent.join(" · ")}</p>
${agreementSection(report)}
${summarySection(report)}
${report.figures.map(figureSection)}
<h2>Times by instance</h2>
<p class="note">Seconds from the loaded model to the answer; of several repeats, the median.
Click a heading to sort.</p>
${sortableTable(report.times)}
<h2>All runs</h2>
${sortableTable(report.runs)}
${setUpSection(report)}
<script>${new Markup(SCRIPT)}</script>
</body>
</html>
`.text;
}
