import { expect, test } from "vitest";
import type { Outcome } from "../../src/dnf/outcome.js";
import { checkOutcome } from "../../src/solve/check.js";
import { modelOf } from "../support/model.js";

const MODEL = "var x in [0, 10]\nvar n in 0..5\nx <= 2 or x >= 8\nmaximize x + n";

/** Bounds are those of the minimised program, so the optimum of 15 is −15. */
function checked(status: Outcome["status"], point: number[] | undefined, bound: number) {
  const outcome = { status, point, bound, stats: { nodes: 1 }, diagnostics: [] };
  return checkOutcome(modelOf(MODEL), outcome, { tolerance: 1e-6, gap: 1e-6 });
}

test("a right answer is reported in the model's sense, with whole integers", () => {
  expect(checked("optimal", [10 + 1e-9, 5 - 1e-9], -15)).toMatchObject({
    status: "optimal",
    objective: 15,
    bound: 15,
    values: { x: 10, n: 5 },
    residual: 0,
  });
});

test.each([
  ["between the disjuncts", [5, 5], -10],
  ["outside the bounds", [11, 5], -16],
  ["that is not a number", [NaN, 5], -15],
  ["that is missing", undefined, -15],
])("a point %s is never called optimal", (_, point, bound) => {
  const answer = checked("optimal", point, bound);
  expect(answer.status).toBe("failed");
  expect(answer.bound).toBeUndefined();
});

test("a point must reach the bound to be optimal, and may never pass it", () => {
  expect(checked("optimal", [2, 5], -15)).toMatchObject({ status: "failed", objective: 7 });
  expect(checked("limit", [10, 5], -12).diagnostics).toMatchObject([{ code: "bound-rejected" }]);
  expect(checked("limit", [2, 5], -15)).toMatchObject({ status: "limit", objective: 7, bound: 15 });
});
