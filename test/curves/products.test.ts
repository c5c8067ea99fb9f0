import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { lower } from "../../src/dnf/lower.js";
import { packagePath } from "../../src/node/package-path.js";
import { modelOf } from "../support/model.js";
import type { Cases } from "./cases.js";
import { codesOf, expectAnswer, solveText } from "./solve.js";

const NOT_CONVEX: Cases = {
  "the largest rectangle": ["var x, y in [0, 10]; x + 2*y <= 8; maximize x*y", 8],
  "a saddle": ["var x in [-1, 2]; var y in [-3, 1]; minimize x*y", -6],
  "a product of two sums": ["var x, y in [0, 1]; maximize (x + y)*(2 - x - 2*y)", 1],
  "the largest box": ["var x[3] in [0, 9]; sum(x) = 6; maximize x_1*x_2*x_3", 8],
  "a cubic's trough": ["var x in [-1.5, 4]; minimize x^3 - 3*x", -2],
  "a double well": ["var x in [-3, 3]; minimize (x^2 - 1)^2 + 0*x", 0],
  "a ratio of sums": [
    "var x, y in [0, 4]; x + y <= 5; maximize (2*x + y + 1)/(x + 2*y + 3)",
    9 / 7,
  ],
  "economies of scale": ["var x, y in [0, 8]; x + y = 8; minimize x^(1/3) + 1.5*y^(1/3)", 2],
  "a sine and a cosine": ["var x in [-20, 20]; maximize 3*sin(x) + 4*cos(x)", 5],
  "a tangent": ["var x in [0, 1.5]; tan(x) <= 1; maximize x", Math.PI / 4],
  "a variable exponent": ["var x in [0.05, 2]; minimize x^x", Math.exp(-1 / Math.E)],
  "a bell": ["var x in [-3, 5]; maximize x*exp(-(x^2)/2)", Math.exp(-0.5)],
  "a product under max": ["var x, y in [0, 3]; minimize max(x*y, 2 - x, 2 - y)", 1],
  "two factors of a number": ["var p, q integer in [2, 2000]; p*q = 1009*1013; minimize p", 1009],
  "a prime has none": ["var p, q integer in [2, 300]; p*q = 10007", "infeasible"],
  "a product beside an index": [
    "var x, y in [0, 3]; forall t in [0, 1]: t*x*y <= 1 + t^2; maximize x + y",
    11 / 3,
  ],
  "a rate that is tiny": [
    "var T in [300, 800]; var v in [0, 100]; 1e6*exp(-6000/T)*v >= 25*exp(-12)*1e6; minimize 0.6*T + v",
    325,
  ],
  "a product of tiny factors": ["var x, y in [0, 1e-4]; x + 2*y <= 1e-4; maximize 8e9*x*y", 10],
  "a huge cube with a tiny weight": [
    "var x in [0, 1e5]; var y in [1, 2]; minimize 1e-12*x^3*y - 0.003*x*y",
    -4e-3 * Math.sqrt(1e9),
  ],
  "a large divisor": ["var x in [1, 1e5]; minimize 4e12*x^(-2) + x", 3e4],
  // The published optimum of the tension spring, whose wire has a fourth power of 7e-6.
  "a spring": [
    `var d in [0.05, 2]; var D in [0.25, 1.3]; var N in [2, 15]
     D^3*N/(71785*d^4) >= 1; 140.45*d/(D^2*N) >= 1
     (4*D^2 - d*D)/(12566*(D*d^3 - d^4)) + 1/(5108*d^2) <= 1
     minimize (N + 2)*D*d^2`,
    0.0126652,
  ],
  "a product that grows without end": ["var x, y; x >= 1; y >= 1; maximize x*y", "unbounded"],
};

