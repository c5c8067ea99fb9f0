import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadModelFile } from "../../src/load/load-model.js";
import { nodeHost } from "../../src/node/host.js";
import { packagePath } from "../../src/node/package-path.js";
import { solveModel } from "../../src/solve/solve.js";

const example = (file) => packagePath("examples", file);

async function solved(name, options, data = []) {
  const { model, diagnostics } = await loadModelFile(example(`${name}.qla`), { data });
  expect(diagnostics).toEqual([]);
  return solveModel(model, options, nodeHost);
}

const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 5));
const upTo = (last) => Array.from({ length: last + 1 }, (_, k) => k);

/** Every way of interleaving the jobs' steps, each step as early as it can be. */
function shortestSchedule({ machine, duration }, next, jobFree, machineFree) {
  const lengths = next.flatMap((step, job) => {
    if (step === machine[job].length) return [];
    const used = machine[job][step] - 1;
    const end = Math.max(jobFree[job], machineFree[used]) + duration[job][step];
    const state = [next.with(job, step + 1), jobFree.with(job, end), machineFree.with(used, end)];
    return shortestSchedule({ machine, duration }, ...state);
  });
  return lengths.length > 0 ? Math.min(...lengths) : Math.max(...jobFree);
}

/** A piecewise-linear function is largest where two of its creases, or the box's sides, cross. */
function largestNetworkOutput() {
  const units = [
    [1, -2, 0.5],
    [-1, -1, 0.25],
    [2, 1, -1],
    [0.5, 3, 0],
    [-3, 1, -0.5],
  ];
  const readout = [-1, -2, -1.5, 0.5, -1];
  const lines = [...units, [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1]];
  const crossings = lines.flatMap(([a, b, c]) =>
    lines.map(([d, e, f]) => [
      (b * f - c * e) / (a * e - b * d),
      (c * d - a * f) / (a * e - b * d),
    ]),
  );
  const outputs = crossings
    .filter((point) => point.every((entry) => Math.abs(entry) <= 1 + 1e-12))
    .map(([x, y]) =>
      units.reduce((sum, [a, b, c], k) => sum + readout[k] * Math.max(0, a * x + b * y + c), 0),
    );
  return Math.max(...outputs);
}

/** The breakpoints are whole numbers, so a whole order is optimal. */
function cheapestOrder() {
  const first = (q) => Math.min(12 * q, 60 + 9 * q, 240 + 6 * q);
  const second = (q) => Math.min(9 * q, 100 + 7 * q);
  const third = (q) => (q < 0 || q > 70 ? Infinity : Math.min(15 * q, 80 + 7 * q));
  return Math.min(
    ...upTo(100).flatMap((a) => upTo(80).map((b) => first(a) + second(b) + third(130 - a - b))),
  );
}

const jobShop = JSON.parse(readFileSync(example("job-shop.json"), "utf8"));
const makespan = shortestSchedule(jobShop, [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0]);

describe.each(["native", "milp"])("on the %s target", (target) => {
  test.each([
    // The heaviest cycle, 2 → 3 → 4, has a mean of (31 + 9 + 40) / 3; that of 1 → 2 → 3 is 26.
    ["timetable", 80 / 3, []],
    ["job-shop", makespan, [example("job-shop.json")]],
    // The areas add up to 53, which needs more than 7 × 7, and the pieces do fit into 8.
    ["packing", 8, []],
    ["relu-network", largestNetworkOutput(), []],
    // Plant 1 at its limit and plant 2 for the rest; any other choice starts a dearer plant.
    ["power-plants", 900 + 300 * 20 + 500 + 110 * 26, []],
    // The yields are 3·sun − 2·frost, and one of them is off by 4.
    ["sparse-fit", 4, [`table=${example("sparse-fit.csv")}`]],
    // By HiGHS, on a MILP with stock balances that was written without qlac.
    ["production-plan", 13225, [example("production-plan.xlsx")]],
    ["discounts", cheapestOrder(), []],
    // Left of the detour the budget ends at (7.2, 6.2); below it the diamond ends at (8, 4.5).
    ["regions", Math.max(3 * 7.2 + 2 * 6.2, 3 * 8 + 2 * 4.5), []],
  ])("%s has the optimum %d", async (name, objective, data) => {
    expect(await solved(name, { target }, data)).toMatchObject({
      status: "optimal",
      objective: near(objective),
    });
  });

  test.each([
    ["absolute-value", { x: near([2, -3, 2, 3]) }],
    // Off the floor the chain is a parabola whose second difference is the weight.
    ["contact", { height: near([9, 4, 1, 0, 0, 0, 1, 4, 9]), push: near([0, 0, 1, 2, 1, 0, 0]) }],
  ])("%s has its one solution", async (name, values) => {
    expect(await solved(name, { target })).toMatchObject({ status: "feasible", values });
  });
});

test("max-equations has the optimum that CBC finds", async () => {
  expect((await solved("max-equations", {})).objective).toBeCloseTo(-3963.12235708, 3);
});

test("nash has two pure equilibria and a mixed one", async () => {
  const { solutions } = await solved("nash", { all: true });
  const firstMoves = solutions.map(({ values }) => [values.p[0], values.q[0]]);
  expect(firstMoves.toSorted((a, b) => a[0] - b[0])).toEqual(
    near([
      [0, 0],
      [0.6, 0.4],
      [1, 1],
    ]),
  );
});

test("six queens can stand in four ways", async () => {
  const { solutions } = await solved("queens", { all: true });
  expect(solutions.map(({ values }) => values.column.join("")).sort()).toEqual([
    "246135",
    "362514",
    "415263",
    "531642",
  ]);
});
