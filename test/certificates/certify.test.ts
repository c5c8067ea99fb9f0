import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Proof } from "../../src/certify/proof.js";
import { generate } from "../../src/generate/generate.js";
import { load, solve, verify } from "../../src/index.js";
import { Statement } from "../../src/verify/statement.js";
import { bench, campaignFolder, storedRuns } from "../campaign/support.js";
import { qlac, scratchFolder } from "../support/command.js";
import { certified, certifiedAlone, exactModel, verdictOn } from "./support.js";

/** Seven pigeons in six holes: much to refute, and nothing for an LP. */
const PIGEONS =
  "var x[7] in [0, 5.5]\nforall i in 1..7, j in 1..i - 1: x_i + 1 <= x_j or x_j + 1 <= x_i";

describe.each([
  ["after the ordinary search", certified],
  ["alone", certifiedAlone],
])("the exact answer, %s", (_, prove) => {
  it.each([
    ["var x, y in [0, 1]\nx + y >= 2 + 2e-7", "infeasible"],
    ["var x, y\nx + y >= 1 + 1e-15\nx + y <= 1", "infeasible"],
    ["var x\nx = 0.1 + 0.2\n10*x = 3", "feasible"],
    ["var x, y\n3*x = 1\ny = 0.333333333333\nx <= y or x >= y + 1", "infeasible"],
    ["var x, y integer\n2*x - 4*y = 1", "infeasible"],
    ["var x, y\nx - y >= 1\nx - 1.00000000001*y <= 0", "feasible"],
    ["var x, y >= 0\nabs(x - y) <= 1\nminimize x - 1.0000000001*y", "unbounded"],
    ["var x, y integer\n3*x = 7*y\nx >= 0 or y = -3\nmaximize min(x, y)", "unbounded"],
    ["var x, y\n7*x + 3*y >= 1\n3*x + 7*y >= 1.1\nminimize x + y", "optimal", "21/100"],
    ["var x in [0, 1]\nx > 1/3\nminimize x", "optimal", "10003/30000"],
    [
      "var x[3] in [0, 1]\nsum(x) <= 1\nmaximize count(x_i >= 0.5 for i in 1..3) + x_1/7",
      "optimal",
      "29/14",
    ],
    ["var a, b binary\n30000001*a + 30000002*b <= 60000002\nmaximize a + b", "optimal", "1"],
    ["var k integer\nminimize [5, 2.5, 7][k] + k/3", "optimal", "19/6"],
    ["var p[2]\np in hull([[0, 0], [1, 1/3], [0.1, 1]])\nmaximize p_1 + p_2", "optimal", "4/3"],
    ["var x\nx >= 1\nminimize 4", "optimal", "4"],
    ["var x in [5, 9]\nnot (x in 1..100)\nminimize x", "optimal", "50001/10000"],
    [PIGEONS, "infeasible"],
  ])("to %j is %s", async (text, status, objective = undefined) => {
    const model = exactModel(text);
    const { answer, certificate } = await prove(model);
    const verdict = await verdictOn(model, certificate);
    expect([answer.status, verdict.status, verdict.exact?.objective]).toEqual([
      status,
      status,
      objective,
    ]);
  });
});

it("proves a knapsack's optimum with cuts", async () => {
  const weights = Array.from({ length: 14 }, (_, k) => 20 + ((k * k * 37) % 61));
  const values = weights.map((weight, k) => weight + ((k * 7) % 11));
  const best = new Array(302).fill(0);
  weights.forEach((weight, k) => {
    for (let room = 301; room >= weight; room--)
      best[room] = Math.max(best[room], best[room - weight] + values[k]);
  });
  const model = exactModel(`var x[14] binary\n[${weights}]·x <= 301\nmaximize [${values}]·x`);
  const { answer, certificate } = await certified(model);
  expect(answer.stats.proof.techniques).toContain("cuts");
  expect(await verdictOn(model, certificate)).toMatchObject({
    objective: best[301],
    bound: best[301],
  });
});

it.each(["shifted", "cost", "planted"])(
  "proves a dense %s system in the kernel for faces",
  async (family) => {
    const { text } = generate({ family, n: 9, m: family === "cost" ? 7 : 12, k: 4, seed: 1 });
    const model = exactModel(text);
    const { answer, certificate } = await certifiedAlone(model);
    const other = await solve(await load(text), { target: "milp" });
    const verdict = await verdictOn(model, certificate);
    expect(answer.stats.techniques).toEqual(["propagation", "faces"]);
    expect(verdict.status).toBe(other.status);
    expect(verdict.objective ?? 0).toBeCloseTo(other.objective ?? 0, 3);
  },
);

