import { expect, test } from "vitest";
import { contradiction } from "../../src/solve/agreement.js";

const optimal = (value: number) => ({ status: "optimal", objective: value, bound: value }) as const;
const stopped = (objective?: number, bound?: number) =>
  ({ status: "limit", objective, bound }) as const;
const infeasible = { status: "infeasible" } as const;
const unbounded = { status: "unbounded" } as const;

test.each([
  ["two optima", optimal(3), optimal(3.01)],
  ["an optimum and no solution", optimal(3), infeasible],
  ["a solved system and no solution", { status: "feasible" } as const, infeasible],
  ["an optimum and a ray", optimal(3), unbounded],
  ["a ray and no solution", unbounded, infeasible],
  ["an early point that beats an optimum", optimal(3), stopped(2, 0)],
  ["an early bound above an optimum", optimal(3), stopped(undefined, 4)],
  ["an early point and no solution", stopped(5, 0), infeasible],
])("%s contradict each other", (_, first, second) => {
  expect(contradiction(first, second, "minimize")).toBeDefined();
  expect(contradiction(second, first, "minimize")).toBeDefined();
});

test.each([
  ["optima within the gap", optimal(1e6), optimal(1e6 + 1)],
  ["an optimum inside an early gap", optimal(3), stopped(5, 0)],
  ["an early bound and no solution", stopped(undefined, 7), infeasible],
  ["a refusal and anything", { status: "error" } as const, unbounded],
])("%s agree", (_, first, second) => {
  expect(contradiction(first, second, "minimize")).toBeUndefined();
  expect(contradiction(second, first, "minimize")).toBeUndefined();
});

test("a run that stopped early shows the sense when none is given", () => {
  expect(contradiction(optimal(3), stopped(2, 5))).toBeUndefined();
  expect(contradiction(optimal(3), stopped(4, 5))).toBeDefined();
});
