import { describe, expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import type { SolveOptions } from "../../src/solve/options.js";
import { codesOf, randomEquations, solve, unpresolved } from "./support.js";

/** In u = x + y and v = x − y: max(u, v) = 1, the far edges of the square [−1, 1]². Minimise u + v. */
const TWO_EDGES = `var x, y in [-5, 5]
  x + y >= -1; x - y >= -1
  max(x + y, x - y) = 1
  minimize 2*x`;
const SHIFTED = generate({ family: "shifted", n: 9, seed: 1 }).text;
const COST = generate({ family: "cost", n: 9, seed: 1 }).text;

const BOUNDED = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => randomEquations(seed, seed % 3 ? 3 : 0.5));
const FREE = [1, 2, 3, 4, 5, 6].map((seed) => randomEquations(seed, Infinity));

describe("against enumeration by HiGHS", () => {
  test.each<[SolveOptions, typeof BOUNDED]>([
    [{ relax: "surrogate" }, [...BOUNDED, ...FREE]],
    [{ relax: "hull" }, [...BOUNDED, ...FREE]],
    [{ relax: "adaptive" }, [...BOUNDED, ...FREE]],
    [{ method: "convexify" }, [...BOUNDED, ...FREE]],
    [{ cell: "simplex" }, BOUNDED],
    [{ cell: "simplex", branch: "space" }, BOUNDED],
    [{ cell: "simplex", relax: "surrogate", indexSplit: "halve" }, BOUNDED],
    [{ branch: "space", relax: "adaptive" }, BOUNDED],
    [{ branch: "double", relax: "hull", select: "bound" }, BOUNDED],
  ])("%j", async (options, models) => {
    for (const { text, verdict } of models) {
      const { status, objective } = await solve(text, options);
      expect(status, text).toBe(typeof verdict === "number" ? "optimal" : verdict);
      if (typeof verdict === "number") expect(objective, text).toBeCloseTo(verdict, 4);
    }
  });
});

describe("relaxations", () => {
  // The convex half is the whole square. The hull is the triangle u + v >= 0.
  test.each([
    ["convex", -2],
    ["adaptive", -2],
    ["surrogate", 0],
    ["hull", 0],
  ] as const)("%s has the root bound %d", async (relax, rootBound) => {
    const { bound, stats } = await unpresolved(TWO_EDGES, { relax });
    expect(bound).toBeCloseTo(0, 5);
    expect(stats.rootBound).toBeCloseTo(rootBound, 6);
  });

  test("only surrogate gets there by cuts", async () => {
    const cutsOf = async (relax: SolveOptions["relax"]) =>
      (await unpresolved(TWO_EDGES, { relax })).stats.cuts;
    expect(await cutsOf("surrogate")).toBeGreaterThan(0);
    expect(await cutsOf("hull")).toBe(0);
    expect(await cutsOf("convex")).toBe(0);
  });

  test("adaptive adds only the pieces that it needs", async () => {
    // Of 40 lines round the unit circle, the optimum needs those that face the objective.
    const text = `var x, y in [-2, 2]
      max(cos(i*pi/20)*x + sin(i*pi/20)*y for i in 1..40) = 1
      maximize x + y`;
    const { bound, stats } = await unpresolved(text, { relax: "adaptive" });
    expect(bound).toBeCloseTo(-Math.SQRT2, 5);
    expect(stats.cuts).toBeGreaterThan(0);
    expect(stats.cuts).toBeLessThan(10);
  });

  test("a hull that would not fit is refused", async () => {
    const text =
      "var x[200] in [-1, 1]; max(sum(sin(i*j)*x_j for j in 1..200) for i in 1..200) = 1";
    expect(codesOf(await solve(text, { relax: "hull" }))).toEqual(["hull-too-large"]);
  });
});

