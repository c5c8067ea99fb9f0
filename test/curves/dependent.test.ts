import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SEEDED } from "../convex/arbitraries.js";
import { runs } from "../support/effort.js";
import { faultsOf, programOf } from "../support/model.js";
import type { Cases } from "./cases.js";
import { expectAnswer, solveText } from "./solve.js";

const { sqrt, E, SQRT2 } = Math;

const least = (condition: string): string => `var x in [-9, 9]; ${condition}; minimize x`;
const most = (condition: string): string => `var x in [-9, 9]; ${condition}; maximize x`;
const TRIANGLE = "s in [0, 1], t in [0, s]";
const CORNER = "s in [0, 1], t in [0.75, s]";

const MOVING: Cases = {
  "one list": [least(`forall ${TRIANGLE}: t*(1 - s) <= x`), 1 / 4],
  "nested quantifiers": [
    least("true and forall s in [0, 1]: forall t in [0, s]: t*(1 - s) <= x"),
    1 / 4,
  ],
  "a block": [least("forall s in [0, 1] { let r = 1 - s; forall t in [0, s]: t*r <= x }"), 1 / 4],
  exists: [most(`exists ${TRIANGLE}: x <= t*(1 - s)`), 1 / 4],
  "nested equations": [most("exists s in [0, 1]: exists t in [0, s]: x = t*(1 - s)"), 1 / 4],
  over: [least(`max(t*(1 - s) - x) = 0 over ${TRIANGLE}`), 1 / 4],
  "nested minima": [least("min(min(x - t*(s - t) for t in [0, s]) for s in [0, 1]) >= 0"), 1 / 4],
  "three levels": [least(`forall ${TRIANGLE}, r in [0, t]: r*(t - r)*(1 - s) <= x`), 1 / 27],
  "two curved ends": [least("forall s in [0, 1], t in [s^2, sqrt(s)]: abs(t - s) <= x"), 1 / 4],
  "a disc by its chords": [
    "var x, y; forall s in [-1, 1], t in [-sqrt(1 - s^2), sqrt(1 - s^2)]: s*x + t*y <= 1; maximize 3*x + 4*y",
    5,
  ],
  "a root that is steep along a ridge": [
    least(`forall ${TRIANGLE}: s*sqrt(s - t) - s + t/2 <= x`),
    0,
  ],
  "a root that needs the order": [least(`forall ${TRIANGLE}: t + sqrt(s - t) <= x`), 5 / 4],
  "an entropy": [most(`forall ${TRIANGLE}: x <= t*log(t)`), -1 / E],
  "the half that is not convex": [
    "var x, y in [0, 3]; max(t*x + sqrt(1 - s^2)*y) = 1 over s in [0, 1], t in [0, s]; minimize 2*x + 3*y",
    2,
  ],
  "a power of an interval": [
    least("forall s in [0, 1], u in [0, s]^3: sum(u) - 3*s^2 <= x"),
    3 / 4,
  ],
  "a box": [least("forall s in [0, 2], u in box([0, s], [s, 2]): u_1*exp(-u_2) <= x"), 1 / E],
  "a ball that goes round": [
    "var x[2]; forall s in [0, 2*pi], u in ball([cos(s), sin(s)], 1): u·x <= 1; maximize [3, 4]·x",
    5 / 2,
  ],
  "a ball that shrinks": [
    least("forall s in [0, 1], u in ball([s, 0], sqrt(1 - s^2)): u_1 <= x"),
    SQRT2,
  ],
  "a ball around a ball's point": [
    least("forall c in ball([0, 0], 1), u in ball(c, 2): u_1 + u_2 <= x"),
    3 * SQRT2,
  ],
  "an ellipsoid": [
    least("forall s in [0, 1], u in ellipsoid([0, 0], [[s, 0], [0, 1 - s]]): u_1*u_2 <= x"),
    1 / 8,
  ],
  "a hull": [
    least("forall s in [0, 1], u in hull([[0, 0], [s, 0], [0, 1 - s]]): u_1*u_2 <= x"),
    1 / 16,
  ],
  "a polytope": [
    least(
      "forall s in [0, 1], u in polytope([[-1, 0], [0, -1], [1, 1]], [0, 0, s]): u_1*u_2*(1 - s) <= x",
    ),
    1 / 27,
  ],
  "a polytope in an inner max": [
    least("max(max(u_1 for u in polytope([[1], [-1]], [s, 0])) - s^2 for s in [0, 1]) <= x"),
    1 / 4,
  ],
  "a set from a function": [
    "def upTo(s) = [0, s]; " + least("forall s in [0, 1], t in upTo(s): t - s^2 <= x"),
    1 / 4,
  ],
  "a ball around a curve": [
    "var c[2], r; forall t in [0, pi]: c in ball([2*cos(t), sin(t)], 3) and norm(c - [2*cos(t), sin(t)]) <= r; minimize r",
    2,
  ],
  "a point in moving half-planes": [
    "var x[2]; forall t in [0, 2*pi]: x in polytope([[cos(t), sin(t)]], 1); maximize sum(x)",
    SQRT2,
  ],
};

