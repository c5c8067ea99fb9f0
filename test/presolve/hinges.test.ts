import { expect, test } from "vitest";
import { Random } from "../../src/generate/random.js";
import { load, solve } from "../../src/index.js";
import { runs } from "../support/effort.js";

const ITEMS = 4;
const WIDTH = 12;

/** With whole breakpoints and one whole budget, some optimum is whole, and a table finds it. */
function leastCost(curves: { xs: number[]; ys: number[] }[], budget: number): number {
  let best = [0];
  for (const { xs, ys } of curves) {
    const next = Array<number>(best.length + WIDTH).fill(Infinity);
    for (let x = 0; x <= WIDTH; x++) {
      const k = Math.max(
        1,
        xs.findIndex((each) => each >= x),
      );
      const y = ys[k - 1] + ((ys[k] - ys[k - 1]) * (x - xs[k - 1])) / (xs[k] - xs[k - 1]);
      best.forEach((cost, used) => (next[used + x] = Math.min(next[used + x], cost + y)));
    }
    best = next;
  }
  return best[budget];
}

test.each([
  ["plain units", 1, 0, "native"],
  ["thirds", 1 / 3, 0, "native"],
  ["small units", 1e-5, 0, "native"],
  ["Unix time", 60, 1.7e9, "native"],
  ["a MILP", 1, 0, "milp"],
] as const)(
  "sums of piecewise-linear functions keep their optimum, in %s",
  async (_, unit, origin, target) => {
    for (let seed = 1; seed <= (target === "milp" ? 3 : runs(8, 60)); seed++) {
      const random = new Random(seed);
      const curves = Array.from({ length: ITEMS }, () => {
        const inner = random.permutation(WIDTH - 1).slice(0, 3);
        return { xs: [0, ...inner.sort((a, b) => a - b), WIDTH], ys: random.vector(5, 0, 40) };
      });
      const budget = random.integer(1, ITEMS * WIDTH - 1);
      const terms = curves.map(
        ({ xs, ys }, j) => `piecewise((x_${j + 1} - ${origin})/${unit}, [${xs}], [${ys}])`,
      );
      const model = await load(`import "std/piecewise"
        var x[${ITEMS}] in [${origin}, ${origin + WIDTH * unit}]
        sum(x) = ${ITEMS * origin + budget * unit}
        minimize ${terms.join(" + ")}`);
      const { status, objective } = await solve(model, { target, threads: 1 });
      expect(status, `seed ${seed}`).toBe("optimal");
      expect(objective, `seed ${seed}`).toBeCloseTo(leastCost(curves, budget), 3);
    }
  },
);

test("the root's bound is the convex envelope", async () => {
  // The envelope runs from (0, 0) to (3, 1), below the two peaks between.
  const model = await load(`import "std/piecewise"
      var x, y in [0, 4]; x + y = 3; x - y <= 0.5; y - x <= 0.5
      def f(t) = piecewise(t, [0, 1, 2, 3, 4], [0, 5, 6, 1, 9])
      minimize f(x) + f(y)`);
  const { objective, stats } = await solve(model, { threads: 1 });
  expect(objective).toBeCloseTo(11, 5);
  expect(stats.rootBound).toBeGreaterThan(1 - 1e-6);
});
