import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, compile, load, QlacError, solve } from "../../src/index.js";
import { qlac, scratchFolder } from "../support/command.js";
import { lacks } from "../support/programs.js";

// The optimum is x = (1000/3, 0), n = 2 and e = 0: no short numeral is within the tolerance of it.
const TEXT = `var x[2] in [0, 900]
var n in 0..5
var e in [0, 1]
need: 3*x_1 + 3*x_2 = 1000 + e
apart: x_1 <= 10 or x_2 <= 10
cap: forall i in 1..2: x_i <= 200*n
minimize x_1 + 2*x_2 + n`;
const OPTIMUM = 1000 / 3 + 2;
const model = await load(TEXT);

test("a result satisfies its model, and a changed one is told where it fails", async () => {
  const result = await solve(model);
  expect(await check(model, result)).toMatchObject({ satisfied: true, violations: [] });
  const verdict = await check(model, { x: [300, 100 / 3], n: 1, e: 2 });
  expect(verdict.satisfied).toBe(false);
  expect(verdict.violations).toMatchObject([
    { line: 3, bound: "e <= 1" },
    { label: "need" },
    { label: "apart" },
    { label: "cap", indices: { i: 1 }, amount: expect.closeTo(100) },
  ]);
});

test("a fraction is no integer", async () => {
  const { violations } = await check(model, { x: [1000 / 3, 0], n: 2.5, e: 0 });
  expect(violations).toMatchObject([{ bound: "n integer", amount: 0.5 }]);
});

test.each([
  [{ x: [1], n: 2, e: 0 }, /no number for `x\[2\]`/],
  [{ x: [1, "2"], n: 2, e: 0 }, /no number for `x\[2\]`/],
  [{ status: "infeasible" }, /no number for/],
  ["not a solution", /holds no values/],
  ["{ x: 1 }", /not JSON/],
  ["other 1\nmodel 2", /names no variable/],
  ["no solution available", /holds no point/],
])("%j is refused as a point", async (point, message) => {
  const failure = await check(model, point).catch((reason) => reason);
  expect(failure).toBeInstanceOf(QlacError);
  expect(failure.message).toMatch(message);
});

test("helper variables are solved for", async () => {
  // So long a range is stated by a helper integer.
  const ranged = await load("var x\nwhole: x in 0..100000 or x <= -1");
  expect((await check(ranged, { x: 777 })).satisfied).toBe(true);
  expect(await check(ranged, { x: 777.25 })).toMatchObject({
    satisfied: false,
    violations: expect.arrayContaining([expect.objectContaining({ label: "whole" })]),
  });
});

test("the objective is that of the point, also where it needs a helper", async () => {
  const fees = await load("var z in [0, 9]\nminimize if z >= 5 then 2000*z else 3000*z");
  expect((await check(fees, { z: 6 })).objective).toBeCloseTo(12000, 6);
});

test("a solution of an LP file may use the names that an export would change", async () => {
  const lp = await load("maximize\n e1 + x#2\nsubject to\n c: e1 + x#2 <= 4\nend", {
    file: "m.lp",
  });
  expect(await check(lp, "e1 1\nx#2 3")).toMatchObject({ satisfied: true, objective: 4 });
});

test.for([
  ["cbc", "cbc m.lp solve solution m.sol"],
  ["glpsol", "glpsol --lp m.lp --output m.sol"],
  ["glpsol", "glpsol --freemps m.mps --write m.sol"],
  ["highs", "highs m.lp --solution_file m.sol"],
  ["scip", "scip"],
  ["scip", "scip m -AMPL"],
])("what %s writes for an export is read: %s", async ([program, command], { skip }) => {
  skip(lacks(program));
  const folder = scratchFolder({
    "m.lp": (await compile(model, { format: "lp" })).text,
    "m.nl": (await compile(model, { format: "nl", formulation: "hull" })).text,
    "m.mps": (await compile(model, { format: "mps" })).text,
  });
  const words = command.split(" ").slice(1);
  const scipScript = ["-c", "read m.mps optimize write solution m.sol quit"];
  spawnSync(program, words.length > 0 ? words : scipScript, { cwd: folder });
  const solution = readFileSync(join(folder, "m.sol"), "utf8");
  expect(await check(model, solution), solution).toMatchObject({
    satisfied: true,
    objective: expect.closeTo(OPTIMUM, 2),
  });
  expect((await check(model, solution.replaceAll("333.33", "333.34"))).satisfied).toBe(false);
});

test("the command's exit status is 0, 3 for a violation, and 1 for a bad file", () => {
  const cwd = scratchFolder({ "m.qla": TEXT, "empty.json": "{}" });
  qlac(["solve", "m.qla", "-o", "r.json"], { cwd });
  const checked = (...flags: string[]) => qlac(["check", "m.qla", "--point", ...flags], { cwd });
  expect(checked("r.json")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("satisfies"),
  });
  const { status, stdout } = checked("r.json", "--with", "forall i in 1..2: x_i >= 400");
  expect(status).toBe(3);
  expect(stdout).toContain("--with:1: forall i in 1..2: x_i >= 400\n    i = 1, by 66.7\n    i = 2");
  expect(checked("empty.json").status).toBe(1);
});
