import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as interval from "../../src/convex/interval.js";
import type { Interval } from "../../src/convex/interval.js";
import { Runner } from "../../src/convex/supremum/runner.js";
import { Tape } from "../../src/convex/supremum/tape.js";
import {
  indexFunction,
  intervalIn,
  listOf,
  placeIn,
  SEEDED,
  share,
  valueAtIndex,
} from "./arbitraries.js";

const holds = ({ lower, upper }: Interval, value: number): boolean =>
  lower <= value && value <= upper;

const ONE_ARGUMENT: Record<string, [(range: Interval) => Interval, (x: number) => number]> = {
  exp: [interval.exponential, Math.exp],
  log: [interval.logarithm, Math.log],
  sin: [interval.sine, Math.sin],
  cos: [interval.cosine, Math.cos],
  tan: [interval.tangent, Math.tan],
  abs: [interval.absolute, Math.abs],
  "x log x": [interval.timesLogarithm, (x) => x * Math.log(x)],
  ...Object.fromEntries(
    [-2, -1, -0.5, 0.5, 2, 3].map((p) => [
      `power ${p}`,
      [(x) => interval.power(x, p), (x) => x ** p],
    ]),
  ),
};

describe("an interval enclosure", () => {
  it.each(Object.entries(ONE_ARGUMENT))("of %s holds sampled values", (_, [over, at]) => {
    const property = fc.property(intervalIn(-9, 9), share, (range, place) => {
      const value = at(placeIn(range, place));
      return !Number.isFinite(value) || holds(over(range), value);
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });

  it("is rounded outwards, so that it holds the exact result", () => {
    // 1 + 2⁻⁶⁰ and (1 + 2⁻³⁰)² = 1 + 2⁻²⁹ + 2⁻⁶⁰ both round down in double precision.
    const { add, multiply, exactly } = interval;
    expect(add(exactly(1), exactly(2 ** -60)).upper).toBeGreaterThan(1);
    const factor = exactly(1 + 2 ** -30);
    expect(multiply(factor, factor).upper).toBeGreaterThan(1 + 2 ** -29);
  });

  it("of a random function holds sampled values, and its derivative holds difference quotients", () => {
    const places = listOf(listOf(share, 2), 6);
    const property = fc.property(
      indexFunction(2),
      listOf(intervalIn(-3, 3), 2),
      places,
      (part, box, shares) => {
        const tape = new Tape();
        const [term] = tape.write([part], [tape.parameter(0), tape.parameter(1)]);
        const slope = tape.derivative(term, 0);
        const rangeOf = new Runner(tape.steps).rangesOver(box, tape.steps.length);
        const padded = ({ lower, upper }: Interval, by: number): Interval => ({
          lower: lower - by,
          upper: upper + by,
        });
        for (const at of shares) {
          const point = box.map((side, k) => placeIn(side, at[k]));
          const value = valueAtIndex(part, point);
          expect(holds(padded(rangeOf(term), 1e-13 * (1 + Math.abs(value))), value)).toBe(true);
          const run = point[0] - box[0].lower;
          const rise = value - valueAtIndex(part, [box[0].lower, point[1]]);
          if (run > 1e-3) expect(holds(padded(rangeOf(slope), 1e-8), rise / run)).toBe(true);
        }
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });
});
