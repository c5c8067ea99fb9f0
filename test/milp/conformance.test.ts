// What every back end must do, with every formulation.
import { describe, expect, test } from "vitest";
import { supports } from "../../src/milp/options.js";
import { startFor } from "../../src/milp/start.js";
import { loadBackEnd } from "../../src/node/back-ends.js";
import { AWKWARD, knapsacks, marketSplit, MODELS, plantedSplit } from "./models.js";
import { BACK_ENDS, codesOf, formulated, formulationsFor, SETTINGS, solve } from "./support.js";

const OPTIONS = {
  highs: { random_seed: "7", presolve: "off", mip_detect_symmetry: "false" },
  "highs-native": { random_seed: "7" },
  cbc: { cuts: "off" },
  glpk: { dfs: true, seed: 7 },
  scip: { "randomization/randomseedshift": 7 },
  "asl:scip": { "randomization/randomseedshift": 7 },
};

const WIDE_GAPS = {
  highs: { mip_rel_gap: 0.2 },
  "highs-native": { mip_rel_gap: 0.2 },
  cbc: { ratio: 0.2 },
  glpk: { mipgap: 0.2 },
  scip: { "limits/gap": 0.2 },
};

const CUTOFFS = {
  highs: { objective_bound: -5 },
  "highs-native": { objective_bound: -5 },
  cbc: { cutoff: -5 },
};

for (const { name: solver, isMissing } of BACK_ENDS) {
  describe.skipIf(isMissing)(solver, () => {
    describe.each(formulationsFor(solver))("%s", (formulation) => {
      test.each(Object.entries(MODELS))("%s", async (_, { text, answer }) => {
        const result = await solve(text, { solver, formulation, timeLimit: 20 });
        if (solver === "jslp" && codesOf(result).includes("unconfirmed")) {
          expect(result.status).toBe("failed");
        } else if (answer === "infeasible") {
          expect(result.status).toBe("infeasible");
        } else {
          expect(result.status).toMatch(/^(optimal|feasible)$/);
          expect(result.objective ?? 0).toBeCloseTo(answer, 9);
          // A repair would hide a fault of the formulation or of the back end's driver.
          expect(codesOf(result)).not.toContain("answer-repaired");
        }
      });
    });

    test.each([
      ["an LP", "var x, y; x - y <= 1; maximize x", "unbounded"],
      ["a ray of integers", "var n, m integer; 2*n = 3*m; maximize n", "unbounded"],
      [
        "a ray beside a choice",
        "var x in [0, 9]; var y; x <= 1 or x >= 5; maximize x + y",
        "unbounded",
      ],
      [
        "an unbounded relaxation without a solution",
        `var x, y in [-1, 1]; var z
        abs(x) = 1; abs(y) = 1; abs(x + y) <= 0.5; abs(x - y) <= 1; maximize z`,
        "infeasible",
      ],
    ])("tells unbounded from infeasible: %s", async (_, text, status) => {
      expect((await solve(text, { solver, timeLimit: 60 })).status).toBe(status);
    });

    test("gives its point to full precision", async () => {
      const { milp } = await formulated("var x, y; 3*x + y = 1e4; y = 0; minimize x");
      const { point } = await (await loadBackEnd(solver)).solve(milp, SETTINGS);
      expect(point![0]).toBeCloseTo(1e4 / 3, solver === "jslp" ? 7 : 10);
    });

    test("reports the size and the root bound", async () => {
      const { stats } = await solve(MODELS["a gap in a range"].text, { solver });
      expect(stats.size).toEqual({ columns: 3, rows: 4, integers: 1, disjunctions: 0 });
      if (supports(solver, "bounds")) expect(stats.rootBound).toBeCloseTo(0, 9);
    });

    test.runIf(supports(solver, "starts"))("takes a start that it would never find", async () => {
      const { text, solution } = plantedSplit();
      const { milp } = await formulated(text);
      const start = startFor(milp, solution, SETTINGS.tolerance);
      const settings = { ...SETTINGS, start, deadline: performance.now() + 60_000 };
      expect((await (await loadBackEnd(solver)).solve(milp, settings)).status).toBe("optimal");
    });

    test.runIf(supports(solver, "threads"))("solves on two threads", async () => {
      const { text, answer } = MODELS["the faces of a max-equation"];
      const result = await solve(text, { solver, threads: 2 });
      expect([result.objective, codesOf(result)]).toEqual([
        expect.closeTo(answer as number, 9),
        [],
      ]);
    });

    test.runIf(supports(solver, "options"))("takes its options, and refuses others", async () => {
      const { text, answer } = MODELS["a gap in a range"];
      const known = await solve(text, { solver, solverOptions: OPTIONS[solver] });
      expect(known.objective).toBe(answer);
      const unknown = await solve(text, { solver, solverOptions: { nonesuch: "1" } });
      expect([unknown.status, ...codesOf(unknown)]).toEqual(["error", "bad-solver-option"]);
    });

    test.runIf(solver in WIDE_GAPS)("proves no optimum within a wider gap of its own", async () => {
      const answer = await solve(knapsacks(), { solver, solverOptions: WIDE_GAPS[solver] });
      expect([answer.status, ...codesOf(answer)]).toEqual(["limit"]);
      expect(answer.bound).toBeGreaterThan(answer.objective! + 1);
    });

    test.runIf(solver in CUTOFFS)(
      "is given no cutoff, under which it would miss solutions",
      async () => {
        const answer = await solve(knapsacks(), { solver, solverOptions: CUTOFFS[solver] });
        expect([answer.status, ...codesOf(answer)]).toEqual(["error", "bad-solver-option"]);
      },
    );

    test.each(Object.entries(AWKWARD))("in awkward units: %s", async (_, { text, answer }) => {
      // Its dense tableau would take minutes.
      if (solver === "jslp" && text.includes("12000")) return;
      const { status, objective = NaN } = await solve(text, { solver, timeLimit: 60 });
      if (solver === "jslp" && status === "failed") return;
      if (!supports(solver, "bounds") && status !== "optimal") return;
      expect([status, objective / answer]).toEqual(["optimal", expect.closeTo(1, 5)]);
    });

    test("stops at a time limit, with a bound that is not above its point", async () => {
      const {
        status,
        bound = 0,
        objective = Infinity,
      } = await solve(marketSplit(), { solver, timeLimit: 0.3 });
      expect(status).toBe("limit");
      expect(bound).toBeLessThan(objective);
    });

    test("stops on an abort, and solves again afterwards", async () => {
      const signal = AbortSignal.timeout(300);
      expect((await solve(marketSplit(), { solver, signal })).status).toBe("limit");
      expect((await solve(MODELS["a finite domain"].text, { solver })).objective).toBeCloseTo(0.7);
    });
  });
}
