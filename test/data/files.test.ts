import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { loadModelFile } from "../../src/load/load-model.js";
import { scratchFolder } from "../support/command.js";
import { faultsOf, modelOf } from "../support/model.js";

const MODEL = "param a\nvar x[2]\nminimize a * x\n";

async function loaded(files, { data = [], param = [] } = {}) {
  const folder = scratchFolder({ "model.qla": MODEL, ...files });
  const paths = data.map((argument) => argument.replace(/[^=]+$/, (file) => join(folder, file)));
  const { model, diagnostics } = await loadModelFile(join(folder, "model.qla"), {
    data: paths,
    param,
  });
  const faults = diagnostics.map(({ code, span }) => [
    code,
    span?.source.text.slice(span.start, span.end),
  ]);
  return model ? model.objective.expression.coefficients : faults;
}

test.each([
  ["utf-8", true],
  ["utf-16le", true],
  ["utf-16be", true],
  ["utf-16le", false],
  ["utf-16be", false],
  ["utf-32le", true],
  ["windows-1251", false],
])("files in %s (with a mark: %s) read as clean ones", async (encoding, addBOM) => {
  const saved = (text) => iconv.encode(text.replaceAll("\n", "\r\n"), encoding, { addBOM });
  const files = {
    "model.qla": saved(`# цена\n${MODEL.replace("var x", "var\u00a0x")}`),
    "a.json": saved('{"a":\u00a0[1.5,\n2]}'),
    "a.csv": saved("цена\n1.5\n2\n"),
  };
  expect(await loaded(files, { data: ["a.json"] })).toEqual([1.5, 2]);
  expect(await loaded(files, { data: ["a=a.csv"] })).toEqual([1.5, 2]);
});

test.each([
  ['{"a": [1, 2}', "bad-json", "}"],
  ['{"a": [1, NaN]}', "bad-json", "NaN"],
  ["", "bad-json", ""],
  ["[1, 2]", "bad-data", "["],
  ['{"a": [1, null]}', "bad-data", "null"],
  ['{"a": ["1", 2]}', "bad-data", '"1"'],
  ['{"a": [1e999, 2]}', "bad-data", "1e999"],
  ['{"a": {"b": 1}}', "bad-data", "{"],
  ['{"a": [1, 2], "a": [3, 4]}', "duplicate-key", '"a"'],
  [`{"a": ${"[".repeat(50_000)}`, "nesting-too-deep", "["],
])("bad JSON %# is one fault at its place", async (text, code, at) => {
  expect(await loaded({ "a.json": text }, { data: ["a.json"] })).toEqual([[code, at]]);
});

test("a later file overrides an earlier one, and --param overrides both", async () => {
  const files = { "first.json": '{"a": [1, 2], "note": "unused"}', "second.json": "[3, 4]" };
  const data = ["first.json", "a=second.json"];
  expect(await loaded(files, { data })).toEqual([3, 4]);
  expect(await loaded(files, { data, param: ["a=[.5, −1e+2]"] })).toEqual([0.5, -100]);
});

test.each([
  [{ data: ["missing.json"] }, "unreadable-file"],
  [{ data: ["a=."] }, "unreadable-file"],
  [{ data: ["a.csv"] }, "bad-data"],
  [{ data: ["a=sheet.xlsx"] }, "bad-workbook"],
  [{ param: ["a"] }, "bad-parameter"],
  [{ param: ["a=ten"] }, "bad-parameter"],
  [{ param: ["a="] }, "bad-parameter"],
])("%j is one fault", async (flags, code) => {
  const files = { "a.csv": "1,2", "sheet.xlsx": Buffer.from("PK\x03\x04\0\0\0\0") };
  expect((await loaded(files, flags)).map(([found]) => found)).toEqual([code]);
});

test("data from a program is checked and copied", () => {
  const text = "param a\nvar x[2] in box(0, a)";
  const uppers = (a) => modelOf(text, { data: { a } }).variables.map(({ upper }) => upper);
  expect(uppers(Float64Array.of(1, 2))).toEqual([1, 2]);
  expect(uppers(["inf", Infinity])).toEqual([Infinity, Infinity]);
  expect(faultsOf(text, { data: { a: [1, NaN] } })).toMatchObject([
    { message: "`a[2]` in the data is NaN" },
  ]);
});
