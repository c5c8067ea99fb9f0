import { describe, expect, it } from "vitest";
import { compare, compile, load } from "../../src/index.js";
import { CONTINUA, CONVEX, NOT_CONVEX } from "./cases.js";
import { codesOf, solveText } from "./solve.js";

const ELLIPSOID = CONVEX["a linear cost on an ellipsoid"];

describe.each([
  ELLIPSOID,
  CONVEX["roots under a budget"],
  NOT_CONVEX["two spheres that meet in a circle"],
  NOT_CONVEX["a product as a difference of squares"],
  CONTINUA["two arcs"],
  CONTINUA["the best quadratic for a cube"],
  CONTINUA["a maximised supremum"],
])("the polytope method on %s", (text, optimum) => {
  it("reports an error that holds the true answer, and falls as the polytopes get finer", async () => {
    const reports = [];
    for (const segments of [7, 31, 127]) {
      const { objective, bound, approximation } = await solveText(text, {
        method: "polytope",
        segments,
      });
      const [low, high] = [objective!, bound!].sort((a, b) => a - b);
      expect(low - 1e-7 <= Number(optimum) && Number(optimum) <= high + 1e-7).toBe(true);
      expect(approximation!.error).toBeCloseTo(high - low, 12);
      reports.push(approximation!.error!);
    }
    expect(reports[1]).toBeLessThan(reports[0]);
    expect(reports[2]).toBeLessThan(Math.min(reports[1], reports[0] / 10));
  });
});

describe("the polytope method", () => {
  it("refines until the tolerance is met", async () => {
    const [text, optimum] = ELLIPSOID;
    const solved = (tolerance: number) => solveText(text, { method: "polytope", tolerance });
    const [rough, fine] = [await solved(1e-2), await solved(1e-5)];
    expect([rough.status, fine.status]).toEqual(["optimal", "optimal"]);
    expect(fine.approximation!.segments).toBeGreaterThan(rough.approximation!.segments);
    expect(fine.bound).toBeCloseTo(Number(optimum), 3);
  });

  it("takes a continuum with one free variable", async () => {
    const text = "var x; forall s in [0, 1], t in [0, s]: t*(1 - s) <= x; minimize x";
    const answer = await solveText(text, { method: "polytope", tolerance: 1e-4 });
    expect(answer).toMatchObject({ status: "optimal", objective: expect.closeTo(0.25, 4) });
  });

  it("stops while it builds the polytopes, if its time is up", async () => {
    const answer = await solveText(CONTINUA["two arcs"][0], { segments: 64, timeLimit: 0 });
    expect([answer.status, answer.approximation]).toEqual(["limit", undefined]);
  });

  it("calls a model infeasible when its approximation is", async () => {
    const [text] = CONVEX["disjoint balls"];
    expect((await solveText(text, { method: "polytope" })).status).toBe("infeasible");
  });

  it.each([
    ["var x; minimize x^2 - x", 8, "approximation-needs-bound"],
    ["var x in [0, 1]; minimize x^2 - x", 100_000, "approximation-too-large"],
  ])("refuses %s with %d segments", async (text, segments, code) => {
    expect(codesOf(await solveText(text, { segments }))).toEqual([code]);
  });
});

describe("the MILP side", () => {
  it("states the error of what it writes", async () => {
    // A chord of x² over a length h is h²/4 above the tangent in its middle, at both ends.
    const model = await load("var x in [0, 4]; minimize 3*x - x^2");
    const { text, diagnostics } = await compile(model, { target: "milp", segments: 8 });
    expect(text).toContain("Binaries");
    expect(diagnostics).toMatchObject([
      { code: "approximation-error", message: expect.stringContaining("at most 0.0625") },
    ]);
  });

  it("shows its error beside the native answer", async () => {
    const [text, optimum] = NOT_CONVEX["two spheres that meet in a circle"];
    const { agree, runs } = await compare(await load(text), { segments: 8 });
    const [native, milp] = runs;
    expect([agree, native.status, milp.status]).toEqual([true, "optimal", "limit"]);
    expect(Math.abs(milp.objective! - Number(optimum))).toBeLessThan(milp.approximation!.error!);
  });
});
