import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluatePoint } from "../../src/model/evaluate.js";
import { runs } from "../support/effort.js";
import { modelOf } from "../support/model.js";

/** Four variables, indexed from 0 to show that no function relies on an array's first index. */
function agreesAtSmallPoints(module, statement, observe, expected) {
  const model = modelOf(`import "std/${module}"\nvar x[0..3]\n${statement}`);
  const seen = new Set();
  const points = fc.array(fc.integer({ min: -2, max: 3 }), { minLength: 4, maxLength: 4 });
  for (const point of fc.sample(points, { seed: 7, numRuns: runs(500, 1500), unbiased: true })) {
    const wanted = Number(expected(...point));
    expect(Number(observe(evaluatePoint(model, point))), `at ${point}`).toBeCloseTo(wanted, 9);
    seen.add(wanted);
  }
  expect(seen.size).toBeGreaterThan(1);
}

test.each([
  ["activations", "sum(relu([x_0, x_1]))", (a, b) => (a > 0 ? a : 0) + (b > 0 ? b : 0)],
  ["activations", "clamp(x_0, -1, 2)", (a) => (a < -1 ? -1 : a > 2 ? 2 : a)],
  ["activations", "dead_zone(x_0, 1)", (a) => (Math.abs(a) <= 1 ? 0 : a - Math.sign(a))],
  ["piecewise", "piecewise(x_0, [-1, 1, 2], [0, 4, 1])", (a) => (a <= 1 ? 2 * a + 2 : 7 - 3 * a)],
  [
    "piecewise",
    "piecewise(x_0, [0, 0, 2, 2, 3], [0, 5, 7, 1, 4])",
    (a) => (a <= 0 ? 0 : a < 2 ? 5 + a : 3 * a - 5),
  ],
  ["piecewise", "piecewise(1.5, [0, 1, 2, 3], x)", (_, b, c) => (b + c) / 2],
  [
    "activations",
    "relu_network([x_0, x_1], [[[1, -1], [1, 1]], [[2, -1]], [[-3]]], [[0, 1], [1], [4]])[1]",
    (a, b) => 4 - 3 * Math.max(0, 2 * Math.max(0, a - b) - Math.max(0, a + b + 1) + 1),
  ],
  ["piecewise", "piecewise(x_0, [0, 2], [1, 2])", (a) => 1 + a / 2],
  [
    "maxplus",
    "max_plus([[0, 0, 0, 0], [1, -inf, 2, -inf]], x)[2]",
    (a, _, c) => Math.max(a + 1, c + 2),
  ],
  ["maxplus", "min_plus([[1, 3, inf, inf]], x)[1]", (a, b) => Math.min(a + 1, b + 3)],
  [
    "maxplus",
    "max_plus_matrix([[1, 2]], [[x_0, x_1], [x_2, x_3]])[1, 2]",
    (_, b, __, d) => Math.max(1 + b, 2 + d),
  ],
  [
    "maxplus",
    "min_plus_matrix([[1, 2]], [[x_0, x_1], [x_2, x_3]])[1, 1]",
    (a, _, c) => Math.min(1 + a, 2 + c),
  ],
])("std/%s: the value of %s", (module, expression, expected) => {
  agreesAtSmallPoints(module, `minimize ${expression}`, ({ objective }) => objective, expected);
});

const cellsOf = (start, length) => Array.from({ length }, (_, k) => start + k);
const areDistinct = (items) => new Set(items).size === items.length;
const squaresOf = (x, y, width, height) =>
  cellsOf(x, width).flatMap((column) => cellsOf(y, height).map((row) => `${column} ${row}`));

test.each([
  ["complementarity", "complementary(x_0, x_1)", (a, b) => a >= 0 && b >= 0 && a * b === 0],
  ["complementarity", "lcp([[2, 1], [1, 2]], [-2, 1], [x_0, x_1])", (a, b) => a === 1 && b === 0],
  [
    "complementarity",
    "mixed_complementary(x_0, -1, 2, x_1)",
    (a, f) => (a === -1 && f >= 0) || (a === 2 && f <= 0) || (a > -1 && a < 2 && f === 0),
  ],
  ["complementarity", "mixed_complementary(x_0, -inf, inf, x_1)", (_, f) => f === 0],
  [
    "piecewise",
    "on_polyline(x_0, x_1, [-2, 0, 0, 2], [-2, 0, 2, 2])",
    (a, b) => (a <= 0 && a === b) || (a === 0 && b >= 0 && b <= 2) || (a >= 0 && a <= 2 && b === 2),
  ],
  [
    "overlap",
    "disjoint(x_0, 2, x_1, 3)",
    (a, b) => areDistinct([...cellsOf(a, 2), ...cellsOf(b, 3)]),
  ],
  ["overlap", "no_overlap(x, [1, 2, 1, 1])", (a, b, c, d) => areDistinct([a, b, b + 1, c, d])],
  [
    "overlap",
    "no_overlap_2d([x_0, x_1], [x_2, x_3], [2, 3], [1, 4])",
    (a, b, c, d) => areDistinct([...squaresOf(a, c, 2, 1), ...squaresOf(b, d, 3, 4)]),
  ],
  ["discrete", "semicontinuous(x_0, 2, 2.5)", (a) => a === 0 || a === 2],
  ["discrete", "all_different(x)", (...x) => areDistinct(x)],
  ["discrete", "sos1(x)", (...x) => x.filter(Boolean).length <= 1],
  ["discrete", "sos2(x)", (...x) => x.findLastIndex(Boolean) - x.findIndex(Boolean) <= 1],
  [
    "overlap",
    'no_overlap_2d({"a": x_0, "b": x_1}, {"b": x_3, "a": x_2}, {"b": 3, "a": 2}, {"a": 1, "b": 4})',
    (a, b, c, d) => areDistinct([...squaresOf(a, c, 2, 1), ...squaresOf(b, d, 3, 4)]),
  ],
  ["discrete", "at_most_nonzero(x, 2)", (...x) => x.filter(Boolean).length <= 2],
])("std/%s: where %s holds", (module, condition, expected) => {
  agreesAtSmallPoints(module, condition, ({ feasible }) => feasible, expected);
});
