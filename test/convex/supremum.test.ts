import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { envelopeCap, normCap, slopeCap } from "../../src/convex/cap.js";
import { rangeOf, valueOf } from "../../src/convex/evaluate.js";
import type { ConvexFunction } from "../../src/convex/function.js";
import { narrowArguments } from "../../src/convex/narrow.js";
import { heightOf } from "../../src/convex/plane.js";
import { byDuality } from "../../src/convex/supremum/ball-dual.js";
import { relaxIndexCell } from "../../src/convex/supremum/index-cell.js";
import { maximise } from "../../src/convex/supremum/maximise.js";
import { polished } from "../../src/convex/supremum/peak.js";
import { tangentAt } from "../../src/convex/tangent.js";
import { runs } from "../support/effort.js";
import {
  between,
  bodyAt,
  intervalIn,
  listOf,
  memberOf,
  placeIn,
  SEEDED,
  share,
  supremum,
} from "./arbitraries.js";

const point = listOf(between(-3, 3), 2);

/** A box of arguments with two of its points. */
const boxWithPoints = (size: number, from = -3) =>
  fc
    .tuple(listOf(intervalIn(from, 3), size), listOf(listOf(share, size), 2))
    .map(([box, shares]) => {
      const [z, anchor] = shares.map((at) => box.map((side, k) => placeIn(side, at[k])));
      return { box, z, anchor };
    });

describe.each([
  { dimension: 1, numRuns: runs(40, 100) },
  { dimension: 2, numRuns: runs(10, 30) },
])("a supremum over $dimension dimensions", ({ dimension, numRuns }) => {
  it("is not beaten by any sampled index, and its proven bound is close", () => {
    const samples = listOf(listOf(share, 5), 60);
    const property = fc.property(supremum(dimension), point, samples, (shape, z, shares) => {
      const { value, upper } = maximise(shape, [...z, 1]);
      const sampled = Math.max(
        ...shares.map((at) => bodyAt(shape, memberOf(shape.sets[0], at), z)),
      );
      expect(upper).toBeGreaterThanOrEqual(sampled - 1e-12);
      expect(upper - value).toBeLessThan(1e-6 * Math.max(1, Math.abs(value)));
    });
    fc.assert(property, { ...SEEDED, numRuns });
  });

  it("is below the caps of any cell that holds its best index", () => {
    const reaches = listOf(listOf(between(0, 0.7), 2), dimension);
    const property = fc.property(
      supremum(dimension),
      boxWithPoints(2),
      reaches,
      (shape, { box, z, anchor }, reach) => {
        const { place, value } = polished(maximise(shape, [...z, 1]), [...z, 1]);
        if (!place) return;
        const cell = place.patch.box.map(({ lower, upper }, k) => ({
          lower: Math.max(lower, place.point[k] - (reach[k][0] ** 2 + 1e-3) * (upper - lower)),
          upper: Math.min(upper, place.point[k] + (reach[k][1] ** 2 + 1e-3) * (upper - lower)),
        }));
        const { caps, conditions } = relaxIndexCell(place.patch, cell, box, anchor);
        for (const cap of caps) expect(heightOf(cap, z)).toBeGreaterThan(value - 1e-8);
        for (const condition of conditions) expect(heightOf(condition, z)).toBeGreaterThan(-1e-6);
      },
    );
    fc.assert(property, { ...SEEDED, numRuns });
  });
});

it("the dual over an ellipsoid holds the maximum between its value and its bound", () => {
  const overEllipsoid = supremum(2).filter(({ sets }) => sets[0].kind === "ellipsoid");
  const property = fc.property(overEllipsoid, point, (shape, z) => {
    const nothing = { value: -Infinity, coefficients: [], upper: Infinity };
    const dual = byDuality(shape, [...z, 1], nothing);
    const { value, upper } = maximise(shape, [...z, 1]);
    expect(dual.upper).toBeGreaterThan(value - 1e-10);
    expect(dual.value).toBeLessThan(upper + 1e-10);
  });
  fc.assert(property, { ...SEEDED, numRuns: runs(8, 25) });
});

describe("a convex function", () => {
  const named = (kind: Exclude<ConvexFunction["kind"], "supremum">, size: number, from?: number) =>
    fc.tuple(fc.constant<ConvexFunction>({ kind }), boxWithPoints(size, from));
  const cases = fc.oneof(
    named("norm", 3),
    named("square", 1),
    named("exp", 1),
    named("negativeLog", 1, 0.01),
    named("negativeSqrt", 1, 0),
    fc.tuple(supremum(1), boxWithPoints(2)),
  );

  it("lies above its tangents, below its caps, and inside its range", () => {
    const property = fc.property(cases, ([shape, { box, z, anchor }]) => {
      const value = valueOf(shape, z);
      expect(heightOf(tangentAt(shape, anchor), z)).toBeLessThan(value + 1e-9);
      const caps = [envelopeCap(shape, box, anchor)!];
      if (box.length > 1) caps.push(slopeCap(shape, box, anchor));
      if (shape.kind === "norm") caps.push(normCap(box, anchor));
      for (const cap of caps) expect(heightOf(cap, z)).toBeGreaterThan(value - 1e-9);
      const { lower, upper } = rangeOf(shape, box);
      expect(lower - 1e-9 <= value && value <= upper + 1e-9).toBe(true);
    });
    fc.assert(property, { ...SEEDED, numRuns: 400 });
  });

  it("keeps its argument when that is narrowed by its value", () => {
    const property = fc.property(cases, listOf(share, 2), ([shape, { box, z }], [below, above]) => {
      const value = valueOf(shape, z);
      const values = { lower: value - below - 1e-14, upper: value + above + 1e-14 };
      narrowArguments(shape, box, values).forEach(({ lower, upper }, k) => {
        expect(lower <= z[k] && z[k] <= upper).toBe(true);
      });
    });
    fc.assert(property, { ...SEEDED, numRuns: 600 });
  });
});
