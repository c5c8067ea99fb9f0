import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import papaparse from "papaparse";
import { describe, expect, test } from "vitest";
import { toPdf } from "../../src/report/figures/pdf.js";
import { reportFiles } from "../../src/report/files.js";
import { toLatex } from "../../src/report/latex.js";
import { qlac, scratchFolder } from "../support/command.js";
import { linesOf, ODD_NAMES, oddRuns, reportOn, resultsWith } from "./support.js";

test("in CSV a formula becomes text, and a negative number stays a number", () => {
  const text = reportFiles(reportOn(oddRuns())).get("runs.csv");
  const { data } = papaparse.parse(text, { header: true, skipEmptyLines: true });
  const [page, formula, ...others] = ODD_NAMES;
  expect(data.slice(0, 4).map(({ method }) => method)).toEqual([page, `'${formula}`, ...others]);
  expect(data[0]).toMatchObject({ objective: "-1", root_bound: "-5" });
});

test.each([
  ["50% & $x_1$ #2", "50\\% \\& \\$x\\_1\\$ \\#2"],
  ["\\input{a}", "\\textbackslash{}input\\{a\\}"],
  ["[a]* ^^5c~", "{[}a{]}{*} \\textasciicircum{}\\textasciicircum{}5c\\textasciitilde{}"],
  ["--all <a|b>", "{-}-all \\textless{}a\\textbar{}b\\textgreater{}"],
  ["two\n\nlines", "two  lines"],
])("in LaTeX %j is text", (name, expected) => {
  const table = { columns: [{ title: "Name", kind: "text" }], rows: [[name]] };
  expect(toLatex(table, "")).toContain(`\\midrule\n${expected} \\\\\n`);
});

test.each([
  ["one run that took no time", [{ seconds: 0, dimension: 0 }]],
  ["no solved run", [{ status: "crashed", dimension: 1 }]],
  ["no root gap at all", [{ status: "optimal", objective: 0, rootBound: 0 }]],
  ["methods that share no instance", [{}, { instance: "q", method: "other" }]],
  ["times far apart", [{ seconds: 1e-9 }, { method: "other", seconds: 1e6 }]],
  ["many methods", Array.from({ length: 30 }, (_, at) => ({ method: `m${at}`, dimension: 1 }))],
])("a report on %s has no hole", (_, runs) => {
  for (const text of reportFiles(reportOn(runs)).values()) {
    expect(text.replace(/<script>.*/s, "")).not.toMatch(/NaN|Infinity|undefined/);
  }
});

test("the LaTeX table has a row for each instance, with the fastest time in bold", () => {
  const solved = { instance: "a_1", dimension: 3, status: "optimal", objective: -2.5 };
  const runs = [
    { ...solved, seconds: 2, nodes: 1200 },
    { ...solved, method: "other", seconds: 0.5, nodes: 7 },
    { instance: "b", dimension: 4, status: "limit", nodes: 9 },
  ];
  expect(reportFiles(reportOn(runs)).get("instances.tex")).toContain(
    "\\midrule\na\\_1 & 3 & $-$2.5 & 2.00 & 1,200 & \\textbf{0.500} & 7 \\\\\nb & 4 &  & limit & 9 &  &  \\\\\n",
  );
});

test("a figure is one page of PDF, with its font", () => {
  const text = Buffer.from(toPdf(reportOn(oddRuns()).figures[0])).toString("latin1");
  expect(text).toMatch(/^%PDF-[^]*\/MediaBox \[0 0 510 [^]*%%EOF\n$/);
  expect(text).toContain("/FontFile2");
  expect(text).not.toContain("Helvetica");
});

test("campaigns with different methods in one folder each get their summary, and a warning", () => {
  const { summary, diagnostics } = reportOn([{}, { instance: "q", method: "other" }]);
  expect(summary.rows.map((row) => row.slice(0, 4))).toEqual([
    ["f (1)", "m", 1, 1],
    ["f (2)", "other", 1, 1],
  ]);
  expect(diagnostics).toMatchObject([{ code: "no-shared-instances" }]);
});

test("a run that qlac finished for its solver is named, and warned of on the page too", () => {
  const diagnostics = [{ severity: "note", code: "answer-repaired", message: "it did not check" }];
  const report = reportOn([{ method: "SCIP", diagnostics }, { method: "Native" }]);
  expect(report.diagnostics).toMatchObject([{ code: "borrowed-answers" }]);
  expect(linesOf(report.runs).map(({ message }) => message)).toEqual(["it did not check", null]);
  expect(reportFiles(report).get("index.html")).toContain("in 1 of the runs of SCIP");
});

describe("the command", () => {
  test("writes every file, and exits with 3 when answers disagree", () => {
    const folder = resultsWith(oddRuns());
    const { status, stderr } = qlac(["report", folder]);
    expect(stderr).toContain("error[answers-disagree]");
    expect(status).toBe(3);
    expect(readdirSync(join(folder, "report")).sort()).toEqual(
      `cactus.pdf cactus.svg dimension.pdf dimension.svg index.html instances.tex profile.pdf profile.svg
      root-gaps.pdf root-gaps.svg runs.csv summary.csv summary.tex`.split(/\s+/),
    );
  });

  test("writes the page alone, and warns of a damaged run", () => {
    const [folder, cwd] = [resultsWith([{}]), scratchFolder()];
    writeFileSync(join(folder, "runs", "0123.json"), '{"format": 1, "ke');
    const { status, stderr } = qlac(["report", folder, "-o", "page.html"], { cwd });
    expect(stderr).toContain("warning[damaged-run]");
    expect([status, readdirSync(cwd)]).toEqual([0, ["page.html"]]);
  });

  test.each([
    [{}, "no-results"],
    [{ "runs/00/00.json": '{"format": 2}' }, "newer-results"],
  ])("refuses %j", (files, code) => {
    const { status, stderr } = qlac(["report", scratchFolder(files)]);
    expect(stderr).toContain(`error[${code}]`);
    expect(status).toBe(1);
  });
});
