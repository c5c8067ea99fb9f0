import { describe, expect, test } from "vitest";
import { Random } from "../../src/generate/random.js";
import { DenseSimplex } from "../../src/lp/dense/dense-simplex.js";
import { ExactSimplex } from "../../src/lp/exact/simplex.js";
import { BASIC } from "../../src/lp/place.js";
import type { LinearProgram, LpRow } from "../../src/lp/simplex.js";
import { SparseSimplex } from "../../src/lp/sparse/simplex.js";
import { Certificate } from "../../src/numerics/certificate.js";
import { verdictOfHighs } from "./oracle.js";
import { randomLp } from "./random-lp.js";

const row = (coefficients: number[], lower: number, upper: number): LpRow => ({
  indices: [...coefficients.keys()],
  coefficients,
  lower,
  upper,
});

function inBox(lower: number, upper: number, cost: number[], ...rows: LpRow[]): LinearProgram {
  return { cost, lower: cost.map(() => lower), upper: cost.map(() => upper), rows };
}

const CASES: [string, LinearProgram, number | string][] = [
  [
    "a penalty beside small costs",
    inBox(0, 1e6, [0.0105, 0.01, 1e10], row([1, 1, 1], 1e6, Infinity)),
    10_000,
  ],
  [
    "a penalty that rounding alone would call on",
    {
      cost: [0.01, 0.01, 1e10],
      lower: [0, 0, 0],
      upper: [600000.1, 400000.2, Infinity],
      rows: [row([1, 1, 1], 1000000.3, Infinity)],
    },
    10_000.003,
  ],
  ["a ray behind a penalty", inBox(0, Infinity, [-0.01, 1e10], row([0, 1], 0, 5)), "unbounded"],
  [
    "a nearly flat ray",
    inBox(0, Infinity, [1, -1.0000000000001], row([1, -1], -1, 1)),
    "unbounded",
  ],
  ["a ray that is flat in decimals", inBox(0, Infinity, [0.1, -0.3], row([1, -3], 10, 20)), 1],
  [
    "rows that meet far away",
    inBox(
      -Infinity,
      Infinity,
      [0, 1],
      row([1, -1], 1, Infinity),
      row([1, -(1 + 2 ** -44)], -Infinity, 0),
    ),
    2 ** 44,
  ],
  [
    "rows that are parallel in decimals",
    inBox(-Infinity, Infinity, [0, 0], row([1, 3], 11, Infinity), row([0.1, 0.3], -Infinity, 1)),
    "infeasible",
  ],
  [
    "a thousandth at a timestamp",
    inBox(1.7e9, 1.7e9 + 100, [0, 0], row([1, -1], 100.001, Infinity)),
    "infeasible",
  ],
  ["a wide box", inBox(-1e12, 1e12, [1, 1], row([3, 0.7], 1, 2), row([0.7, 3], 1, 2)), 2 / 3.7],
];

describe.each([SparseSimplex, DenseSimplex])("%o", (Simplex) => {
  test.each(CASES)("decides %s", (_, lp, verdict) => {
    for (const method of ["solve", "solveExactly"] as const) {
      const simplex = new Simplex(lp);
      expect(simplex[method]()).toBe(typeof verdict === "number" ? "optimal" : verdict);
      if (typeof verdict !== "number") continue;
      expect(simplex.objective / verdict).toBeCloseTo(1, 8);
      expect(simplex.provenBound() / verdict).toBeCloseTo(1, 7);
    }
  });

  test("sees a violation below its tolerance when asked to be exact", () => {
    const lp = inBox(0, 1, [0, 0], row([1, 1], 2 + 1e-12, Infinity));
    expect(new Simplex(lp).solveExactly()).toBe("infeasible");
  });
});

test("the simplex in rationals agrees with HiGHS from any basis, and proves its verdict", () => {
  const random = new Random(3);
  for (let draw = 0; draw < 150; draw++) {
    const lp = randomLp(random, { columns: 5, rows: 6, density: 70, size: 9, slack: 3 }, draw % 3);
    const basis = Int8Array.from(random.vector(11, -1, BASIC));
    const answer = new ExactSimplex(lp, Infinity, Infinity).solve(basis)!;
    const verdict = verdictOfHighs(lp);
    expect(answer.status).toBe(typeof verdict === "number" ? "optimal" : verdict);
    if (verdict === "unbounded") continue;
    const certificate = new Certificate(5);
    certificate.begin(verdict === "infeasible" ? undefined : lp.cost);
    lp.rows.forEach((row, r) =>
      certificate.addRow(row, answer.multipliers[r], row.lower, row.upper),
    );
    const bound = certificate.finish(lp.lower, lp.upper);
    if (verdict === "infeasible") expect(bound).toBeGreaterThan(0);
    else for (const value of [bound, answer.objective]) expect(value).toBeCloseTo(verdict, 6);
  }
});

test("many sparse LPs can be used in turns", () => {
  const lps = Array.from(
    { length: 20 },
    (_, k) => new SparseSimplex(inBox(0, 99, [1, 2], row([1, 1], k, 99))),
  );
  for (const raise of [0, 1, 2]) {
    lps.forEach((lp) => (lp.setBounds(1, raise, 99), lp.solve()));
    const values = new Float64Array(1);
    lps.forEach((lp, k) => (lp.readValues(values), expect(values[0]).toBe(Math.max(0, k - raise))));
  }
});