const SOMETIMES_EMPTY: Cases = {
  "a body without the inner index": [least(`forall ${CORNER}: 1 - s <= x`), 1 / 4],
  "a curved body": [least(`forall ${CORNER}: t*(1 - s) <= x`), 3 / 16],
  exists: [most(`exists ${CORNER}: x <= 1 - s`), 1 / 4],
  max: [least(`max(1 - s for ${CORNER}) <= x`), 1 / 4],
  "a negation": [least(`not (exists ${CORNER}: x < 1 - s)`), 1 / 4],
  "each part of an `and` on its own set": [
    "var x, y; forall s in [0, 1]: x >= 1 - s and forall t in [0.75, s]: y >= 1 - s; minimize x + y",
    5 / 4,
  ],
  "a single point": [least("forall s in [0, 1], t in [1, s]: 2 - s <= x"), 1],
  "always empty": [least("forall s in [0, 1], t in [2 + s^2, s]: 1 <= x"), -9],
  "nothing exists": [least("exists s in [0, 1], t in [2, s]: 1 <= x"), "infeasible"],
  "two sets that are never both there": [least(`forall ${CORNER}, r in [s, 0.5]: 1 <= x`), -9],
  "a root that only the rest makes real": [
    least(`forall ${CORNER}, r in [0, sqrt(s - 0.75)]: r <= x`),
    1 / 2,
  ],
  "a cut of a moving interval": [least(`forall ${TRIANGLE}, r in [0.5, t]: -s - t <= x`), -1],
  "a cut of a simplex": [least("forall w in simplex(3), t in [0.5, w_1]: w_2*w_3 <= x"), 1 / 16],
  "a gap in the middle": [least("forall s in [-1, 1], t in [0.5, abs(s)]: 1 - s^2 <= x"), 3 / 4],
  "a polytope": [
    least("forall s in [0, 1], u in polytope([[1], [-1]], [s, -0.75]): 1 - s <= x"),
    1 / 4,
  ],
  "far from the origin": [
    least(
      "forall s in [1e6, 1e6 + 1], t in [1e6 + 0.75, s], r in [t, s - 0.125]: 1e6 + 1 - s <= x",
    ),
    1 / 8,
  ],
};

const WHERE: Cases = {
  "an order": [least("forall s in [0, 1], t in [0, 1] where t <= s: t*(1 - s) <= x"), 1 / 4],
  "a strict order": [least("forall s in [0, 1], t in [0, 1] where t < s: t*(1 - s) <= x"), 1 / 4],
  "a strict test that leaves nothing": [least("forall t in [0, 1] where t > 1: t <= x"), -9],
  "an equation": [least("forall s in [0, 1], t in [0, 1] where s + t = 1: s*t <= x"), 1 / 4],
  "a union": [least("forall t in [0, 1] where not (t in [0.1, 0.8]): t*(1 - t) <= x"), 0.16],
  "a band": [least("forall u in [0, 1]^2 where abs(u_1 - u_2) >= 0.5: u_1*u_2 <= x"), 1 / 2],
  "a finite index": [least("forall s in [0, 2.5], i in 1..3 where i <= s: i^2 - s <= x"), 2],
  "a sign that it fixes": [most("forall s in [-1, 2] where s >= 0: s*abs(x) <= 1"), 1 / 2],
  "a curved test that always holds": [
    least("forall t in [0, 3] where sin(t) >= 0: sqrt(t) <= x"),
    sqrt(3),
  ],
};

const PRODUCTS: Cases = {
  "a power of a simplex": [least("forall u in simplex(2)^2: u[1]·u[2] + u[1, 1] <= x"), 2],
  "a box of matrices": [least("forall u in box(0, [[1, 1], [1, 2]]): sum(u) <= x"), 5],
  "a power of a finite set": [least("sum(u_1*u_2 + u_3 for u in {1, 2}^3) <= 10*x"), 3],
  "a power of a moving box": [
    least("forall s in [0, 1], u in ([0.5, s]^2)^2: -sum(u) - s <= x"),
    -2.5,
  ],
};

