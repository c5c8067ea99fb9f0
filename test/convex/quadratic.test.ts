import fc from "fast-check";
import { expect, it } from "vitest";
import { solveQuadratic } from "../../src/convex/quadratic.js";
import { addMultiple, inner } from "../../src/convex/vector.js";
import { between, listOf, SEEDED } from "./arbitraries.js";

const SIZE = 5;
const vector = listOf(fc.integer({ min: -3, max: 3 }), SIZE);
const room = fc.constantFrom(0, 0, 1, Infinity);

it("meets the Kuhn–Tucker conditions of a quadratic program, degenerate or not", () => {
  const sides = fc.array(fc.tuple(vector, room, room), { maxLength: 14, size: "max" });
  const roots = listOf(listOf(between(-1, 1), SIZE), SIZE);
  const property = fc.property(
    vector,
    vector,
    vector,
    roots,
    sides,
    (cost, centre, inside, root, given) => {
      const hessian = root.map((a, i) => root.map((b, j) => inner(a, b) + (i === j ? 0.01 : 0)));
      const rows = given.map(([coefficients, below, above]) => {
        const at = inner(coefficients, inside);
        return {
          indices: [...coefficients.keys()],
          coefficients,
          lower: at - below,
          upper: at + above,
        };
      });
      const { point, multipliers } = solveQuadratic({ cost, centre, hessian, rows })!;
      const step = point.map((at, j) => at - centre[j]);
      const gradient = hessian.map((row, j) => cost[j] + inner(row, step));
      rows.forEach(({ coefficients, lower, upper }, k) => {
        const value = inner(coefficients, point);
        expect(value > lower - 1e-7 && value < upper + 1e-7).toBe(true);
        if (Math.abs(multipliers[k]) > 1e-9)
          expect(value).toBeCloseTo(multipliers[k] > 0 ? lower : upper, 6);
        addMultiple(gradient, coefficients, -multipliers[k]);
      });
      for (const entry of gradient) expect(entry).toBeCloseTo(0, 6);
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 400 });
});

it("gives no point for rows that conflict", () => {
  const row = { indices: [0], coefficients: [1] };
  const rows = [
    { ...row, lower: 1, upper: Infinity },
    { ...row, lower: -Infinity, upper: 0 },
  ];
  expect(solveQuadratic({ cost: [0], centre: [0], hessian: [[1]], rows })).toBeUndefined();
});
