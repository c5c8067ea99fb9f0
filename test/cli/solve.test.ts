import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { expect, test } from "vitest";
import { QLAC, qlac } from "../support/command.js";

const GAP = "var x in [0, 10]\nx <= 2 or x >= 8\n";
const hardModel = () => qlac(["generate", "cost", "-n", "90", "-m", "70", "-k", "8"]).stdout;

function run(command: string, input: string, ...flags: string[]) {
  const { status, stdout } = qlac([command, "-", "--json", ...flags], { input });
  return { exit: status, ...JSON.parse(stdout) };
}

test.each([
  [`${GAP}maximize -abs(x - 6)`, { exit: 0, status: "optimal", objective: -2, values: { x: 8 } }],
  [`${GAP}x >= 1\nx <= 1`, { exit: 0, status: "feasible", values: { x: 1 }, residual: 0 }],
  [`${GAP}3 <= x <= 7`, { exit: 0, status: "infeasible" }],
  ["var x\nmaximize abs(x)", { exit: 0, status: "unbounded" }],
  ["var x\nx <= y", { exit: 1, status: "error", diagnostics: [{ severity: "error", line: 2 }] }],
])("solve --json on %j", (model, expected) => {
  const stats = { nodes: expect.any(Number), seconds: expect.any(Number) };
  expect(run("solve", model)).toMatchObject({ stats, ...expected });
});

test("a time limit is exit status 3", () => {
  const result = run("solve", hardModel(), "--time-limit", "0.05");
  expect(result).toMatchObject({ exit: 3, status: "limit" });
});

test("an option of the other target is a warning", () => {
  const done = qlac(["solve", "-", "--target", "native", "--solver", "cbc"], { input: GAP });
  expect(done).toMatchObject({ status: 0, stderr: expect.stringContaining("option-ignored") });
});

test("Ctrl-C gives the best point and the bound", async () => {
  // Any point is feasible, but the best is hidden among 2^80 patterns of signs.
  const model = `var x[40] in [-1, 1]
    maximize sum(abs(sum(sin(i * j * j) * x_j for j in 1..40)) for i in 1..80)`;
  const child = spawn(process.execPath, [QLAC, "solve", "-", "--json", "--param", "unused=1"]);
  child.stdin.end(model);
  const output = text(child.stdout);
  // The warning about the unused parameter comes just before the solve.
  await once(child.stderr, "data");
  await delay(3000);
  child.kill("SIGINT");
  const [exit] = await once(child, "exit");
  const { status, objective, bound } = JSON.parse(await output);
  expect([exit, status]).toEqual([3, "limit"]);
  expect(bound).toBeGreaterThan(objective);
});

test("compare runs each formulation with each solver", () => {
  const flags = ["--formulation", "bigm,hull", "--solver", "highs", "--solver", "jslp"];
  const { exit, agree, runs } = run("compare", `${GAP}minimize abs(x - 6)`, ...flags);
  expect([exit, agree]).toEqual([0, true]);
  expect(runs).toMatchObject(
    ["native", "milp bigm highs", "milp bigm jslp", "milp hull highs", "milp hull jslp"].map(
      (method) => ({ method, status: "optimal", objective: expect.closeTo(2) }),
    ),
  );
});

test("compare goes on when one method cannot state the model", () => {
  const { status, stdout } = qlac(["compare", "-"], { input: "var x\nmaximize abs(x)" });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^native +unbounded/m);
  expect(stdout).toMatch(/^milp bigm highs did not run: .*bound/m);
});

test("compare --json reports a bad model", () => {
  expect(run("compare", "var x\nx <=")).toMatchObject({ exit: 1, status: "error", runs: [] });
});
