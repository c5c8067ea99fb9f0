// Random small nonlinear models, each written twice: as text, and as functions of this file's own.
import fc from "fast-check";
import { expect, it } from "vitest";
import { SEEDED } from "../convex/arbitraries.js";
import { runs } from "../support/effort.js";
import { solveText } from "./solve.js";

interface Term {
  readonly text: string;
  /** NaN where it is undefined. */
  readonly at: (x: number, y: number) => number;
}

const STEPS = 120;
const small = fc.constantFrom(-3, -2, -1, -0.5, 0.5, 1, 2, 3);

const UNARY: Record<string, (z: number) => number> = {
  "(@)^2": (z) => z ** 2,
  "(@)^3": (z) => z ** 3,
  "(@)^4": (z) => z ** 4,
  "(@)^0.6": (z) => z ** 0.6,
  "(@)^1.5": (z) => z ** 1.5,
  "(@)^(-1)": (z) => (z === 0 ? NaN : 1 / z),
  "(@)^(-2)": (z) => (z === 0 ? NaN : z ** -2),
  "(@)^(-0.5)": (z) => (z === 0 ? NaN : z ** -0.5),
  "exp((@)/4)": (z) => Math.exp(z / 4),
  "log(@)": Math.log,
  "sqrt(@)": Math.sqrt,
  "sin(@)": Math.sin,
  "cos(@)": Math.cos,
  "abs(@)": Math.abs,
};

const BINARY: Record<string, (a: number, b: number) => number> = {
  "(@)*(#)": (a, b) => a * b,
  "(@)/(#)": (a, b) => (b === 0 ? NaN : a / b),
  "@ + #": (a, b) => a + b,
  "max(@, #)": Math.max,
};

/** Those that are read as a whole, or restated in logarithms. */
const COMPOSITE: Record<string, (a: number, b: number) => number> = {
  "(@)^2/(#)": (a, b) => (b === 0 ? NaN : a ** 2 / b),
  "(@)^0.3*(#)^0.6": (a, b) => a ** 0.3 * b ** 0.6,
  "sqrt(@)*(#)^(-1.5)": (a, b) => (b === 0 ? NaN : Math.sqrt(a) * b ** -1.5),
  "1/((@)*sqrt(#))": (a, b) => (a * b === 0 ? NaN : 1 / (a * Math.sqrt(b))),
  "(@)^3*exp(#)": (a, b) => a ** 3 * Math.exp(b),
  "(@)*log((@)/(#))": (a, b) => (b === 0 ? NaN : a * Math.log(a / b)),
  "log(1 + exp(@) + 2*exp(#))": (a, b) => Math.log(1 + Math.exp(a) + 2 * Math.exp(b)),
};

const affine = fc.oneof(
  fc.constantFrom<Term>({ text: "x", at: (x) => x }, { text: "y", at: (_, y) => y }),
  fc.tuple(small, small, small).map(([a, b, c]): Term => ({
    text: `(${a})*x + (${b})*y + (${c})`,
    at: (x, y) => a * x + b * y + c,
  })),
);

function term(depth: number): fc.Arbitrary<Term> {
  if (depth === 0) return affine;
  const inner = fc.oneof(affine, term(depth - 1));
  return fc.oneof(
    fc.tuple(fc.constantFrom(...Object.entries(UNARY)), inner).map(([[text, f], a]): Term => ({
      text: text.replace("@", a.text),
      at: (x, y) => f(a.at(x, y)),
    })),
    pair(BINARY, inner),
    pair(COMPOSITE, affine),
  );
}

function pair(functions: typeof BINARY, inner: fc.Arbitrary<Term>): fc.Arbitrary<Term> {
  return fc
    .tuple(fc.constantFrom(...Object.entries(functions)), inner, inner)
    .map(([[text, f], a, b]) => ({
      text: text.replaceAll("@", a.text).replace("#", b.text),
      at: (x, y) => f(a.at(x, y), b.at(x, y)),
    }));
}

const range = fc.tuple(fc.constantFrom(-3, -1, 0, 0.1, 0.5), fc.constantFrom(1, 2, 4));
const comparison = fc.record({ left: term(2), sign: fc.constantFrom(1, -1), right: small });
const model = fc.record({
  ranges: fc.tuple(range, range),
  isWhole: fc.constantFrom(false, false, false, true),
  clauses: fc.array(fc.array(comparison, { minLength: 1, maxLength: 2 }), { maxLength: 2 }),
  cost: fc.tuple(term(2), term(1), small),
});

it("finds no sampled point that beats a bound", async () => {
  let [count, settled] = [0, 0];
  const property = fc.asyncProperty(model, async ({ ranges, isWhole, clauses, cost }) => {
    const [[x0, x1], [y0, y1]] = ranges;
    const text = [
      `var x in [${x0}, ${x1}]`,
      `var y ${isWhole ? "integer" : ""} in [${y0}, ${y1}]`,
      ...clauses.map((clause) =>
        clause
          .map(({ left, sign, right }) => `${left.text} ${sign > 0 ? "<=" : ">="} ${right}`)
          .join(" or "),
      ),
      `minimize ${cost[0].text} + (${cost[2]})*(${cost[1].text})`,
    ].join("\n");
    let best = Infinity;
    for (let i = 0; i <= STEPS; i++) {
      for (let j = 0; j <= STEPS; j++) {
        const x = x0 + ((x1 - x0) * i) / STEPS;
        const y = isWhole
          ? Math.ceil(y0) + (j % (y1 - Math.ceil(y0) + 1))
          : y0 + ((y1 - y0) * j) / STEPS;
        const holds = clauses.every((clause) =>
          clause.some(({ left, sign, right }) => sign * (left.at(x, y) - right) <= -1e-9),
        );
        const value = cost[0].at(x, y) + cost[2] * cost[1].at(x, y);
        if (holds && Math.abs(value) < 1e9) best = Math.min(best, value);
      }
    }
    const { status, bound = -Infinity } = await solveText(text, { timeLimit: 1 });
    count++;
    if (status !== "limit") settled++;
    expect(status, text).not.toBe("failed");
    if (status === "infeasible") expect(best, text).toBe(Infinity);
    else expect(bound, text).toBeLessThanOrEqual(best + 1e-7 * Math.max(1, Math.abs(best)));
  });
  await fc.assert(property, { ...SEEDED, numRuns: runs(15, 300), endOnFailure: true });
  expect(settled).toBeGreaterThan(count / 2);
}, 300_000);
