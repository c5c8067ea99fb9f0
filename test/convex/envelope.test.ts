import fc from "fast-check";
import { expect, it } from "vitest";
import { envelopeLine } from "../../src/convex/envelope.js";
import { rangeOf, valueOf } from "../../src/convex/evaluate.js";
import type { UnivariateShape } from "../../src/convex/function.js";
import { narrowArguments } from "../../src/convex/narrow.js";
import { heightOf } from "../../src/convex/plane.js";
import { SEEDED } from "./arbitraries.js";

const shapes = fc.constantFrom<UnivariateShape>(
  ...[3, 4, 5, 0.3, 1.5, -1, -2, -0.7].map((exponent) => ({ kind: "power" as const, exponent })),
  { kind: "sin" },
  { kind: "cos" },
  { kind: "entropy" },
);
const place = fc.integer({ min: -80, max: 80 }).map((k) => k / 8);
const sides = fc
  .tuple(place, place)
  .map(([a, b]) => ({ lower: Math.min(a, b), upper: Math.max(a, b) }));

it("keeps the graph between its lines, inside its range, and inside a narrowed side", () => {
  const property = fc.property(shapes, sides, place, (shape, side, z) => {
    const [below, above] = [1, -1].map((sign) => envelopeLine(shape, sign, side, z));
    const range = rangeOf(shape, [side]);
    for (let k = 0; k <= 32; k++) {
      const at = side.lower + ((side.upper - side.lower) * k) / 32;
      const value = valueOf(shape, [at]);
      if (Number.isNaN(value)) continue;
      const [kept] = narrowArguments(shape, [side], { lower: value, upper: value });
      const holds = [
        !below || heightOf(below, [at]) <= value,
        !above || heightOf(above, [at]) >= value,
        range.lower <= value && value <= range.upper,
        kept.lower <= at && at <= kept.upper,
      ];
      if (holds.includes(false)) expect(holds, `at ${at}`).toEqual([true, true, true, true]);
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 2000 });
});

it("finds the envelope of a cubic, whose tangent from −2 touches at 1", () => {
  const line = envelopeLine({ kind: "power", exponent: 3 }, 1, { lower: -2, upper: 3 }, 0)!;
  expect([line.slopes[0], line.offset]).toEqual([expect.closeTo(3, 5), expect.closeTo(-2, 5)]);
});
