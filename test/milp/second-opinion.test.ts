import { expect, test } from "vitest";
import { boundInCbcLog } from "../../src/node/back-ends/cbc.js";
import { qlac } from "../support/command.js";
import { solve } from "./support.js";

/** Bounds alone show that neither disjunct can hold. */
const DECIDED = "var x, y in [0, 9]; x + y <= 3; x >= 5 or y >= 4; minimize x";

test("compare gives the MILP solver the model, when presolve has decided it", () => {
  const { agree, runs } = JSON.parse(qlac(["compare", "-", "--json"], { input: DECIDED }).stdout);
  expect([agree, runs[1].status, runs[1].diagnostics]).toEqual([true, "infeasible", []]);
  expect(runs[1].stats.size).toMatchObject({ rows: 3, integers: 1 });
});

test("compare does not count an answer that only presolve could give", () => {
  const { stdout } = qlac(["compare", "-"], {
    input: "var x; x >= 7; x <= 2 or x >= 6; minimize x",
  });
  expect(stdout).toContain("is no second opinion");
  expect(stdout).not.toContain("The answers agree");
});

test("an export says when presolve replaced the model, and --no-presolve keeps it", () => {
  expect(qlac(["compile", "-"], { input: DECIDED }).stderr).toContain("decided-by-presolve");
  const { stdout, stderr } = qlac(["compile", "-", "--no-presolve"], { input: DECIDED });
  expect([stdout, stderr]).toEqual([expect.stringContaining("x + y <= 3"), ""]);
});

test("P-split lies between big-M and the hull, and is the hull with a part for each variable", async () => {
  const text = `var x[4] in [0, 4]
    sum(x) <= 2 or x_1 + 2*x_2 - x_3 - x_4 >= 11
    maximize x_1 + x_2 + 2*x_3 + 2*x_4`;
  const rootBound = async (options) =>
    (await solve(text, { presolve: false, ...options })).stats.rootBound!;
  const [one, two, four] = await Promise.all(
    [1, 2, 4].map((parts) => rootBound({ formulation: "psplit", parts })),
  );
  // The hull of one disjunction reaches its optimum, at (4, 4, 1, 0).
  expect(four).toBeCloseTo(10, 9);
  expect(one).toBeLessThanOrEqual((await rootBound({ formulation: "bigm" })) + 1e-9);
  expect(two).toBeGreaterThanOrEqual(four - 1e-9);
  expect(two).toBeLessThanOrEqual(one + 1e-9);
});

test.each([
  ["Lower bound:                    1234.568", 1234.5675],
  ["Lower bound:                    1.23457e+07", 12345650],
])("CBC's %j is lowered by what its printing may have added", (line, least) => {
  expect(boundInCbcLog(line)).toBeLessThanOrEqual(least);
  expect(boundInCbcLog(line)).toBeGreaterThan(least * (1 - 1e-5));
});
