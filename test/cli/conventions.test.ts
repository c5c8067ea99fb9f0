import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readManifest } from "../../src/node/package-path.js";
import { QLAC, qlac, scratchFolder } from "../support/command.js";

const MODEL = "var x in [0, 10]\nx <= 2 or x >= 8\nminimize abs(x - 6)";
const UNKNOWN_NAME = "var speed\nsped <= 3";

test("every subcommand's help has examples", () => {
  const listing = qlac(["--help"])
    .stdout.split(/^Commands:$/m)[1]
    .split("\n\n")[0];
  const names = [...listing.matchAll(/^ {2}(?!help)(\w+)/gm)].map(([, name]) => name);
  expect(names).toEqual(expect.arrayContaining(["check", "compile", "solve", "compare"]));
  for (const name of names) {
    const { status, stdout } = qlac([name, "--help"]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(`Examples:\n.*qlac ${name}`)]);
  }
});

test("--version is the package's", () => {
  expect(qlac(["--version"]).stdout).toBe(`${readManifest().version}\n`);
});

test.each([
  [["solve", "-", "--time-limt", "5"], "Did you mean --time-limit?"],
  [["slove", "-"], "Did you mean solve?"],
  [["solve"], "missing required argument"],
  [["solve", "-", "--relax", "tight"], "one of auto, convex"],
  [["solve", "-", "--threads", "1.5"], "a whole number"],
  [["solve", "-", "--formulation", "indicator"], "can only be compiled"],
  [["compile", "-", "--target", "dnf", "--format", "mps"], "--format needs --target milp"],
  [["model.qla"], "qlac solve model.qla"],
  [[], "Usage:"],
])("qlac %j is bad usage", (args, message) => {
  expect(qlac(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("an error shows its line, a caret and a hint", () => {
  const { status, stdout, stderr } = qlac(["check", "-"], { input: UNKNOWN_NAME });
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(
    /:2:1: error\[unknown-name\].*\n {2}2 \| sped <= 3\n {4}\| \^{4}\n {2}hint: .*speed/,
  );
});

test("NO_COLOR turns colour off, and a file cannot turn it on", () => {
  const errors = (settings: object) => {
    const env = { PATH: process.env.PATH, FORCE_COLOR: "1", ...settings };
    return qlac(["check", "-"], { input: `${UNKNOWN_NAME} # \x1b[31m`, env }).stderr;
  };
  expect(errors({})).toContain("\x1b[");
  expect(errors({ NO_COLOR: "1" })).not.toContain("\x1b[");
});

test("a closed pipe ends the command quietly", () => {
  const input = "var x[20000] in [0, 1]\nminimize sum(x)";
  const line = '"$0" "$1" compile - | head -c 1';
  const done = spawnSync("sh", ["-c", line, process.execPath, QLAC], { input, encoding: "utf8" });
  expect([done.stdout.length, done.stderr]).toEqual([1, ""]);
});

test("-o follows the file's ending, and a failure leaves the old file alone", () => {
  const cwd = scratchFolder({ "out.mps": "old" });
  expect(qlac(["compile", "-", "-o", "out.mps"], { cwd, input: UNKNOWN_NAME }).status).toBe(1);
  expect(readFileSync(join(cwd, "out.mps"), "utf8")).toBe("old");
  expect(qlac(["compile", "-", "-o", "out.mps"], { cwd, input: MODEL }).status).toBe(0);
  expect(readFileSync(join(cwd, "out.mps"), "utf8")).toMatch(/^ENDATA$/m);
  expect(readdirSync(cwd)).toEqual(["out.mps"]);
});

test("a file that cannot be read or written is an error without a stack trace", () => {
  const cwd = scratchFolder();
  for (const args of [
    ["solve", "absent.qla"],
    ["compile", "-", "-o", "absent/out.lp"],
  ]) {
    const { status, stderr } = qlac(args, { cwd, input: MODEL });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error\[.*absent/)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  }
});

test("bytecode that this V8 refuses costs only time", () => {
  const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=300" };
  expect(qlac(["solve", "-"], { input: MODEL, env }).stdout).toMatch(/^x = 8$/m);
});

test("V8's optimiser, which is off while the parser is built, is on again for the solve", () => {
  const cwd = scratchFolder({
    "ask.cjs": 'process.on("exit", () => console.log(%IsTurbofanEnabled()))',
  });
  const args = ["--allow-natives-syntax", "-r", "./ask.cjs", QLAC, "solve", "-"];
  const { stdout } = spawnSync(process.execPath, args, { cwd, input: MODEL, encoding: "utf8" });
  expect(stdout).toMatch(/x = 8\ntrue\n$/);
});

test.each(["model.qla", "./data.json"])("-o %s does not overwrite an input", (output) => {
  const cwd = scratchFolder({ "model.qla": `param a\n${MODEL}`, "data.json": '{"a": 1}' });
  const before = readFileSync(join(cwd, output), "utf8");
  const { status } = qlac(["compile", "model.qla", "--data", "data.json", "-o", output], { cwd });
  expect([status, readFileSync(join(cwd, output), "utf8")]).toEqual([1, before]);
});

test("a model's name without its ending gets a suggestion", () => {
  const lot = join(scratchFolder({ "lot.qla": MODEL }), "lot");
  const { status, stderr } = qlac(["solve", lot]);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`did you mean ${lot}.qla?`)]);
});

test("a data file in the place of the model is one error", () => {
  const table = join(scratchFolder({ "towns.csv": "x,y\n1,2\n3,4" }), "towns.csv");
  const { status, stderr } = qlac(["solve", table]);
  expect([status, stderr.match(/error\[|--data/g)]).toEqual([1, ["error[", "--data"]]);
});
