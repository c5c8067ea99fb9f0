import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadModelText } from "../../src/load/load-model.js";
import { floor, fraction, fractionText, nearest, ofDecimal } from "../../src/model/fraction.js";
import { positionAt } from "../../src/syntax/source.js";

const build = (text: string, data?: object) => loadModelText(text, { data, exact: true });

function exactValue(expression: string, data?: object): string {
  const parameters = data ? `param ${Object.keys(data)}\n` : "";
  const { model, diagnostics } = build(`${parameters}var x\nminimize (${expression})*x`, data);
  expect(diagnostics).toEqual([]);
  return fractionText(model!.fractionOf!(model!.objective!.expression.coefficients[0] ?? 0));
}

describe("fractions", () => {
  it("round as division and the reading of decimals do", () => {
    const pairs = fc.property(fc.maxSafeInteger(), fc.maxSafeNat(), (top, below) => {
      const bottom = Math.max(1, below);
      expect(nearest(fraction(BigInt(top), BigInt(bottom)))).toBe(top / bottom + 0);
    });
    const decimals = fc.property(fc.bigInt(), fc.integer({ min: -200, max: 200 }), (d, e) => {
      expect(nearest(ofDecimal(`${d}e${e}`))).toBe(Number(`${d}e${e}`));
    });
    fc.assert(pairs, { seed: 1, numRuns: 500 });
    fc.assert(decimals, { seed: 1, numRuns: 500 });
  });

  it("round down on both sides of zero", () => {
    expect([7n, -7n, -6n].map((top) => floor(fraction(top, 2n)))).toEqual([3n, -4n, -3n]);
  });
});

describe("exact constants", () => {
  it.each([
    ["0.1 + 0.2", "3/10"],
    ["1/3 + 1/6", "1/2"],
    ["1/49*49", "1"],
    ["(2/3)^(-3)", "27/8"],
    ["mod(1, 0.3)", "1/10"],
    ["mod(-1, 0.3)", "1/5"],
    ["floor(0.3/0.1)", "3"],
    ["sqrt(0.09) + norm([3, 4]) + exp(0)", "63/10"],
    ["[0.1, 0.7]·[3, 1/7]", "2/5"],
    ["9007199254740993 - 9007199254740990", "3"],
    ["0.12345678901234567890123*1e23", "12345678901234567890123"],
    ["count(1 + 1e-14 <= 1, 0.1*3 = 0.3)", "1"],
    ["1/3 - 0.3333333333333333", "1/30000000000000000"],
    ["(1 + 1e-20) - 1", "1/100000000000000000000"],
    ["ceil(1 + 1e-20) + floor(5 - 1e-20)", "6"],
    ["count(1 + 1e-20 < 1 + 1e-19, 1 + 1e-19 < 1 + 2e-16, 1/3 = 0.3333333333333333)", "2"],
    ["mod(1.5e308, 0.3e308)", "0"],
    ["1.0000000000000002 - 1", "1/5000000000000000"],
  ])("%s is %s", (expression, value) => expect(exactValue(expression)).toBe(value));

  it("keeps the order of fractions that crowd round one double, or refuses them", () => {
    const crowds = fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 2, maxLength: 6 });
    let accepted = 0;
    const property = fc.property(crowds, (steps) => {
      const terms = steps.map((step) => `(1/3 + ${step}e-17)`);
      const { model } = build(`var x[${steps.length}]\nminimize [${terms}]·x`);
      const numbers = model?.objective!.expression.coefficients ?? [];
      accepted += Number(model !== undefined);
      numbers.forEach((number, k) => {
        expect(Math.sign(number - numbers[0])).toBe(Math.sign(steps[k] - steps[0]));
      });
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
    expect(accepted).toBeGreaterThan(50);
  });

  it("reads data as decimals", () => {
    expect(exactValue("sum(a)/b", { a: [0.1, 0.2, 1e-7], b: 3 })).toBe("3000001/30000000");
  });

  it("rounds an integer's bounds without a tolerance", () => {
    const { variables } = build("var k integer in [1e-10, 2.9999999999]").model!;
    expect(variables[0]).toMatchObject({ lower: 1, upper: 2 });
  });

  it.each([
    ["var k in 1..2.9999999999", "not-integer"],
    ["var x[2.0000000001]", "not-integer"],
    ["var x <= [1, 2][2.0000000001]", "not-integer"],
    ["var x <= {0.3: 5, 1: 6}[0.3 + 1e-16]", "no-such-key"],
  ])("has no rounding to forgive in %s", (text, code) => {
    expect(build(text).diagnostics).toMatchObject([{ code }]);
    expect(loadModelText(text, {}).diagnostics).toEqual([]);
  });

  it("bounds a chosen value by its exact range", () => {
    const { model } = build("var x in [0, 0.1]\nvar b binary\n(if b then 3*x else x) >= 0");
    expect(fractionText(model!.fractionOf!(model!.variables[2].upper))).toBe("3/10");
  });

  it.each([
    "x <= pi",
    "x*(x + 1) <= 1",
    "1/x <= 1",
    "x <= sqrt(2)",
    "x <= floor(log(10))",
    "x <= 2^0.5",
    "x <= 1.00000000000000000001",
    "x <= 1e17 + 0.5",
    "x <= 1e-400",
    "x <= 1.1^5000",
    "x <= len(1e16..1e16 + 1)",
    "x <= len(cross(1..1e8 + 1, 1..1e8 + 1))",
    "x <= next(1e16, 1..inf)",
    "forall t in [0, 1]: t*x <= 1",
    "[x, x] in ball([0, 0], 1)",
  ])("refuses %s, with its line", (line) => {
    const [{ code, span }] = build(`var x\n${line}`).diagnostics;
    expect([code, positionAt(span!.source, span!.start).line]).toEqual(["not-certifiable", 2]);
  });
});
