import { expect, test } from "vitest";
import { DenseSimplex } from "../../src/lp/dense/dense-simplex.js";

/** Minimise Σ x over x >= 0 and x_j + x_{j+1} >= 1 for even j: each pair costs max(1, its bounds). */
function pairs(count: number, spareRows: number) {
  const row = (j, lower) => ({ indices: [j, j + 1], coefficients: [1, 1], lower, upper: Infinity });
  const rows = Array.from({ length: count + spareRows }, (_, r) =>
    row(2 * (r % count), r < count ? 1 : 0),
  );
  const filled = (value) => new Float64Array(2 * count).fill(value);
  return new DenseSimplex({ cost: filled(1), lower: filled(0), upper: filled(Infinity), rows });
}

function expectMinimum(simplex: DenseSimplex, value: number) {
  expect(simplex.solve()).toBe("optimal");
  expect(simplex.objective).toBeCloseTo(value, 9);
}

test("levels that gave up their tableaus come back, when the stack outgrows its memory", () => {
  const simplex = pairs(100, 4000);
  for (let depth = 0; depth < 12; depth++) {
    expectMinimum(simplex, 100 + 2 * depth);
    simplex.push();
    simplex.setBounds(2 * depth + (depth % 2), 3, 3);
  }
  for (let depth = 11; depth >= 0; depth--) {
    simplex.pop();
    expectMinimum(simplex, 100 + 2 * depth);
  }
});

test("every level survives when added rows outgrow the layout", () => {
  const simplex = pairs(3, 0);
  for (let depth = 0; depth < 40; depth++) {
    expectMinimum(simplex, 3 + depth);
    simplex.push();
    simplex.addRow({
      indices: [0, 1],
      coefficients: [2, 2],
      lower: 2 * (depth + 2),
      upper: Infinity,
    });
  }
  for (let depth = 39; depth >= 0; depth--) {
    simplex.pop();
    expectMinimum(simplex, 3 + depth);
    expect(simplex.rowCount).toBe(3 + depth);
  }
});
