import { expect, test } from "vitest";
import { rowHolds } from "../../src/numerics/row-test.js";
import { accurateValue } from "../../src/numerics/sum.js";
import { evaluated } from "../support/model.js";

const REAL = { integer: false };
const WHOLE = { integer: true };

function atMost(coefficients: number[], upper: number) {
  return { indices: coefficients.map((_, j) => j), coefficients, lower: -Infinity, upper };
}

test.each([0, 1e3, 1.7e9])("a miss is a distance, with the origin at %d", (origin) => {
  for (const scale of [1e-9, 1, 1e9]) {
    const holds = (miss: number) => {
      const point = [origin + 100, origin + 200 - miss];
      const text = `var s, t\n${scale}*s + ${100 * scale} <= ${scale}*t`;
      const row = atMost([scale, -scale], -100 * scale);
      return [rowHolds(row, [REAL, REAL], point, 1e-6), evaluated(text, point).feasible];
    };
    expect(holds(5e-7)).toEqual([true, true]);
    expect(holds(1e-5)).toEqual([false, false]);
  }
});

test.each([3e7, 5e9, 4e15])("a row of integers cannot miss by one at %d", (size) => {
  const holds = (upper: number) =>
    rowHolds(atMost([size + 1, size + 2], upper), [WHOLE, WHOLE], [1, 1], 1e-6);
  expect([holds(2 * size + 3), holds(2 * size + 2)]).toEqual([true, false]);
});

test("the rounding of decimals is no violation", () => {
  expect(rowHolds(atMost([0.1], 1000.3 - 1000), [WHOLE], [3], 1e-6)).toBe(true);
  expect(rowHolds(atMost([0.1, 0.2], 0.3), [WHOLE, WHOLE], [1, 1], 1e-12)).toBe(true);
});

test("a big M on an integer lends no tolerance to the real beside it", () => {
  expect(rowHolds(atMost([1, 1e12], 1e12), [REAL, WHOLE], [0.01, 1], 1e-6)).toBe(false);
});

test("a steep row with small terms is held to those terms", () => {
  expect(rowHolds(atMost([1e9], 1), [REAL], [2e-9], 1e-6)).toBe(false);
});

test("an accurate sum keeps what cancels", () => {
  // (2^30 + 1)(2^30 − 1) − 2^60 = −1.
  expect(accurateValue(atMost([2 ** 30 + 1], 0), [2 ** 30 - 1], -(2 ** 60))).toBe(-1);
});