const DOMAINS: Cases = {
  "a divisor of zero in a disjunct that is not chosen": [
    "var x in [1, 2]; var y in [0, 3]; y = 0 or x/y <= 1; minimize x + y",
    1,
  ],
  "a divisor that must be zero": [
    "var x in [0, 2]; var y in [-1, 1]; y = 0; x/y <= 5",
    "infeasible",
  ],
  "a whole divisor is not zero": ["var n integer in [0, 5]; 1/n >= 0; minimize n", 1],
  "a divisor on both sides of zero": ["var x in [-2, 2]; 1/x <= -1; minimize x", -1],
  "a negative base in a disjunct that is not chosen": [
    "var x in [-4, 4]; x^1.5 >= 1 or x <= -3; minimize abs(x + 2.5)",
    0.5,
  ],
  "a negated comparison keeps its domain": ["var x in [-4, 4]; not (x^0.3 > 1); minimize x", 0],
  "two roots keep their domain": ["var x in [-4, 4]; minimize x + sqrt(x)*sqrt(x)", 0],
  "an odd root is not taken of a negative number": [
    "var x in [-8, -1]; x^(1/3) <= 5",
    "infeasible",
  ],
  "nested functions in a disjunct that is not chosen": [
    "var x in [-3, 3]; sin(log(x)) >= 0.5 or x <= -2; minimize x",
    -3,
  ],
};

const CONVEX: Cases = {
  "a positive definite form": ["var x, y; minimize x*x + x*y + y*y - 3*x", -3],
  "a singular form": ["var x, y in [-9, 9]; x^2 - 2*x*y + y^2 <= 4; maximize x - y", 2],
  "a reciprocal": ["var x in [0.1, 50]; minimize x + 9/x", 6],
  "an order quantity": ["var q; q >= 0; minimize 6e6/q + 0.24*q", 2400],
  "a hyperbola": ["var x, y in [0, 100]; x*y >= 12; minimize 3*x + y", 12],
  "a cone": ["var x, y; var z in [0, 5]; x^2 + y^2 <= z^2; maximize 3*x + 4*y - 2*z", 15],
  "a rotated cone": ["var x; var y, z in [0, 9]; x^2 <= y*z; y + 4*z <= 8; maximize x", 2],
  "a root of squares": ["var x, y; x + y = 2; minimize sqrt(x^2 + y^2 + 2)", 2],
  "exp of a square": ["var x; minimize exp((x - 1)^2) + 1", 2],
  "log of a root": ["var x in [0, 9]; maximize log(sqrt(x)) - x/4", Math.log(2) / 2 - 0.5],
  "a Cobb-Douglas term": ["var x in [0, 100]; maximize 4*x^0.25 - x", 3],
  "squares over divisors": [
    "var x[6] in [-9, 9]; var y[6] in [0.1, 9]; sum(x) = 12; sum(y) <= 8; minimize sum(x_i^2/y_i for i in 1..6)",
    18,
  ],
  "a geometric mean": ["var x[3] in [0, 99]; [1, 2, 4]·x <= 12; maximize (x_1*x_2*x_3)^(1/3)", 2],
  "a logarithm of exponentials": [
    "var x[5] in [-9, 9]; sum(x) = 5; minimize log(sum(exp(x_i) for i in 1..5))",
    1 + Math.log(5),
  ],
  "a relative entropy": [
    "var x[4] in [1e-6, 9]; sum(x) >= 1; x_1 + x_2 <= 1; x_3 + x_4 <= 1; minimize sum(x_i*log(x_i/sum(x)) for i in 1..4)",
    -2 * Math.log(4),
  ],
  // By the inequality of the means, the four terms are equal at the optimum.
  "a geometric program": [
    "var x, y, z in [0.1, 20]; minimize 8*x*y + 8*y*z*sqrt(x) + 8*z/(x*sqrt(x)) + 8/(y^2*z^2)",
    32,
  ],
  entropy: [
    "var p[4] in [0, 1]; sum(p) = 1; minimize sum(p_i*log(p_i) for i in 1..4)",
    -Math.log(4),
  ],
};

describe.each(Object.entries({ NOT_CONVEX, DOMAINS }))("closed forms: %s", (_, cases) => {
  it.each(Object.entries(cases))(
    "%s",
    async (_, model) => void (await expectAnswer(model, { timeLimit: 20 })),
  );
});

it.each(Object.entries(CONVEX))("needs no split of space for %s", async (_, model) => {
  const { stats } = await expectAnswer(model);
  expect(stats.spaceSplits ?? 0).toBe(0);
});

