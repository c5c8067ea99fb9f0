import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import papaparse from "papaparse";
import readWorkbook from "read-excel-file/node";
import { expect, test } from "vitest";
import { check, load, resultFile, solve } from "../../src/index.js";
import { qlac, scratchFolder } from "../support/command.js";

const KEYS = ["__proto__", "=1+1", "007", "constructor", 'a,"b"', "Tromsø", "<i>&", "-2", "@x"];
const TEXT = `set Keys
  var x[Keys] >= 0
  param most[Keys]
  let total = sum(x)
  let full[k in Keys] = x[k] >= 3
  cap: forall k in Keys: x[k] <= most[k]
  maximize 2*total`;
const byKey = <Value>(valueOf: (k: number) => Value) =>
  Object.fromEntries(KEYS.map((key, k) => [key, valueOf(k)]));
const model = await load(TEXT, { data: { Keys: KEYS, most: byKey((k) => k + 1) } });
const result = await solve(model, { duals: true, show: ["total", "full"] });

const sheetsOf = async (bytes: Uint8Array) =>
  Object.fromEntries((await readWorkbook(Buffer.from(bytes))).map((s) => [s.sheet, s.data]));

test("in JSON, every key is an own property, and the result can be read back", async () => {
  const read = JSON.parse(strFromU8(await resultFile(result, "json")));
  expect(Object.entries(read.values.x)).toEqual(KEYS.map((key, k) => [key, k + 1]));
  expect(Object.entries(read.values.full)).toEqual(KEYS.map((key, k) => [key, k >= 2]));
  expect(Object.entries(read.constraints.cap)).toEqual(
    KEYS.map((key) => [key, { slack: 0, dual: 2 }]),
  );
  expect(await check(model, read)).toMatchObject({ satisfied: true, diagnostics: [] });
});

test("in CSV, no key is a formula or a bare number", async () => {
  const text = Buffer.from(await resultFile(result, "csv")).toString();
  const rows = papaparse.parse<string[]>(text).data;
  const guarded = KEYS.map((key) => (/^[=@-]/.test(key) ? `'${key}` : key));
  expect(rows.slice(0, 3 + KEYS.length)).toEqual([
    ["name", "key1", "value", "slack", "dual"],
    [".status", "", "optimal", "", ""],
    [".objective", "", "90", "", ""],
    ...guarded.map((key, k) => ["x", key, `${k + 1}`, "", ""]),
  ]);
  expect(rows).toContainEqual(["cap", "Tromsø", "", "0", "2"]);
  expect(text).toMatch(/^\uFEFF[^]*\nx,"007",3,/);
});

test("a workbook has a sheet for each name, and its keys are text cells", async () => {
  const bytes = await resultFile(result, "xlsx");
  expect(await sheetsOf(bytes)).toEqual({
    "Result summary": [
      ["item", "value"],
      ["status", "optimal"],
      ["objective", 90],
    ],
    x: [["Keys", "x"], ...KEYS.map((key, k) => [key, k + 1])],
    total: [["total"], [45]],
    full: [[expect.any(String), "full"], ...KEYS.map((key, k) => [key, k >= 2])],
    cap: [["k", "slack", "dual"], ...KEYS.map((key) => [key, 0, 2])],
  });
  for (const part of Object.values(unzipSync(bytes))) expect(strFromU8(part)).not.toMatch(/<f[ >]/);
});

test("names that Excel would refuse or confuse get sheets of their own", async () => {
  const long = "a".repeat(40);
  const odd = await load(
    `var x, X, History, ${long}1, ${long}2 in [0, 1]\nx: x <= 1\nmaximize x`.replace("x: ", "X: "),
  );
  const names = Object.keys(
    await sheetsOf(await resultFile(await solve(odd, { duals: true }), "xlsx")),
  );
  expect(names.slice(1)).toEqual([
    "x",
    "X (2)",
    "History (2)",
    "a".repeat(31),
    `${"a".repeat(27)} (2)`,
    "X (3)",
  ]);
});

test("many single numbers share a sheet", async () => {
  const names = Array.from({ length: 50 }, (_, k) => `x${k}`);
  const many = await solve(await load(`var ${names}, y[2] in [1, 1]`));
  const { value, ...others } = await sheetsOf(await resultFile(many, "xlsx"));
  expect(value).toEqual([["name", "value"], ...names.map((name) => [name, 1])]);
  expect(Object.keys(others)).toEqual(["Result summary", "y"]);
});

test("a result workbook is data for another model", () => {
  const cwd = scratchFolder({
    "first.qla": `set Lanes = {("Oslo", "007"), ("=1+1", "Oslo")}
      set Weeks = 1..2
      var flow[Lanes, w in Weeks] in [0, w]
      maximize sum(flow)`,
    "second.qla": `set Lanes = {("Oslo", "007"), ("=1+1", "Oslo")}
      set Weeks = 1..2
      param flow[Lanes, Weeks]
      var y <= flow["=1+1", "Oslo", 2] + 10*flow["Oslo", "007", 1]
      maximize y`,
  });
  qlac(["solve", "first.qla", "-o", "flows.XLSX"], { cwd });
  const { stdout } = qlac(["solve", "second.qla", "--data", "flows.XLSX", "--json"], { cwd });
  expect(JSON.parse(stdout).objective).toBe(12);
});

test("each plan has its number, in a table and in a workbook", async () => {
  const plans = await solve(await load("var n[1] in 0..5\nmaximize n_1"), { best: 2 });
  expect(strFromU8(await resultFile(plans, "csv"))).toContain(
    "1,n,1,5\r\n2,.objective,,4\r\n2,n,1,4",
  );
  const { n } = await sheetsOf(await resultFile(plans, "xlsx"));
  expect(n.slice(1)).toEqual([
    [1, 1, 5],
    [2, 1, 4],
  ]);
});

test("the command loses neither an input, nor an earlier file, nor the answer", () => {
  const files = {
    "m.qla": "param b\nvar x <= b\nmaximize x",
    "d.json": '{"b": 2}',
    "r.csv": "old",
  };
  const cwd = scratchFolder(files);
  const solved = (...flags: string[]) =>
    qlac(["solve", "m.qla", "--data", "d.json", ...flags], { cwd });
  expect(solved("-o", "d.json").status).toBe(1);
  expect(solved("-o", "r.csv", "--show", "y").status).toBe(1);
  for (const [name, text] of Object.entries(files)) {
    expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
  }
  expect([solved("-o", "r.txt").status, existsSync(join(cwd, "r.txt"))]).toEqual([2, false]);
  const { status, stdout } = solved("-o", "nowhere/r.json", "--json");
  expect([status, JSON.parse(stdout).objective]).toEqual([1, 2]);
});
