import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadModelText } from "../../src/load/load-model.js";
import type { SolveOptions } from "../../src/solve/options.js";
import { SEEDED } from "../convex/arbitraries.js";
import { runs } from "../support/effort.js";
import { CONTINUA, CONVEX, NOT_CONVEX, type Cases } from "./cases.js";
import { randomModel, REACH } from "./random-model.js";
import { codesOf, expectAnswer, solveText } from "./solve.js";

describe.each(Object.entries({ CONVEX, NOT_CONVEX, CONTINUA }))("closed forms: %s", (_, cases) => {
  it.each(Object.entries(cases))("%s", async (_, model) => void (await expectAnswer(model)));
});

describe("double branching", () => {
  describe.each([CONTINUA["a conjugate function"], NOT_CONVEX["the long axis of an ellipsoid"]])(
    "on %s",
    (...model) => {
      it.each([
        { branch: "index", splits: [true, false] },
        { branch: "space", splits: [false, true] },
        { branch: "double", splits: [true, true] },
      ] as const)("splits what --branch $branch says", async ({ branch, splits }) => {
        const { stats } = await expectAnswer(model as Cases[string], { branch });
        expect([stats.indexSplits! > 0, stats.spaceSplits! > 0]).toEqual(splits);
      });
    },
  );

  it("follows the tolerance", async () => {
    const model = NOT_CONVEX["the long axis of an ellipsoid"];
    const rough = await expectAnswer(model, { tolerance: 1e-1 });
    const fine = await expectAnswer(model, { tolerance: 1e-8 });
    expect(rough.stats.nodes).toBeLessThan(fine.stats.nodes);
  });
});

it("finds a smooth optimum's place, and not only its value, by Newton steps", async () => {
  const { values } = await solveText("var x[3]; norm(x) = 3; maximize [1, 2, 2]·x");
  expect(values!.x).toEqual([1, 2, 2].map((entry) => expect.closeTo(entry, 7)));
});

it.each([
  ["forall t in [0, 1]: exp(t) >= 1 + t*x; maximize x", 1],
  ["forall t in [1, 2]: log(t) <= x*(t - 1); minimize x", 1],
  ["forall t in [0, 3]: cos(t) >= 1 - x*t^2; minimize x", 0.5],
])(
  "gains little from the tolerance where no point is strictly feasible: %s",
  async (text, optimum) => {
    const { status, objective } = await solveText(`var x; ${text}`);
    expect(status).toBe("optimal");
    expect(Math.abs(objective! - optimum)).toBeLessThan(1e-5);
  },
);

it("bounds the root by the convex hull of the discs under --relax hull", async () => {
  const text = `
    var x[2] in [-9, 9]
    x in ball([4, 0], 1) or x in ball([0, 4], 1)
    minimize sum(x)`;
  const rootBound = async (relax: "convex" | "hull") =>
    (await solveText(text, { relax })).stats.rootBound!;
  expect(await rootBound("hull")).toBeCloseTo(4 - Math.SQRT2, 3);
  expect(await rootBound("convex")).toBeLessThan(0);
});

describe("what cannot be proven", () => {
  it.each([
    ["var x, y; x + y <= 2e9; maximize log(x) + log(y)", 2 * Math.log(1e9), "curve-unsettled"],
    ["var x, y; x^2 - y^2 = 1; x >= 0; maximize -2*x - y", -Math.sqrt(3), "curve-unbounded"],
  ])("is a limit whose gap holds the optimum: %s", async (text, optimum, code) => {
    const answer = await solveText(text);
    expect([answer.status, codesOf(answer)]).toEqual(["limit", [code]]);
    expect(answer.objective).toBeLessThan(optimum + 1e-6);
    expect(answer.bound ?? Infinity).toBeGreaterThan(optimum);
  });

  it.each([
    "var x, y; norm([1, 2*x - 1]) + min(x - sqrt(t + 1)*y + exp(-t) for t in [-1, 2]) = 0.65; minimize x",
    "var x[2]; max(u·x) = 1 over u in ball([1, 0], 1); minimize x_1",
  ])("gets no bound where the objective falls along a curve without end: %s", async (text) => {
    const { status, bound } = await solveText(text);
    expect(["limit", "unbounded"]).toContain(status);
    expect(bound).toBeUndefined();
  });

  it("is not called unbounded along a curve that leaves the integers", async () => {
    const text = "var x, y integer; y = exp(x); maximize y";
    expect((await solveText(text, { timeLimit: 0.1 })).status).toBe("limit");
  });

  it.each([
    ["log(t) * x", "t in [-1, 1]", "undefined-value"],
    ["sqrt(t - 0.5) * x", "t in [0, 1]", "undefined-value"],
    ["x / (t - 0.3)", "t in [0, 1]", "undefined-value"],
    ["tan(t) * x", "t in [0, 2]", "undefined-value"],
    ["u_1 * x", "u in polytope([[1, 0], [0, 1]], [1, 1])", "unbounded-index-set"],
    ["u_1 * x", "u in polytope([[1], [-1]], [1, -2])", "empty-max"],
  ])("is an error for %s over %s", (body, binder, code) => {
    expect(codesOf(loadModelText(`var x; max(${body}) <= 1 over ${binder}`))).toEqual([code]);
  });
});

it("proves no bound that a sampled solution beats", async () => {
  const steps = Array.from({ length: 13 }, (_, k) => REACH * (k / 6 - 1));
  const grid = steps.flatMap((x) => steps.map((y) => [x, y]));
  const variant = fc.constantFrom<SolveOptions>(
    {},
    { branch: "double" },
    { branch: "index", relax: "hull" },
    { segments: 12 },
  );
  const property = fc.asyncProperty(randomModel, variant, async (model, options) => {
    const { status, bound, objective, values } = await solveText(model.text, options);
    if (!options.segments) expect(status).toBe("optimal");
    const solutions = [model.planted, ...grid.filter((point) => model.violation(point) <= 0)];
    expect(bound).toBeLessThan(Math.min(...solutions.map(model.objective)) + 1e-7);
    if (!values) return;
    const point = [values.x, values.y] as number[];
    expect(model.violation(point)).toBeLessThan(2e-5);
    expect(model.objective(point)).toBeCloseTo(objective!, 6);
  });
  await fc.assert(property, { ...SEEDED, numRuns: runs(10, 30) });
});
