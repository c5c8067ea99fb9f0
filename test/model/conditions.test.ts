import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load, solve } from "../../src/index.js";
import { evaluatePoint } from "../../src/model/evaluate.js";
import { runs } from "../support/effort.js";
import { evaluated, modelOf } from "../support/model.js";

const GRID = [-2, -1, 0, 1, 2, 3].flatMap((x) => [-2, -1, 0, 1, 2, 3].map((y) => [x, y]));

describe("a condition and its negation split the integer grid as mathematics says", () => {
  test.each([
    ["x - x >= 0.1 + 0.2 - 0.3", () => true],
    ["x < y <= 2", (x, y) => x < y && y <= 2],
    ["[x, y] != [1, 2]", (x, y) => x !== 1 || y !== 2],
    ["[x, y] < 2", (x, y) => x < 2 && y < 2],
    ["x = 1 xor y > 0", (x, y) => (x === 1) !== y > 0],
    ["x > 0 => y > 0 => x = y", (x, y) => x <= 0 || y <= 0 || x === y],
    ["x >= 1 <=> y != 0 and x <= 2", (x, y) => x >= 1 === (y !== 0 && x <= 2)],
    ["exists i in 1..2: x = i * y", (x, y) => x === y || x === 2 * y],
    ["forall i in 1..2: i = 1 or [x][i - 1] <= y", (x, y) => x <= y],
    [
      "count(x > 0, y > 0, x = y) = 2 or count(x < 0) > 0",
      (x, y) => x < 0 || (x > 0 && y > 0 && x !== y),
    ],
    ["[x, y] in {0, 2}", (x, y) => x % 2 === 0 && y % 2 === 0 && x >= 0 && y >= 0],
    ["[x, y] in {[0, 1], [2, 2]}", (x, y) => (x === 0 && y === 1) || (x === 2 && y === 2)],
    ["x / 2 in 0..1", (x) => x === 0 || x === 2],
    ["x in [-1, y]", (x, y) => -1 <= x && x <= y],
    ["[x, y] in [0, 1]^2", (x, y) => x >= 0 && x <= 1 && y >= 0 && y <= 1],
    ["[x, y] in simplex(2)", (x, y) => x >= 0 && y >= 0 && x + y === 1],
    ["[x, y] in hull([[0, 0], [3, 0], [0, 3], [1, 1]])", (x, y) => x >= 0 && y >= 0 && x + y <= 3],
    ["[x, y] in hull([[-1, 3], [1, -1]])", (x, y) => 2 * x + y === 1 && Math.abs(x) <= 1],
    ["[x, y] in hull([[1, 2]])", (x, y) => x === 1 && y === 2],
    ["[x, y] in polytope([[1, 1]], [1])", (x, y) => x + y <= 1],
    ["[x, y] in ball([1, 0], 2)", (x, y) => (x - 1) ** 2 + y ** 2 <= 4],
    ["[x, y] in ellipsoid([0, 0], [[2, 1], [0, 1]])", (x, y) => (x - y) ** 2 / 4 + y ** 2 <= 1],
    ["[x, y] in ellipsoid([0, 1], [[2], [2]])", (x, y) => y === x + 1 && Math.abs(x) <= 2],
    [
      "forall t in [0, 1]: 0 <= t^2 * x + y <= 2",
      (x, y) => Math.min(y, x + y) >= 0 && Math.max(y, x + y) <= 2,
    ],
    ["forall t in [0, 1]: x = 0 or t^2 < y", (x, y) => x === 0 || y > 1],
    ["exists t in [1, 2]: t^2 * x = y", (x, y) => (x - y) * (4 * x - y) <= 0],
    ["forall t in [1, 0]: x = t", () => true],
  ])("%s", (condition, truth) => {
    const [holds, fails] = [condition, `not (${condition})`].map((text) =>
      modelOf(`var x, y integer\n${text}`),
    );
    for (const point of GRID) {
      const verdicts = [holds, fails].map((model) => evaluatePoint(model, point).feasible);
      expect([point, verdicts]).toEqual([point, [truth(...point), !truth(...point)]]);
    }
  });
});

test.each([
  ["2 * n + max(n, 1) < count(x >= 0)", true],
  ["49 * n / 49 < k", true],
  ["n / 2 < 1", false],
  ["n < 0.5", false],
  ["x < 1", false],
])("%s is exact: %s", (comparison, integral) => {
  const { constraints } = modelOf(`var x\nvar n integer\nvar k in {2, 5}\n${comparison}`);
  expect(constraints.at(-1).condition.part.integral).toBe(integral);
});

