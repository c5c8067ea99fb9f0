import loadHighs from "highs";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/generate/random.js";
import { nodeHost } from "../../src/node/host.js";
import { solveModel } from "../../src/solve/solve.js";
import { fileModel } from "../formats/support.js";
import { codesOf, solve } from "../parts/support.js";
import { runs } from "../support/effort.js";

const highs = await loadHighs();
const RELATIONS = ["<=", ">=", "="];

const pricesOf = async (text: string) => (await solve(text, { duals: true })).constraints!;
const price = (slack: number, dual: number, digits = 7) => ({
  slack: expect.closeTo(slack, digits),
  dual: expect.closeTo(dual, digits),
});

/** Feasible at a hidden point. Its numbers have so many digits that no vertex is degenerate. */
function randomLp(seed: number) {
  const random = new Random(seed);
  const real = (least: number, most: number) => random.integer(least * 997, most * 997) / 997;
  const size = random.integer(3, 9);
  const vector = (least: number, most: number) =>
    Array.from({ length: size }, () => real(least, most));
  const hidden = vector(1, 9);
  const sum = (coefficients: number[], times: string) =>
    coefficients.map((a, j) => `${a < 0 ? "-" : "+"} ${Math.abs(a)}${times}x${j}`).join(" ");
  const rows = Array.from({ length: random.integer(2, 8) }, (_, i) => {
    const coefficients = vector(-5, 5);
    const relation = RELATIONS[random.integer(0, i < 2 ? 2 : 1)];
    const room = { "<=": 1, ">=": -1, "=": 0 }[relation]! * real(1, 6);
    const limit = coefficients.reduce((total, a, j) => total + a * hidden[j], room);
    return {
      limit,
      text: (times: string) =>
        `r${i}: 0${times}x0 ${sum(coefficients, times)} ${relation} ${limit}`,
    };
  });
  const [sense, cost] = [seed % 2 ? "minimize" : "maximize", vector(-9, 9)];
  const names = hidden.map((_, j) => `x${j}`);
  const model = [
    `var ${names.join(", ")} in [0, 10]`,
    ...rows.map(({ text }) => text("*")),
    `${sense} 0 ${sum(cost, "*")}`,
  ];
  const file = [
    `${sense} ${sum(cost, " ")}\nsubject to`,
    ...rows.map(({ text }) => text(" ").replace(" 0 x0", "")),
    `bounds\n${names.map((name) => `${name} <= 10`).join("\n")}\nend`,
  ];
  return { model: model.join("\n"), file: file.join("\n"), rows };
}

test("on random LPs, slacks and duals are those of HiGHS", async () => {
  let priced = 0;
  for (let seed = 1; seed <= runs(50, 150); seed++) {
    const { model, file, rows } = randomLp(seed);
    const expected = highs.solve(file).Rows as { Name: string; Primal: number; Dual: number }[];
    const constraints = await pricesOf(model);
    expect(expected).toHaveLength(rows.length);
    expected.forEach(({ Name, Primal, Dual }, i) => {
      expect(constraints[Name], model).toEqual(price(Math.abs(rows[i].limit - Primal), Dual, 5));
      priced += Number(Dual !== 0);
    });
  }
  expect(priced).toBeGreaterThan(runs(60, 200));
});

/** Each of its four labelled rows has `shift[i]` added to its right-hand side. */
function randomDisjunctive(seed: number, shift: number[]): string {
  const random = new Random(seed);
  const real = (most: number) => random.integer(-most * 997, most * 997) / 997;
  const form = () => `([${real(4)}, ${real(4)}, ${real(4)}, ${real(4)}]·x)`;
  const limit = (i: number) => `${real(5)} + ${shift[i]}`;
  return `var x[4] in [-6, 6]
    var n in -3..3
    r0: ${form()} + ${real(2)}*n <= ${limit(0)}
    r1: max(${form()}, ${form()}, ${form()}) ${RELATIONS[seed % 3]} ${limit(1)}
    r2: ${form()} >= ${limit(2)} or ${form()} <= ${limit(2)}
    r3: abs(${form()}) - min(${form()}, ${form()}) ${RELATIONS[seed % 2]} ${limit(3)}
    ${form()} <= ${real(5)} or (${form()} = ${real(5)} and n >= 1)
    ${seed % 4 < 2 ? "minimize" : "maximize"} ${form()} + ${real(3)}*n + abs(${form()})`;
}

