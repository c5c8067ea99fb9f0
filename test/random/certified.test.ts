// A verified certificate as the oracle. It reaches the awkward models with no tolerance at all, and
// judges the ordinary search on them.
import { expect, test } from "vitest";
import { loadModelText } from "../../src/load/load-model.js";
import { nodeHost } from "../../src/node/host.js";
import { solveModel } from "../../src/solve/solve.js";
import { certified, verdictOn } from "../certificates/support.js";
import { runs } from "../support/effort.js";
import { modelOf } from "../support/model.js";
import { KINDS, Original, Trial } from "./trial.js";

const RUNS = Number(process.env.RANDOM_RUNS ?? runs(6, 40));
const SEED = Number(process.env.RANDOM_SEED ?? 1);
const SLACK = 2e-5;

test.each(KINDS)(
  "the search agrees with the certificates of %s models",
  async (kind) => {
    let covered = 0;
    for (let seed = SEED; seed < SEED + RUNS; seed++) {
      const { text, margin } = new Trial(new Original(kind, seed), seed);
      const { model: exact, diagnostics } = loadModelText(text, { margin, exact: true });
      if (diagnostics.some(({ code }) => code === "not-certifiable")) continue;
      covered++;
      const { answer, certificate } = await certified(exact);
      const proven = await verdictOn(exact, certificate);
      expect(proven, text).toMatchObject({ verified: true, status: answer.status });
      expect(proven.status, text).not.toBe("limit");
      const { status, bound } = await solveModel(
        modelOf(text, { margin }),
        { threads: 1, timeLimit: 20 },
        nodeHost,
      );
      // Within its tolerance the search may find points that are not there, but it may lose none.
      if (proven.status !== "infeasible") expect(status, text).not.toBe("infeasible");
      if (proven.status === "unbounded") expect(status, text).not.toBe("optimal");
      if (proven.status !== "optimal" || bound === undefined) continue;
      const excess = (exact.objective.sense === "maximize" ? -1 : 1) * (bound - proven.objective);
      expect(excess, text).toBeLessThanOrEqual(SLACK * Math.max(1, Math.abs(bound)));
    }
    expect(covered).toBeGreaterThan(RUNS / 2);
  },
  RUNS * 30_000,
);
