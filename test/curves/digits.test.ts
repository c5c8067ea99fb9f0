import { expect, it } from "vitest";
import { solveText } from "./solve.js";

// The set is a quarter of the unit disc, so the optimum is the objective's direction.
it.each([
  [1, 2],
  [3, 4],
  [5, 1],
])("places a smooth optimum under a continuum to seven digits, along [%i, %i]", async (a, b) => {
  const { values } = await solveText(
    `var x, y in [0, 3]
     max(cos(t) * x + sin(t) * y) = 1 over t in [0, pi / 2]
     maximize ${a}*x + ${b}*y`,
  );
  expect(values!.x).toBeCloseTo(a / Math.hypot(a, b), 7);
  expect(values!.y).toBeCloseTo(b / Math.hypot(a, b), 7);
});
