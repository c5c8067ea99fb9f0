// Models in awkward numbers, held to their exact answers. ./hunt.ts makes a long run of the same.
import { expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { KINDS, Original, Trial } from "./trial.js";

test.each(KINDS)("no method is wrong about %s, and the default answers", async (kind) => {
  for (let seed = 1; seed <= runs(8, 60); seed++) {
    const trial = new Trial(new Original(kind, seed), seed);
    for (const [turn, method] of trial.methods.entries()) {
      const { verdict, reason } = await trial.judge(method);
      const shown = `${JSON.stringify(method)} gave ${reason} for\n${trial.text}`;
      expect(turn === 0 ? ["right"] : ["right", "open"], shown).toContain(verdict);
    }
  }
});
