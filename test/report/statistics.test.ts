import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findDisagreements } from "../../src/report/disagreements.js";
import { profileSteps } from "../../src/report/figures/profile.js";
import { fieldOf, scoreInstances } from "../../src/report/scores.js";
import { contradiction } from "../../src/solve/agreement.js";
import { linesOf, reportOn, TIME_LIMIT } from "./support.js";

const RACE = [
  { instance: "p", method: "a", seconds: 1, nodes: 10 },
  { instance: "p", method: "b", seconds: 3, nodes: 0 },
  { instance: "q", method: "a", seconds: 7, nodes: 70 },
  { instance: "q", method: "b", seconds: 3.5, nodes: 30 },
  { instance: "r", method: "a", seconds: 3, nodes: 5 },
  { instance: "r", method: "b", status: "crashed", seconds: 0.1 },
];

test("the summary has shifted geometric means, in which an unsolved run costs its limit", () => {
  const [a, b] = linesOf(reportOn(RACE).summary);
  expect(a).toMatchObject({
    method: "a",
    instances: 3,
    solved: 3,
    faults: 0,
    fastest: 2,
    ratio: 1,
  });
  expect(b).toMatchObject({ method: "b", solved: 2, faults: 1, fastest: 1 });
  expect(a.mean_seconds).toBeCloseTo(Math.cbrt(2 * 8 * 4) - 1, 12);
  expect(b.mean_seconds).toBeCloseTo(Math.cbrt(4 * 4.5 * (TIME_LIMIT + 1)) - 1, 12);
  expect([a.mean_nodes, b.mean_nodes]).toEqual([expect.closeTo(30), expect.closeTo(10)]);
  expect(linesOf(reportOn(RACE, 0).summary)[0].mean_seconds).toBeCloseTo(Math.cbrt(21), 12);
});

test("a performance profile is the distribution of the ratios to the fastest", () => {
  const { results } = reportOn(RACE);
  const field = fieldOf(scoreInstances(results), results.methods);
  expect(profileSteps(field, "a")).toEqual([
    [1, 2 / 3],
    [2, 1],
  ]);
  expect(profileSteps(field, "b")).toEqual([
    [1, 1 / 3],
    [3, 2 / 3],
  ]);
});

test("an instance that only some methods ran does not count for any", () => {
  const report = reportOn([...RACE, { instance: "s", method: "a", seconds: 1e-3 }]);
  expect(report.summary).toEqual(reportOn(RACE).summary);
  expect(report.incompleteCount).toBe(1);
});

test("repeats give their median, and solve only by a majority", () => {
  const repeats = (method, ...runs) => runs.map((run, at) => ({ method, repeat: at + 1, ...run }));
  const { times } = reportOn([
    ...repeats("a", { seconds: 9 }, { status: "limit" }, { seconds: 1 }),
    ...repeats("b", { seconds: 1 }, { status: "limit" }),
  ]);
  expect(linesOf(times)[0]).toMatchObject({ a: 9, b: "limit" });
});

test("a root gap is measured against the optimum that any method proved", () => {
  const { results } = reportOn([
    { method: "a", status: "optimal", objective: -20, rootBound: -25 },
    { method: "b", status: "limit", objective: -10, rootBound: -30 },
  ]);
  const [{ scores }] = scoreInstances(results);
  expect([scores.get("a").rootGap, scores.get("b").rootGap]).toEqual([0.25, 0.5]);
});

test("an instance without a dimension takes the number of its variables", () => {
  const { times } = reportOn([
    {
      values: {
        x: [
          [1, 2],
          [3, 4],
        ],
        y: 5,
      },
    },
    { instance: "q", dimension: 9 },
  ]);
  expect(linesOf(times).map(({ dimension }) => dimension)).toEqual([5, 9]);
});

test("only the latest version of a model is reported", () => {
  const report = reportOn([{ status: "infeasible", hash: "old" }, { hash: "new" }]);
  expect(linesOf(report.runs).map(({ status }) => status)).toEqual(["feasible"]);
  expect(report.results.supersededCount).toBe(1);
});

describe("disagreements", () => {
  const optimal = (objective, more) => ({
    status: "optimal",
    objective,
    bound: objective,
    ...more,
  });

  test.each([
    [true, { status: "feasible" }, { status: "infeasible" }],
    [true, optimal(1), optimal(1.001)],
    [true, optimal(5, { rootBound: 0 }), { status: "limit", objective: 4 }],
    [true, optimal(5, { rootBound: 9 }), { status: "limit", bound: 4 }],
    [false, optimal(5, { rootBound: 0 }), { status: "limit", objective: 6, bound: 4 }],
    [false, optimal(1e6), optimal(1e6 + 0.5)],
    [false, optimal(1), optimal(1.001, { flags: ["--gap", "0.01"] })],
    [false, optimal(1), optimal(2, { flags: ["--param", "n=2"] })],
    [false, optimal(1), optimal(1.1, { approximation: { segments: 4 } })],
    [false, { status: "infeasible" }, { status: "crashed" }],
  ])("%s for %j and %j", (expected, first, second) => {
    const { disagreements } = reportOn([first, { method: "other", ...second }]);
    expect(disagreements).toHaveLength(Number(expected));
  });

  test("are found exactly when some pair of runs has one", () => {
    const value = fc.integer({ min: 1, max: 4 });
    const claim = fc.oneof(
      { weight: 1, arbitrary: fc.constantFrom({ status: "infeasible" }, { status: "unbounded" }) },
      { weight: 3, arbitrary: value.map((objective) => optimal(objective)) },
      { weight: 8, arbitrary: value.map((objective) => ({ status: "limit", objective })) },
      { weight: 8, arbitrary: value.map((bound) => ({ status: "limit", bound })) },
    );
    // The first run shows that the model minimises.
    const first = { status: "limit", objective: 9, bound: 0 };
    fc.assert(
      fc.property(fc.array(claim, { maxLength: 7 }), (others) => {
        const runs = [first, ...others].map((run) => ({ ...run, method: { flags: [] } }));
        const expected = runs.some((a) => runs.some((b) => contradiction(a, b, "minimize")));
        expect(findDisagreements([{ name: "p", runs }])).toHaveLength(Number(expected));
      }),
      { seed: 7, numRuns: 500 },
    );
  });
});
