import { describe, expect, test } from "vitest";
import { liftPoint } from "../../src/dnf/lift.js";
import { lower } from "../../src/dnf/lower.js";
import { evaluatePoint } from "../../src/model/evaluate.js";
import { rowHolds } from "../../src/numerics/row-test.js";
import { startFrom } from "../../src/solve/point/start.js";
import { solveModel } from "../../src/solve/solve.js";
import { nodeHost } from "../../src/node/host.js";
import { codesOf, solve } from "../parts/support.js";
import { modelOf } from "../support/model.js";

const JOBS = `param length = [3, 4, 5]
  var start[3] in [0, 30]
  var rush binary
  forall i in 1..3, j in 1..3 where i < j:
    start_i + length_i <= start_j or start_j + length_j <= start_i
  minimize sum(start) + rush`;

async function started(text: string, given: object) {
  const control = { deadline: Infinity, tolerance: 1e-6, gap: 1e-6, threads: 1 };
  const { point, diagnostics } = await startFrom(
    modelOf(text),
    given,
    (model) => solveModel(model, {}, nodeHost),
    control,
  );
  return { point: point && [...point], codes: diagnostics.map(({ code }) => code) };
}

describe.each(["native", "milp"] as const)("on the %s target", (target) => {
  test("a start does not change the optimum", async () => {
    const start = { values: { start: [9, 5, 0], rush: 1 } };
    expect(await solve(JOBS, { target, start })).toMatchObject({
      status: "optimal",
      objective: 10,
    });
  });

  test("a solve that is stopped at once still has the start", async () => {
    const start = { start: [9, 5, 0], rush: 1 };
    const { objective } = await solve(JOBS, { target, start, timeLimit: 0 });
    expect(objective).toBeLessThanOrEqual(15);
  });
});

test("a partial start keeps what it gives", async () => {
  expect(await started(JOBS, { start: [null, 0], rush: true })).toEqual({
    point: [4, 0, 7, 1],
    codes: ["start-repaired"],
  });
});

test("an infeasible start keeps its integers and its order of the jobs", async () => {
  expect(await started(JOBS, { start: [8, 4.5, 0], rush: 1 })).toEqual({
    point: [9, 5, 0, 1],
    codes: ["start-repaired"],
  });
});

test.each([
  [{ n: 1 }, ["start-dropped"]],
  [{ status: "infeasible" }, ["start-dropped"]],
  [{ m: 3, n: "2" }, ["start-ignored", "start-dropped"]],
  [{ n: 2, m: [1] }, ["start-ignored"]],
])("the start %j gets the notes %j, and the solve goes on", async (start, codes) => {
  const result = await solve("var n in 0..9\nn != 1\nmaximize n", { start });
  expect([result.objective, codesOf(result)]).toEqual([9, codes]);
});

test("every solution of a model lifts to one of its program", () => {
  const model = modelOf(`var x[3] in [0, 3]
    max(x_1, x_2) + min(x_2, x_3) >= 2
    count(x_i >= 2 for i in 1..3) <= 2
    (forall i in 1..3: x_i <= 0 or x_i = 1 or x_i >= 3) or (forall i in 1..3: x_i = 2 or x_i = 0 or x_i = 3)
    minimize abs(x_1 - x_3) - max(x)`);
  const lowered = lower(model);
  const { columns, rows, disjunctions } = lowered.program;
  const points = Array.from({ length: 64 }, (_, k) => [k & 3, (k >> 2) & 3, k >> 4]);
  const solutions = points.filter((point) => evaluatePoint(model, point).feasible);
  expect([solutions.length > 10, lowered.selections.length > 0]).toEqual([true, true]);
  for (const point of solutions) {
    const lifted = liftPoint(model, lowered, point, 1e-6);
    const hold = (some: typeof rows) => some.every((row) => rowHolds(row, columns, lifted, 1e-6));
    expect(hold(rows) && disjunctions.every(({ disjuncts }) => disjuncts.some(hold))).toBe(true);
  }
});
