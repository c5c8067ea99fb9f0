import { describe, expect, test } from "vitest";
import { Random } from "../../src/generate/random.js";
import type { Plan } from "../../src/solve/result.js";
import { codesOf, solve } from "../parts/support.js";
import { runs } from "../support/effort.js";

const dot = (one: number[], other: number[]) => one.reduce((sum, a, j) => sum + a * other[j], 0);
const GRID = Array.from({ length: 64 }, (_, k) => [k & 3, (k >> 2) & 3, k >> 4]);

/** Three integers from 0 to 3 under one disjunction, with every solution listed by trying them all. */
function randomModel(seed: number) {
  const random = new Random(seed);
  const [a, b, cost, second] = random.matrix(4, 3, -3, 3);
  const text = `var n[3] in 0..3\n[${a}]·n <= -1 or [${b}]·n = 2\n`;
  return { text, cost, second, points: GRID.filter((n) => dot(a, n) <= -1 || dot(b, n) === 2) };
}

describe.each([
  ["native", runs(10, 50)],
  ["milp", runs(2, 10)],
] as const)("on the %s target", (target, seeds) => {
  test("the best plans are the first of all the points in order", async () => {
    for (let seed = 1; seed <= seeds; seed++) {
      const { text, cost, points } = randomModel(seed);
      const result = await solve(`${text}maximize [${cost}]·n`, { target, best: 7 });
      const plans = result.solutions as unknown as Plan[];
      const best = points.map((n) => dot(cost, n)).sort((one, other) => other - one);
      expect(plans.map(({ objective }) => objective! + 0)).toEqual(best.slice(0, 7));
      expect(new Set(plans.map(({ values }) => String(values.n))).size).toBe(plans.length);
      expect(result.objective).toBe(best[0]);
    }
  });

  test("an integer without an upper bound can differ too", async () => {
    const text = "var n integer\nn >= 0\nminimize abs(n - 2.25)";
    const { solutions } = await solve(text, { target, best: 4 });
    expect(solutions!.map(({ values }) => values.n)).toEqual([2, 3, 1, 4]);
  });

  test("objectives in order give the lexicographic optimum", async () => {
    for (let seed = 1; seed <= seeds; seed++) {
      const { text, cost, second, points } = randomModel(seed);
      const goal = `minimize [${cost}]·n then maximize [${second}]·n`;
      const [best] = points
        .map((n) => [dot(cost, n), dot(second, n)])
        .sort((one, other) => one[0] - other[0] || other[1] - one[1]);
      expect((await solve(text + goal, { target })).objectives).toEqual(best);
    }
  });
});

test("plans differ in a declared integer, and not in a real or a choice", async () => {
  const result = await solve("var x in [0, 9]\nx <= 1 or x >= 8\nmaximize x", { best: 3 });
  expect(result).toMatchObject({ status: "optimal", solutions: [{ objective: 9 }] });
  expect(codesOf(result)).toEqual(["fewer-plans"]);
});

test("each plan is the best by every objective in turn", async () => {
  const text = "var a, b, c binary\na + b + c = 1\nminimize c then maximize b";
  const { solutions } = await solve(text, { best: 3 });
  expect(solutions).toMatchObject(
    [
      [0, 1],
      [0, 0],
      [1, 0],
    ].map((objectives) => ({ objectives })),
  );
});

test("a later objective without an optimum makes the model unbounded, and says which", async () => {
  const result = await solve("var x in [0, 1]\nvar y\nminimize x then maximize y");
  expect([result.status, ...codesOf(result)]).toEqual(["unbounded", "objective-unsettled"]);
});

test("--all lists the points that are optimal for every objective", async () => {
  const text = "var n[3] binary\nminimize n_1 then maximize n_2";
  const { solutions } = await solve(text, { all: true });
  expect(solutions!.map(({ values }) => String(values.n)).sort()).toEqual(["0,1,0", "0,1,1"]);
});
