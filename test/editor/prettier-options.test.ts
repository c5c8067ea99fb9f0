import { readFileSync } from "node:fs";
import { join } from "node:path";
import { format, type Options } from "prettier";
import { expect, test } from "vitest";
import plugin from "../../src/prettier.js";
import { qlac, scratchFolder } from "../support/command.js";

const formatted = (text: string, options: Options) =>
  format(text, { parser: "qla", plugins: [plugin], ...options });

test.each<[Options, string, string]>([
  [{ requirePragma: true }, "x>=0\n# @format\n", "x>=0\n# @format\n"],
  [{ requirePragma: true }, "# A model\n# @prettier\nx>=0", "# A model\n# @prettier\nx >= 0\n"],
  [{ insertPragma: true }, "x>=0", "# @format\n\nx >= 0\n"],
  [{ insertPragma: true }, "# @format\nx>=0", "# @format\nx >= 0\n"],
  [{ checkIgnorePragma: true }, "# @noformat\nx>=0", "# @noformat\nx>=0"],
])("with %o, %j", async (options, text, expected) => {
  expect(await formatted(text, options)).toBe(expected);
});

test.each([
  ["a>=0\n  b‹>›=0 #  b\nc>=0", "a>=0\nb >= 0 #  b\nc>=0"],
  ["‹a>=0\n\n\nb>›=0;c>=0\n", "a >= 0\n\nb >= 0;c>=0\n"],
  ["a>=0\n# ‹only› a comment\nb>=0", "a>=0\n# only a comment\nb>=0"],
  ["# prettier-ignore\n‹a>=0\nb>=0›\nc>=0", "# prettier-ignore\na>=0\nb >= 0\nc>=0"],
  ["a>=0\r\nforall i in S{\r\n‹b›>=i}\r\n", "a>=0\r\nforall i in S {\r\n  b >= i\r\n}\r\n"],
])("the range in %j", async (marked, expected) => {
  const range = { rangeStart: marked.indexOf("‹"), rangeEnd: marked.indexOf("›") - 1 };
  const text = marked.replace(/[‹›]/g, "");
  expect(await formatted(text, { ...range, endOfLine: "auto" })).toBe(expected);
});

test("qlac fmt leaves alone what .prettierignore lists, and what lacks a required pragma", () => {
  const files = { "kept/a.qla": "x>=0", "b.qla": "x>=0", "strict/c.qla": "x>=0" };
  const settings = { ".prettierignore": "kept", "strict/.prettierrc": "requirePragma: true" };
  const cwd = scratchFolder({ ...files, ...settings });
  expect(qlac(["fmt", ".", "kept/a.qla"], { cwd })).toMatchObject({ status: 0, stdout: "b.qla\n" });
  expect(readFileSync(join(cwd, "kept/a.qla"), "utf8")).toBe("x>=0");
});