describe.each(Object.entries({ MOVING, SOMETIMES_EMPTY, WHERE, PRODUCTS }))("%s", (_, cases) => {
  it.each(Object.entries(cases))("%s", async (_, model) => void (await expectAnswer(model)));
});

it.each([
  [`forall ${TRIANGLE}: s*x + t*y <= 1`],
  [`forall ${CORNER}: s*x + t*y <= 1`],
  ["forall s in [0, 1], u in [-s, s]^2: u·[x, y] <= 1 + s"],
  ["forall s in [0, 1], t in [0, 1]: s*t*x + (s - t)*y <= 1"],
])("needs no curve for %s", (text) => {
  expect(programOf(`var x, y; ${text}`).curves).toEqual([]);
});

it.each([MOVING["three levels"], MOVING["a ball that goes round"], WHERE["a band"]])(
  "brackets the optimum by polytopes for %s",
  async (text, optimum) => {
    const { objective, bound } = await solveText(text, { segments: 8 });
    expect(objective).toBeCloseTo(Number(optimum), 5);
    expect(Math.abs(bound! - objective!)).toBeLessThan(0.5);
  },
);

it.each([
  ["forall s in [-2, 2], t in [s^2, 1]: t <= x", "curved-index-set", "[s^2, 1]"],
  ["forall u in ball([0, 0], 1), t in [0, u_1]: t <= x", "curved-index-set", "[0, u_1]"],
  ["forall t in [0, 7] where sin(t) >= 0: t <= x", "curved-index-set", "sin(t) >= 0"],
  [
    "forall s in [1, 2], u in polytope([[s], [-1]], 1): u_1 <= x",
    "curved-index-set",
    "polytope([[s], [-1]], 1)",
  ],
  [
    "forall s in [0, 1], u in polytope([[1]], s): u_1 <= x",
    "unbounded-index-set",
    "polytope([[1]], s)",
  ],
  ["forall s in [0, 1], t in [s, inf]: t <= x", "unbounded-index-set", "[s, inf]"],
  ["forall s in [-1, 1], t in [0, sqrt(s)]: 1 <= x", "undefined-value", "[0, sqrt(s)]"],
  ["forall s in [-1, 1], u in ball([0, 0], s): u_1 <= x", "wrong-argument", "ball([0, 0], s)"],
  ["forall s in [0, 1], t in [0, s*x]: t <= x", "not-constant", "[0, s*x]"],
  [
    "forall s in [0, 3]: sum(i for i in 1..3 where i <= s) <= x",
    "not-constant",
    "sum(i for i in 1..3 where i <= s)",
  ],
  ["forall s in [0, 1] where s <= x: s <= x", "not-constant", "s <= x"],
  ["forall s in [0, 1]: max(t for t in [0.5, s]) <= x", "empty-max", "max(t for t in [0.5, s])"],
  [
    "exists s in [0, 1]: forall t in [0.5, s]: 1 <= x",
    "continuum-body",
    "exists s in [0, 1]: forall t in [0.5, s]: 1 <= x",
  ],
])("refuses %s", (text, code, at) => {
  expect(faultsOf(`var x; ${text}`)).toMatchObject([{ code, at }]);
});

it("agrees with a grid on random intervals between two lines", async () => {
  const eighth = fc.integer({ min: -8, max: 8 }).map((k) => k / 8);
  const numbers = fc.array(eighth, { minLength: 8, maxLength: 8 });
  const grid = Array.from({ length: 129 }, (_, k) => k / 128);
  const property = fc.asyncProperty(numbers, async ([a, b, c, d, p, q, r, w]) => {
    const body = `${p}*s + ${q}*t + ${r}*s*t + ${w}*t^2`;
    const ends = `[${a} + ${b}*s, ${c} + ${d}*s]`;
    const { objective } = await solveText(least(`forall s in [0, 1], t in ${ends}: ${body} <= x`));
    const crossing = (c - a) / (b - d);
    const values = [...grid, crossing].flatMap((s) => {
      const [from, to] = [a + b * s, c + d * s];
      const points = s >= 0 && s <= 1 && from <= to + 1e-12 ? grid : [];
      return points
        .map((u) => from + u * (to - from))
        .map((t) => p * s + q * t + r * s * t + w * t * t);
    });
    expect(objective).toBeCloseTo(Math.max(-9, ...values), 3);
  });
  await fc.assert(property, { ...SEEDED, numRuns: runs(15, 40) });
});