test.each(["native", "milp"] as const)(
  "on disjunctive models, a dual is what a solve with a little more gives (%s)",
  async (target) => {
    const STEP = 1e-4;
    let priced = 0;
    for (let seed = 1; seed <= (target === "native" ? 60 : 8); seed++) {
      const text = randomDisjunctive(seed, [0, 0, 0, 0]);
      const { objective, constraints } = await solve(text, { target, duals: true, gap: 1e-9 });
      if (objective === undefined) continue;
      for (const i of [0, 1, 2, 3]) {
        const moved = await solve(randomDisjunctive(seed, [0, 0, 0, 0].with(i, STEP)), {
          gap: 1e-9,
        });
        const { dual } = constraints![`r${i}`];
        expect(dual, `r${i} of ${text}`).toBeCloseTo((moved.objective! - objective) / STEP, 3);
        priced += Number(dual !== 0);
      }
    }
    expect(priced).toBeGreaterThan(target === "native" ? 80 : 8);
  },
);

describe("the right-hand side is the one that was written", () => {
  test.each([
    ["x >= 3", price(0, 2)],
    ["3 <= x", price(0, -2)],
    ["x = 3", price(0, 2)],
    ["3 = x", price(0, -2)],
    ["x > 3", price(0, 2)],
    ["not (x <= 3)", price(0, 2)],
    ["1000*x >= 3000", price(0, 0.002)],
    ["x <= 7", price(7, 0)],
    ["3 <= x <= 8", price(0, 2)],
    ["8 >= x >= 3", price(0, 2)],
    ["-2 <= x <= 8", price(2, 0)],
  ])("%s", async (constraint, expected) => {
    expect((await pricesOf(`var x in [0, 10]\nc: ${constraint}\nminimize 2*x`)).c).toEqual(
      expected,
    );
  });
});

test("at a degenerate optimum, the dual is the rate for a rise", async () => {
  const prices = await pricesOf("var x\na: x >= 3\nb: 2*x >= 6\nminimize x");
  expect(prices).toEqual({ a: price(0, 1), b: price(0, 0.5) });
  const capped = await pricesOf("var x\na: x <= 3\nb: x <= 3\nmaximize x");
  expect(capped).toEqual({ a: price(0, 0), b: price(0, 0) });
});

test("a row of integers has slack and no price, and a row that is switched off has no slack", async () => {
  const prices = await pricesOf(`var n in 0..9; var on binary; var x in [0, 9]
    whole: 2*n <= 7
    guard: on => x <= 4
    maximize n + x - on`);
  expect(prices).toEqual({ whole: price(1, 0), guard: { dual: 0 } });
});

test("blocks, vectors and indices nest as objects", async () => {
  const prices = await pricesOf(`var x[2], y[2] in [0, 9]
    caps: x <= [4, 5]
    pair: forall i in 1..2 {
      y_i <= i
      y_i >= -1
    }
    maximize x_1 + 2*x_2 + 3*sum(y)`);
  expect(prices).toEqual({
    caps: { 1: price(0, 1), 2: price(0, 2) },
    pair: { 1: { 1: price(0, 3), 2: price(2, 0) }, 2: { 1: price(0, 3), 2: price(3, 0) } },
  });
});

test("a row without variables keeps its place, with its slack and no price", async () => {
  const prices = await pricesOf(`var x[2] in [0, 9]
    caps: [[1, 0], [0, 0], [0, 1]]*x <= [3, 4, 5]
    each: forall i in 0..1: 1 <= 2 + sum(x_j for j in 1..2 where j = i) <= 20
    both: x_1 - x_1 = 0 and x_2 <= 7
    alone: 8 > 1
    maximize x_1 + 2*x_2`);
  expect(prices).toEqual({
    caps: { 1: price(0, 1), 2: price(4, 0), 3: price(0, 2) },
    each: { 0: price(1, 0), 1: price(4, 0) },
    both: { 1: price(0, 0), 2: price(2, 0) },
    alone: price(7, 0),
  });
});

test("each row of an LP file has one price, an empty row and a range too", async () => {
  const model = fileModel(
    "m.lp",
    "max\n 3 x + y\nst\n none: 0 x <= 4\n both: 1 <= x + y <= 2\nend",
  );
  expect((await solveModel(model, { duals: true }, nodeHost)).constraints).toEqual({
    none: price(4, 0),
    both: price(0, 3),
  });
});

test.each([
  // The optimum is √2·r, r², and −log r.
  ["var x[2]\nc: norm(x) <= 3\nmaximize x_1 + x_2", Math.SQRT2],
  ["var x in [-9, 9]\nc: x >= 3\nminimize x^2", 6],
  ["var x in [0.1, 9]\nc: x <= 4\nminimize -log(x)", -0.25],
  ["var x in [0, 9]\nc: x^2 >= 4\nminimize x", 0.25],
])("a curve is priced by its tangent: %j", async (text, dual) => {
  expect((await pricesOf(text)).c.dual).toBeCloseTo(dual, 2);
});

test("a model without labels, or without a solution, has no prices", async () => {
  expect(codesOf(await solve("var x in [0, 1]\nminimize x", { duals: true }))).toEqual([
    "no-duals",
  ]);
  expect(await pricesOf("var x in [0, 1]\nc: x >= 2\nminimize x")).toBeUndefined();
});
