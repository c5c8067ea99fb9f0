import { expect, test } from "vitest";
import { Random } from "../../src/generate/random.js";
import { unitForm, valueAt } from "../../src/model/affine.js";
import { asSumOfSquares, type QuadraticTerm } from "../../src/presolve/squares.js";

/** Σ 2·x_j² − link·x_j·x_(j+1), whose least eigenvalue is 2 − link·cos(π/(count + 1)). */
function chain(count: number, link: number): QuadraticTerm[] {
  return Array.from({ length: count }, (_, j) => [
    { weight: 2, left: unitForm(j), right: unitForm(j) },
    ...(j > 0 ? [{ weight: -link, left: unitForm(j - 1), right: unitForm(j) }] : []),
  ]).flat();
}

const sumAt = (terms: readonly QuadraticTerm[], point: number[]): number =>
  terms.reduce(
    (sum, { weight, left, right }) => sum + weight * valueAt(left, point) * valueAt(right, point),
    0,
  );

test.each([30, 600])("a form of %i variables becomes squares just when it is convex", (count) => {
  const point = new Random(count).vector(count, -9, 9);
  const { squares } = asSumOfSquares(chain(count, 2))!;
  expect(squares.every(({ weight }) => weight > 0)).toBe(true);
  expect(sumAt(squares, point)).toBeCloseTo(sumAt(chain(count, 2), point), 6);
  expect(asSumOfSquares(chain(count, 2.1))).toBeUndefined();
});
