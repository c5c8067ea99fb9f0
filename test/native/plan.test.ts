import { expect, test } from "vitest";
import { satisfiesRows } from "../../src/dnf/feasibility.js";
import { generate } from "../../src/generate/generate.js";
import { valueAt } from "../../src/model/affine.js";
import { listSchedule } from "../../src/native/heuristics/list-schedule.js";
import { withNativeDefaults } from "../../src/native/options.js";
import { printNativePlan } from "../../src/native/print-plan.js";
import { divesOn } from "../learning/programs.js";
import { programOf } from "../support/model.js";
import { search } from "./support.js";

const SHOP = generate({ family: "job-shop", n: 6, m: 5, seed: 1 }).text;
const SYSTEM = generate({ family: "cost", n: 8, m: 6, seed: 1 }).text;

test.each([
  ["a job shop", SHOP, {}, "dives: 100% of the work"],
  ["a job shop with a sum", `${SHOP}\nsum(start) <= 9999`, {}, "dives: 95% of the work"],
  ["a job shop under a flag", SHOP, { branch: "index" }, "propagation and learning: off"],
  ["a system", SYSTEM, {}, "kernel for faces: 6 of 6 index sets"],
  [
    "a system with an `or`",
    `${SYSTEM}\nx_1 >= 1 or x_2 >= 1`,
    {},
    "kernel for faces: 6 of 7 index sets",
  ],
  [
    "logic that presolve turns into rows",
    `var on[30] binary; var x[30] in [0, 9]
    forall j in 1..30 { on_j => x_j >= 2 + j/10; not on_j => x_j = 0 }
    sum(x) = 50; minimize sum(j*on_j + x_j/j for j in 1..30)`,
    {},
    "0 index sets\npropagation and learning: on\ndives: 0% of the work\ntree: 100% of the work, with",
  ],
])("the plan of %s is shown", (_, text, options, line) => {
  expect(printNativePlan(programOf(text), withNativeDefaults(options), true)).toContain(line);
});

test.each([
  ["a price", "var cost\ncost = 2.5*makespan\nminimize cost", (span) => 2.5 * span],
  [
    "whole hours",
    "var hours integer\n60*hours >= makespan\nminimize makespan + hours",
    (span) => span + Math.ceil(span / 60),
  ],
  ["a curve", "minimize makespan + (makespan/10)^2", (span) => span + (span / 10) ** 2],
])("%s on the makespan costs a job shop few conflicts", async (_, objective, valueOf) => {
  const plain = await search(SHOP);
  const { status, bound, stats } = await search(SHOP.replace("minimize makespan", objective));
  expect(status).toBe("optimal");
  expect(bound / valueOf(plain.bound)).toBeCloseTo(1, 5);
  expect(stats.conflicts).toBeLessThan(3 * plain.stats.conflicts + 200);
});

test("a large job shop has a point before any search, no later than its jobs one by one", () => {
  const { text, data } = generate({ family: "job-shop", n: 30, m: 10, seed: 1 });
  const program = programOf(`${text}\nvar cost\ncost = 2.5*makespan`);
  const point = listSchedule(program, 1e-6);
  const total = data.duration.flat().reduce((sum, each) => sum + each);
  expect(satisfiesRows(program, point, 1e-9)).toBe(true);
  expect(valueAt(program.objective, point)).toBeLessThan(total / 4);
  expect(divesOn(program).incumbent.point).toEqual(point);
});

test.each([0, 1])(
  "no dive follows the LP's point along a wide range, at a share of %d",
  async (diveShare) => {
    // The LP's point slides along x − y = 1/2, one unit at a split. The one way out is z = 1.
    const text = `var x, y integer in [0, 1e9]
    var z integer in [0, 1]
    var slack in [-0.2, 0.2]
    2*x - 2*y + slack = 1 - z
    x + y <= 3000
    minimize x + y + 9000*z`;
    const depths = new Map([[undefined, -1]]);
    const onNode = ({ id, parent }) => depths.set(id, depths.get(parent) + 1);
    const { bound } = await search(text, diveShare ? { diveShare } : { onNode });
    expect(bound).toBe(9000);
    expect(Math.max(...depths.values())).toBeLessThan(200);
  },
);

test("a disjunct that no multiple of three satisfies is not searched along its line", async () => {
  const { bound, stats } = await search(`var n, m integer
    var z binary
    3*n - 3*m + z = 2 or (n >= 1e9 and m <= -5)
    minimize abs(n) + abs(m)`);
  expect(bound).toBeCloseTo(1e9 + 5, -4);
  expect(stats.nodes).toBeLessThan(200);
});
