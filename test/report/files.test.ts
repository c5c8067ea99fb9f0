import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import papaparse from "papaparse";
import { describe, expect, test } from "vitest";
import { reportFiles } from "../../src/report/files.js";
import { toLatex } from "../../src/report/latex.js";
import { qlac, scratchFolder } from "../support/command.js";
import { ODD_NAMES, oddRuns, reportOn, resultsWith } from "./support.js";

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

describe("the command", () => {
  test("writes every file, and exits with 3 when answers disagree", () => {
    const folder = resultsWith(oddRuns());
    const { status, stderr } = qlac(["report", folder]);
    expect(stderr).toContain("error[answers-disagree]");
    expect(status).toBe(3);
    expect(readdirSync(join(folder, "report")).sort()).toEqual(
      "cactus.svg dimension.svg index.html profile.svg root-gaps.svg runs.csv summary.csv summary.tex".split(
        " ",
      ),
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