test.each([
  ["var x integer in [-0.5, 2.7]", [[0, 2, true]], 0],
  ["var x binary in [1, 5]", [[1, 1, true]], 0],
  ["var x in {3, 1, 2}", [[1, 3, true]], 0],
  ["var x in {1.5, 4}", [[1.5, 4, false]], 1],
  [
    "var x[2] in box([0, -inf], 4)",
    [
      [0, 4, false],
      [-Infinity, 4, false],
    ],
    0,
  ],
  [
    "var x[2] in ball([1, 5], 2)",
    [
      [-1, 3, false],
      [3, 7, false],
    ],
    1,
  ],
  ["var x\nx in 0..1e9", [[-Infinity, Infinity, true]], 1],
])("%s gives its bounds and type", (text, domains, constraintCount) => {
  const { variables, constraints } = modelOf(text);
  expect(variables.map(({ lower, upper, integer }) => [lower, upper, integer])).toEqual(domains);
  expect(constraints).toHaveLength(constraintCount);
});

describe("solving", () => {
  const corners = "[[mod(floor(k / 2^j), 2) for j in 0..6] for k in 0..126]";
  test.each([
    ["var x in [3, 1]", "infeasible", undefined],
    ["var x integer in [0.2, 0.8]", "infeasible", undefined],
    ["var x in {}", "infeasible", undefined],
    ["var x in [0, 900]\nx / 7 in 0..1000\nx >= 100\nminimize x", "optimal", 105],
    ["var x in [0, 900]\nnot (x / 8 in 0..1000)\nminimize x", "optimal", 8e-4],
    [`var x[7] in hull(${corners})\nmaximize sum(x)`, "optimal", 6],
  ])("%s is %s", async (text, status, objective) => {
    const result = await solve(await load(text));
    expect(result.status).toBe(status);
    if (objective !== undefined) expect(result.objective).toBeCloseTo(objective, 6);
  });
});

test("the facets of a hull hold its weighted means and nothing beyond a vertex", () => {
  const point = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 3, maxLength: 3 });
  const property = fc.property(
    fc.array(point, { minLength: 1, maxLength: 9 }),
    point,
    (points, push) => {
      const model = modelOf(`var x[3]\nx in hull(${JSON.stringify(points)})`);
      const height = (each) => each.reduce((sum, entry, k) => sum + entry * push[k], 0);
      const mean = push.map(
        (_, k) => points.reduce((sum, each) => sum + each[k], 0) / points.length,
      );
      const top = points.reduce((best, each) => (height(each) > height(best) ? each : best));
      const beyond = top.map((entry, k) => entry + push[k] / 100);
      for (const inside of [mean, ...points])
        expect(evaluatePoint(model, inside).feasible).toBe(true);
      expect(evaluatePoint(model, beyond).feasible).toBe(height(push) === 0);
    },
  );
  fc.assert(property, { seed: 1, numRuns: runs(60, 200) });
});

describe("the residual", () => {
  test.each([
    ["var x\nx <= 0.25", [0.75], 0.5],
    ["var x, y\n1000 * x = y", [2, 1990], 10 / 1000],
    ["var x in [0, 1]", [-0.25], 0.25],
    ["var x integer", [7.25], 0.25],
    ["var x\nx <= -1 or x >= 0.5", [0], 0.5],
    ["var x\nx > 0", [0], 1e-4],
    ["var x\nsqrt(x) <= 1", [-0.5], 0.5],
    ["var x\nnot (log(x) >= 0)", [-0.5], 0.5],
    ["var x\nx <= -0.5 or log(x) >= 0", [-0.5], 0],
    ["var x\nx = x", [NaN], Infinity],
  ])("of %j at %j is %d", (text, point, residual) => {
    expect(evaluated(text, point).residual).toBeCloseTo(residual, 12);
  });

  test("names the worst constraint", () => {
    const { worst } = evaluated("var x[3]\ncap: forall i in 1..3: x_i <= 0", [0.1, 0.3, 0.2]);
    expect([worst.label, worst.indices]).toEqual(["cap", { i: 2 }]);
  });

  test.each([
    ["var x\nx > 1e7", [1e7], false],
    ["var x, y integer\nx != y", [1e8, 1e8], false],
    ["var x, y integer\nx >= y + 1", [1e8, 1e8], false],
    ["var x\ncount(x >= 1) = 1", [1 - 1e-9], true],
    ["var x\ncount(x >= 1) = 1", [1 - 4e-5], false],
    ["var x\ncount(x >= 1) = 0", [1 - 4e-5], false],
    ["var x\ncount(x >= 1) = 0", [1 - 1e-4 + 1e-9], true],
    ["var x\ncount(x >= 1, x >= 0) >= 1", [1 - 4e-5], true],
    ["var x\nsqrt(x) >= 0", [-1e-10], true],
  ])("is not fooled at a boundary: %j at %j", (text, point, feasible) => {
    expect(evaluated(text, point).feasible).toBe(feasible);
  });

  test("is found for conditions nested deeper than the call stack", () => {
    const chain = Array.from({ length: 20_000 }, (_, k) => `let c${k + 1} = c${k} xor b`);
    const model = modelOf(`var a, b binary\nlet c0 = a\n${chain.join("\n")}\nc20000`);
    expect(evaluatePoint(model, [1, 1]).feasible).toBe(true);
    expect(evaluatePoint(model, [0, 1]).feasible).toBe(false);
  });
});