it.each([
  // Two equal tanks, each of which leaves 1/√20 of what enters it.
  ["reactor-train", 2 * (4 + 10 * (2.5 * (Math.sqrt(20) - 1)) ** 0.6)],
  // SCIP's answer for the .nl export.
  ["pooling", 6480 / 11],
])("solves examples/%s.qla", async (name, optimum) => {
  await expectAnswer([readFileSync(packagePath("examples", `${name}.qla`), "utf8"), optimum]);
});

it("bounds a cost that a binary switches off by its perspective", async () => {
  const text = `var x[5] in [0, 1]; var on[5] binary
    sum(x) = 1; x <= on
    minimize sum(on) + 16*x·x`;
  const { stats } = await expectAnswer([text, 8]);
  expect(stats.rootBound).toBeGreaterThan(7.9);
});

it("keeps a constraint that every disjunct repeats when its product is restated", async () => {
  const text = `var x, y, z in [0.5, 9]
    (x*y >= 4 and z >= 1) or (x*y >= 4 and z <= 2)
    minimize x*y*z^2 + x + y`;
  await expectAnswer([text, 5]);
});

it("solves a chain of 300 norms", async () => {
  const chain = `var x[0..300], y[0..300]
    x_0 = 0; y_0 = 0; x[300] = 360; y[300] = 0
    forall i in 1..300: norm([x_i - x[i - 1], y_i - y[i - 1]]) <= 2
    minimize y[150]`;
  await expectAnswer([chain, -Math.sqrt(300 ** 2 - 180 ** 2)]);
});

describe("a product with a small integer", () => {
  const text =
    "var n integer in [1, 4]; var b binary; var x in [0, 3]; n*x <= 5; maximize b*n*x + n*x - n - b";

  it("is a disjunction", () => {
    expect(lower(modelOf(text)).program.curves).toEqual([]);
  });

  it.each(["native", "milp"] as const)("is exact on the %s target", async (target) => {
    await expectAnswer([text, 7], { target });
  });
});

it("bounds an argument inside each disjunct", async () => {
  const text = "var x; var y in [0, 7]; (exp(x) - 1 = y) or (x = 0 and y = 0); maximize x";
  const { bound } = await solveText(text, { target: "milp", segments: 8 });
  expect(bound).toBeCloseTo(Math.log(8), 4);
});

it("relaxes products and powers piece by piece, and states the error", async () => {
  const text = "var x, y in [0, 3]; x + y <= 3; maximize x*y + sin(x) - y^3/9";
  const exact = await solveText(text);
  const { objective, bound, approximation } = await solveText(text, {
    target: "milp",
    segments: 16,
  });
  expect(bound).toBeGreaterThanOrEqual(exact.objective!);
  expect(objective).toBeLessThanOrEqual(exact.bound!);
  expect(approximation!.error).toBeLessThan(2 * approximation!.deviation);
});

it("is unbounded where a logarithm's argument is 0 only to within rounding", async () => {
  const text =
    "var x in [-3, 1]; var y in [-1, 1]; minimize log(cos(x + 3*y + 2)) + (3*x + y + 3)*y";
  expect((await solveText(text)).status).toBe("unbounded");
});

it.each(["maximize exp(x)", "maximize (1 + x)*exp(x)"])(
  "does not take the overflow of `%s` for no bound",
  async (text) => {
    const { status } = await solveText(`var x in [0, 1000]; ${text}`);
    expect(status).toBe("limit");
  },
);

it("names the variable whose bound it needs", async () => {
  const answer = await solveText("var rate; var y in [1, 2]; minimize y*rate^3 + sin(rate)");
  expect([answer.status, ...codesOf(answer)]).toEqual(["error", "missing-bound"]);
  expect(answer.diagnostics[0].message).toContain("`rate`");
});

it("ends in limit where the best value is not attained", async () => {
  const answer = await solveText("var x in [0, 1]; minimize -1/x", { timeLimit: 10 });
  expect([answer.status, ...codesOf(answer)]).toEqual(["limit", "curve-undefined"]);
});
