// What every back end must do, with every formulation.
import { describe, expect, test } from "vitest";
import { loadBackEnd } from "../../src/node/back-ends.js";
import { marketSplit, MODELS } from "./models.js";
import {
  BACK_ENDS,
  codesOf,
  formulated,
  SETTINGS,
  solve,
  SOLVABLE_FORMULATIONS,
} from "./support.js";

for (const { name: solver, isMissing } of BACK_ENDS) {
  describe.skipIf(isMissing)(solver, () => {
    describe.each(SOLVABLE_FORMULATIONS)("%s", (formulation) => {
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
      expect(stats.rootBound).toBeCloseTo(0, 9);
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