describe("cells", () => {
  test.each(["box", "simplex"] as const)("%s cells alone make no index split", async (cell) => {
    const [byIndex, bySpace] = [await solve(COST), await solve(COST, { branch: "space", cell })];
    expect(bySpace.objective).toBeCloseTo(byIndex.objective!, 4);
    expect(bySpace.stats.indexSplits).toBe(0);
    expect(bySpace.stats.spaceSplits).toBeGreaterThan(0);
  });

  test("a simplex is fitted to bounds that only rows imply", async () => {
    const text = "var x, y; abs(x) + abs(y) <= 4; max(x, 2*y) = 1; minimize x + y";
    expect((await solve(text, { cell: "simplex" })).objective).toBeCloseTo(-3, 6);
  });

  test("simplices on an unbounded domain are refused, with the variable", async () => {
    const result = await solve("var x in [0, 5]\nvar y\nmax(x + y, x - 2) = 1", {
      cell: "simplex",
    });
    expect(result.status).toBe("error");
    expect(result.diagnostics).toMatchObject([
      { code: "simplex-unbounded", line: 2, message: expect.stringContaining("y is unbounded") },
    ]);
  });

  test("an integer keeps its solutions under a disjunct with a fractional bound", async () => {
    const text = "var n in -5..3; n <= -4.625 or n >= 3.5; maximize n";
    const { point } = await unpresolved(text, { branch: "index" });
    expect(point).toEqual(Float64Array.of(-5));
  });
});

describe("sign tests", () => {
  test.each([
    ["negativeSign", "box", "x in [0, 1]; y in [0, 1]; max(x + y, x - y) = 3"],
    // The pieces reach 6 on the box [0, 2]², and only 4 on the triangle.
    ["negativeSign", "simplex", "x >= 0; y >= 0; x + y <= 2; max(x + 2*y, 2*x + y) = 5"],
    // Each piece is below 1 somewhere, and their maximum is at least 2.
    ["positiveSign", "box", "x in [-5, 5]; y in [-5, 5]; max(2 + x + y, 2 - x - y) = 1"],
  ] as const)("%s closes a %s before its LP is solved", async (rule, cell, system) => {
    const { status, stats } = await unpresolved(`var x, y; ${system}`, { branch: "double", cell });
    expect(status).toBe("infeasible");
    expect(stats).toMatchObject({ nodes: 1, pivots: 0, prunes: { [rule]: 1 } });
  });

  test.each(["box", "simplex"] as const)(
    "a %s positive at every vertex keeps its roots",
    async (cell) => {
      const text =
        "var x, y in [-5, 5]; max(x + y, x - y, y - x, -x - y) = 1; x + 2*y = 0; maximize x";
      expect((await solve(text, { branch: "space", cell })).objective).toBeCloseTo(2 / 3, 6);
    },
  );

  test("they do not run where space is not split", async () => {
    const { stats } = await solve(SHIFTED, { branch: "index" });
    expect(Object.keys(stats.prunes!).filter((rule) => rule.endsWith("Sign"))).toEqual([]);
  });
});

describe("sequential convexification", () => {
  const convexify = (text: string) => solve(text, { method: "convexify" });

  test("reaches the optimum by cuts, in one node", async () => {
    const { bound, stats } = await unpresolved(TWO_EDGES, { method: "convexify" });
    expect(bound).toBeCloseTo(0, 5);
    expect(stats).toMatchObject({ nodes: 1, indexSplits: 0, spaceSplits: 0 });
    expect(stats.cuts).toBeGreaterThan(0);
  });

  test("takes binary variables as faces", async () => {
    const text = "var b[4] binary; [5, 7, 4, 3]*b <= 14; maximize [8, 11, 6, 4]*b";
    expect((await convexify(text)).objective).toBe(21);
  });

  test("keeps to one node and a valid bound where the disjuncts are not faces", async () => {
    // The origin lies in the hull of each disjunction; the optimum is 2, at the inner corners.
    const text = `var x, y in [-3, 3]; var t in [0, 9]
      x <= -1 or x >= 1
      y <= -1 or y >= 1
      t >= x + y; t >= x - y; t >= y - x; t >= -x - y
      minimize t`;
    const result = await convexify(text);
    expect(["optimal", "limit"]).toContain(result.status);
    expect(result.bound).toBeLessThanOrEqual(2 + 1e-9);
    expect(result.stats.nodes).toBe(1);
  });

  test("refuses curves", async () => {
    const result = await convexify("var x in [0, 2]; exp(x) = 2");
    expect(codesOf(result)).toEqual(["convexify-needs-polyhedra"]);
  });
});