it("writes no step after the empty clause", () => {
  const model = exactModel("var x in [3, 4]\nx <= 2");
  let text = "";
  const proof = new Proof(model, new Statement(model), (piece) => void (text += piece));
  proof.refute({ rows: [proof.atoms.inequality(1)], weights: [1] });
  proof.chain([], [1]);
  proof.end("infeasible");
  expect(text).toMatch(/\ngiven 1 2 3\nsum 1:\d+\nend infeasible\n$/);
});

it("certifies the bound of a run that is stopped", async () => {
  const model = exactModel(`${PIGEONS.replace("5.5", "9")}\nsum(x) >= 3.5\nminimize max(x) + 10`);
  const { answer, certificate } = await certifiedAlone(model, 0);
  const verdict = await verdictOn(model, certificate);
  expect(verdict).toMatchObject({ verified: true, status: "limit", bound: answer.bound });
  expect(verdict.bound).toBeCloseTo(10.5, 5);
});

const MODEL = "param n\nvar x in [0, 10]\n3*x >= n or x >= 9\nminimize x\n";

describe("the command", () => {
  it("writes a certificate that holds for its own data only", () => {
    const cwd = scratchFolder({ "m.qla": MODEL });
    const solved = qlac(["solve", "m.qla", "--param", "n=2", "--certificate", "p.qlc", "--json"], {
      cwd,
    });
    expect(JSON.parse(solved.stdout)).toMatchObject({
      status: "optimal",
      values: { x: 2 / 3 },
      residual: 0,
    });
    const [same, looser] = ["n=2", "n=1"].map((n) =>
      qlac(["verify", "m.qla", "p.qlc", "--param", n, "--json"], { cwd }),
    );
    expect([same.status, JSON.parse(same.stdout).exact.objective]).toEqual([0, "2/3"]);
    expect([looser.status, JSON.parse(looser.stdout)]).toEqual([
      3,
      { verified: false, reason: expect.stringMatching(/^line \d+/) },
    ]);
  });

  it("refuses a curve at its place, and keeps the older certificate", () => {
    const cwd = scratchFolder({ "m.qla": "var x in [0, 1]\nexp(x) <= 2\n", "p.qlc": "older" });
    const { status, stderr } = qlac(["solve", "m.qla", "--certificate", "p.qlc"], { cwd });
    expect([status, readdirSync(cwd), readFileSync(join(cwd, "p.qlc"), "utf8")]).toEqual([
      1,
      ["m.qla", "p.qlc"],
      "older",
    ]);
    expect(stderr).toMatch(/m\.qla:2.*certificate cannot cover/);
  });

  it("names a file that it cannot read or must not write", () => {
    const cwd = scratchFolder({ "m.qla": "var x\n" });
    expect(qlac(["verify", "m.qla", "p.qlc"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("cannot read p.qlc"),
    });
    expect(qlac(["solve", "m.qla", "--certificate", "m.qla"], { cwd }).stderr).toContain(
      "would be lost",
    );
  });
});

it.each([false, true])("the API has both halves (in a worker: %s)", async (worker) => {
  const model = await load(MODEL, { data: { n: 0.1 }, worker });
  const { certificate } = await solve(model, { certificate: true });
  expect(await verify(model, certificate)).toMatchObject({ exact: { objective: "1/30" } });
});

it("the API refuses an irrational constant with a status", async () => {
  const model = await load("var x\nx >= pi");
  const { status, diagnostics } = await solve(model, { certificate: true });
  expect([status, diagnostics]).toMatchObject(["error", [{ code: "not-certifiable", line: 2 }]]);
  await expect(verify(model, "")).rejects.toThrow("pi");
});

it("a campaign certifies and verifies each run, and its report says so", () => {
  const methods = [
    { name: "plain" },
    { name: "proven", certify: true, flags: ["--with", "x >= 2.5"] },
  ];
  const folder = campaignFolder({ methods });
  expect(bench(folder, "--report").stdout).toContain("Proven");
  expect(storedRuns(folder).map(({ verification }) => verification)).toMatchObject([
    undefined,
    { verified: true, objective: 2.5 },
  ]);
  expect(readFileSync(join(folder, "results", "report", "runs.csv"), "utf8")).toMatch(
    /proven,1,optimal,.*,yes/,
  );
});
