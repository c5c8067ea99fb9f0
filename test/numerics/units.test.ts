import { expect, test } from "vitest";
import { nodeHost } from "../../src/node/host.js";
import { solveModel } from "../../src/solve/solve.js";
import { evaluated, modelOf } from "../support/model.js";

const solve = (text: string, options = {}) => solveModel(modelOf(text), options, nodeHost);

/** The lowest chain of n links and length 2 across a span of 1: its tension is found by bisection. */
function sumOfHeights(n: number): number {
  const loads = Array.from({ length: n }, (_, i) => i - (n - 1) / 2);
  let [low, high] = [1e-9, 1e9];
  for (let step = 0; step < 200; step++) {
    const tension = Math.sqrt(low * high);
    const span = loads.reduce(
      (sum, load) => sum + (2 * tension) / n / Math.hypot(tension, load),
      0,
    );
    [low, high] = span < 1 ? [tension, high] : [low, tension];
  }
  let height = 1;
  return loads.reduce((sum, load) => sum + (height += (2 * load) / n / Math.hypot(low, load)), 1);
}

test("a chain whose rows are far smaller than the tolerance hangs as it should", async () => {
  const { status, objective } = await solve(`
    param n = 300
    var x[0..n], y[0..n]
    x_0 = 0; x[n] = 1; y_0 = 1; y[n] = 1
    forall i in 1..n: (x_i - x[i - 1])^2 + (y_i - y[i - 1])^2 <= (2/n)^2
    minimize sum(y)`);
  expect(status).toBe("optimal");
  expect(objective! / sumOfHeights(300)).toBeCloseTo(1, 5);
});

test.each(["1", "1e-8", "1e8"])("a curved row times %s is held to a distance", (factor) => {
  const text = `var x, y; ${factor}*(x^2 + y^2) <= ${factor}*1e6`;
  expect(evaluated(text, 1000 + 1e-7, 0).feasible).toBe(true);
  expect(evaluated(text, 1000 + 1e-5, 0).feasible).toBe(false);
});

test("a small circle is held to a distance too", () => {
  expect(evaluated("var x, y; x^2 + y^2 <= 4e-6", 2.0001e-3, 0).feasible).toBe(true);
  expect(evaluated("var x, y; x^2 + y^2 <= 4e-6", 2.01e-3, 0).feasible).toBe(false);
});

test.each([{}, { target: "milp" }])("tasks that just fit in Unix time do (%o)", async (options) => {
  const { status, values } = await solve(
    `var s, t in [1700000000.2, 1700000200.5]
     s + 200.3 <= t or t + 300 <= s`,
    options,
  );
  expect(status).toBe("feasible");
  expect(values).toEqual({ s: 1700000000.2, t: 1700000200.5 });
});

test.each([{}, { target: "milp" }])("tiny variables keep their choices (%o)", async (options) => {
  const { objective } = await solve(
    `var x, y in [0, 1e-8]
     x - y >= 3e-9 or y - x >= 4e-9
     minimize 1e9*(x + y)`,
    options,
  );
  expect(objective).toBeCloseTo(3, 6);
});

test("a constant piece of a tiny row is not taken for zero", async () => {
  const { status, objective } = await solve("var x; 1e-9*min(x, 1) = 0; maximize x");
  expect([status, objective]).toEqual(["optimal", 0]);
});

test("an objective whose terms cancel is optimal to their rounding", async () => {
  const { status, objective } = await solve(`
    var x, y in [-2e9, inf]
    max(x - 3*y - 4e9, 3*x - y + 4e9) = 0
    minimize 9*x + 7*y + 32e9 + 6`);
  expect([status, objective]).toEqual(["optimal", 6]);
});

test("whole times keep their steps in a row whose large constants have cancelled", async () => {
  const { objective } = await solve(`
    var s, t in 2000000000..2000000020
    0.1*(s - 2000000000 + 4) <= 0.1*(t - 2000000000) or 0.1*(t - 2000000000 + 7) <= 0.1*(s - 2000000000)
    minimize max(s, t) - 2000000000`);
  expect(objective).toBe(4);
});

test.each([1e-7, 1, 1e7])("the nearer of two discs is found in units of %d", async (unit) => {
  const { objective } = await solve(`
    param u = ${unit}
    var x, y in [-20*u, 40*u]
    (x - 10*u)^2 + (y - 14*u)^2 <= 4*u^2 or (x - 14*u)^2 + (y - 3*u)^2 <= 4*u^2
    minimize (abs(x - 7*u) + 2*abs(y - 3*u))/u`);
  expect(objective).toBeCloseTo(5, 4);
});

test("a row of integers that misses by a billionth is false", async () => {
  const text = "var x, y in 0..5; x + y <= 0 or x + y <= -1; 4*y >= 1e-9 or x >= 3";
  expect((await solve(text, { relax: "hull" })).status).toBe("infeasible");
});

test("a tiny range that presolve derived still decides a tiny row", async () => {
  const { objective } = await solve(`
    var x in [0, 12]
    var y in [0, 1.2e-5]
    var cost in [0, 9]
    1e6*y <= 1
    1e-8*(x + 2) <= 0.01*y or cost >= 4
    minimize cost`);
  expect(objective).toBe(4);
});

test("a side gives way by its own rounding too", async () => {
  const text = "var x in 999996..1000005; 1e-6*(x - 1000006) = 1e-6*(3*x - 3000002)";
  expect((await solve(text)).values).toEqual({ x: 999998 });
});
