import iconv from "iconv-lite";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { format, QlacError } from "../../src/index.js";
import { packagePath } from "../../src/node/package-path.js";
import { qlac, scratchFolder } from "../support/command.js";

const [UNTIDY, TIDY] = ["var x\nx>=0 # déjà\n", "var x\nx >= 0 # déjà\n"];
const read = (...path: string[]) => readFileSync(join(...path), "utf8");

describe("qlac fmt", () => {
  test("lists untidy files with --check, and rewrites them without it", () => {
    const cwd = scratchFolder({
      "a.qla": TIDY,
      "more/b.qla": UNTIDY,
      "node_modules/c.qla": UNTIDY,
    });
    const listed = `${join("more", "b.qla")}\n`;
    expect(qlac(["fmt", "--check", "."], { cwd })).toMatchObject({ status: 1, stdout: listed });
    expect(read(cwd, "more/b.qla")).toBe(UNTIDY);
    expect(qlac(["fmt", "."], { cwd })).toMatchObject({ status: 0, stdout: listed });
    expect(read(cwd, "more/b.qla")).toBe(TIDY);
    expect(qlac(["fmt", "--check", "."], { cwd })).toMatchObject({ status: 0, stdout: "" });
  });

  test("reports files that it cannot format, leaves them alone, and goes on", () => {
    const shiftJis = iconv.encode("x>=0 # 、", "shift_jis");
    const cwd = scratchFolder({ "bad.qla": "x>=0\n2x=1", "odd.qla": shiftJis, "good.qla": UNTIDY });
    const { status, stderr } = qlac(["fmt", "bad.qla", "odd.qla", "none.qla", "good.qla"], { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(/bad\.qla:2:2: error\[syntax-error\][^]*unknown-encoding[^]*none\.qla/);
    expect([read(cwd, "bad.qla"), read(cwd, "good.qla")]).toEqual(["x>=0\n2x=1", TIDY]);
    expect(readFileSync(join(cwd, "odd.qla"))).toEqual(shiftJis);
  });

  test("keeps each file's encoding, byte-order mark and line ends", () => {
    const saved = (text: string): Record<string, Buffer> => ({
      "utf8.qla": iconv.encode(text, "utf-8", { addBOM: true }),
      "little.qla": iconv.encode(text.replaceAll("\n", "\r\n"), "utf-16le", { addBOM: true }),
      "big.qla": iconv.encode(text, "utf-16be"),
      "latin.qla": iconv.encode(text, "windows-1252"),
      "dos.qla": iconv.encode(text.replace("déjà", "цена"), "cp866"),
    });
    const cwd = scratchFolder(saved(UNTIDY));
    expect(qlac(["fmt", "."], { cwd }).status).toBe(0);
    for (const [name, bytes] of Object.entries(saved(TIDY))) {
      expect(readFileSync(join(cwd, name)), name).toEqual(bytes);
    }
  });

  test("filters standard input, in the style of Prettier's configuration", () => {
    const cwd = scratchFolder({ ".prettierrc": '{ "tabWidth": 4 }' });
    const piped = qlac(["fmt", "-"], { cwd, input: "p\nor q" });
    expect(piped).toMatchObject({ status: 0, stdout: "p\n    or q\n" });
  });

  test("refuses a bad configuration", () => {
    const cwd = scratchFolder({ ".prettierrc": '{ "tabWidth": "wide" }', "a.qla": UNTIDY });
    const { status, stderr } = qlac(["fmt", "a.qla"], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/bad-format-config.*tabWidth/)]);
  });
});

test("Prettier's own command loads the plugin as qlac/prettier", () => {
  const cwd = scratchFolder({ "a.qla": UNTIDY, "bad.qla": "var x\n2x = 1" });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(packagePath(), join(cwd, "node_modules", "qlac"), "junction");
  const prettier = packagePath("node_modules", "prettier", "bin", "prettier.cjs");
  const args = [prettier, "--plugin", "qlac/prettier", "--no-color", "--write", "."];
  const { stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  expect(read(cwd, "a.qla")).toBe(TIDY);
  expect(stderr).toMatch(/bad\.qla: SyntaxError: .* \(2:2\)/);
});

test("the API formats a text, and rejects a syntax error with its place", async () => {
  expect(await format("x>=0")).toBe("x >= 0\n");
  const failure = await format("var x\n2x = 1").catch((thrown) => thrown);
  expect(failure).toBeInstanceOf(QlacError);
  expect(failure.diagnostics).toMatchObject([{ line: 2, column: 2 }]);
});
