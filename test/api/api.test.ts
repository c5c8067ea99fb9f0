import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as api from "../../src/index.js";
import { compare, compile, load, QlacError, solve } from "../../src/index.js";
import { qlac, scratchFolder } from "../support/command.js";

const TEXT = "param b\nvar x[2] in [0, 5]\nmax(x_1, x_2) = b\nminimize 2*x_1 + x_2";
const loadSmall = () => load(TEXT, { data: { b: 3 } });

test("the API is these names and no more", () => {
  const names = [
    "QlacError",
    "check",
    "compare",
    "compile",
    "format",
    "load",
    "quasidiff",
    "resultFile",
    "solve",
    "verify",
  ];
  expect(Object.keys(api).sort()).toEqual(names);
});

test("one model can be solved, compared and compiled", async () => {
  const model = await loadSmall();
  const best = { status: "optimal", objective: 3, values: { x: [0, 3] } };
  expect(await solve(model)).toMatchObject(best);
  expect(await compare(model)).toMatchObject({ agree: true, runs: [best, best] });
  expect((await compile(model, { format: "mps" })).text).toMatch(/^ENDATA$/m);
});

test("solve gives what the command prints", async () => {
  const { stdout } = qlac(["solve", "-", "--param", "b=3", "--json"], { input: TEXT });
  const printed = JSON.parse(stdout);
  printed.stats.seconds = expect.any(Number);
  expect(await solve(await loadSmall())).toEqual(printed);
});

test("bytes are decoded, and imports start from the file's place", async () => {
  const folder = scratchFolder({ "sizes.qla": "param most = 7" });
  const text = '\uFEFFimport "./sizes.qla"\nvar x in [0, most]\nmaximize x';
  const model = await load(Buffer.from(text, "utf16le"), { file: join(folder, "model.qla") });
  expect((await solve(model)).objective).toBe(7);
});

test("a bad model is a QlacError with each fault's place", async () => {
  const failure = await load("var x\nx <= y\nx >= z", { file: "m.qla" }).catch((reason) => reason);
  expect(failure).toBeInstanceOf(QlacError);
  expect(failure.message).toMatch(/^m\.qla:2:6: .*\nm\.qla:3:6: /);
  expect(failure.diagnostics).toMatchObject([{ line: 2 }, { line: 3 }]);
});

test.each([[NaN], ["3"], [[1, null]], [{ b: 1 }]])("%o is refused as data", async (b) => {
  await expect(load(TEXT, { data: { b } as never })).rejects.toThrow(QlacError);
});

test("a target that cannot state a model is an error of compile, and a status of solve", async () => {
  const free = await load("var x, y\nx <= y or x >= y + 2");
  await expect(compile(free)).rejects.toThrow(QlacError);
  expect((await solve(free, { target: "milp" })).status).toBe("error");
  expect((await solve(free)).status).toBe("feasible");
});

test.each([
  [{ timelimit: 5 }, /nearest is "timeLimit"/],
  [{ data: {} }, /an option of load/],
  [{ timeLimit: -1 }, /timeLimit, give a number of seconds/],
  [{ relax: "tight" }, /one of auto, convex/],
  [{ target: "native", solver: "cbc" }, /solver needs target: "milp"/],
  [{ formulation: "indicator" }, /only be compiled/],
  [null, /give an object/],
])("the options %j are refused", async (options, message) => {
  const attempt = solve(await loadSmall(), options as never);
  await expect(attempt).rejects.toThrow(TypeError);
  await expect(attempt).rejects.toThrow(message);
});

test("a path in place of the text is refused", async () => {
  await expect(load("model.qla")).rejects.toThrow(/readFile/);
});

test("text or a promise in place of a model is refused", async () => {
  await expect(solve(TEXT as never)).rejects.toThrow(/await load/);
  await expect(compile(loadSmall() as never)).rejects.toThrow(/await load/);
});

test.each(["native", "milp"] as const)("a signal stops the %s target", async (target) => {
  const model = await load(qlac(["generate", "cost", "-n", "90", "-m", "70", "-k", "8"]).stdout);
  const { status } = await solve(model, { target, signal: AbortSignal.timeout(200) });
  expect(status).toBe("limit");
});

test("a loaded model takes new data and constraints, and stays as it was", async () => {
  const data = { b: 3, cost: [2, 1] };
  const text = "param b, cost\nvar x[2] in [0, 5]\nmax(x) = b\nminimize cost·x";
  const model = await load(text, { data });
  data.cost[1] = 100;
  const changed = await load(model, { data: { b: 4 } });
  expect((await solve(changed)).objective).toBe(4);
  expect((await solve(changed, { with: ["x_2 <= 1"] })).objective).toBe(8);
  expect((await solve(await load(changed, { with: ["x_1 >= 1"] }))).objective).toBe(6);
  expect((await solve(model)).objective).toBe(3);
  await expect(solve(model, { with: ["y <= 1"] })).rejects.toThrow(/--with:1:1: unknown name/);
});

test("loading again reads no import again", async () => {
  const folder = scratchFolder({ "sizes.qla": "param most = 7" });
  const text = 'import "./sizes.qla"\nparam extra = 0\nvar x in [0, most + extra]\nmaximize x';
  const model = await load(text, { file: join(folder, "model.qla") });
  rmSync(join(folder, "sizes.qla"));
  expect((await solve(await load(model, { data: { extra: 1 } }))).objective).toBe(8);
});
