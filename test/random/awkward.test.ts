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

test.each([
  ["a fixed variable cannot mend a row", "scaled", 44377, { branch: "index", select: "measure" }],
  ["a forgiven reduced cost is paid at a far vertex", "nearlyParallel", 71888, { presolve: false }],
  ["variables fixed at zero excuse no disjunct", "scaled", 94073, {}],
  ["a value fixed by substitution may be rounded", "scaled", 12923, {}],
  ["a forgiven remainder cannot refute a far vertex", "nearlyParallel", 97681, {}],
])("%s", async (_, kind, seed, method) => {
  const trial = new Trial(new Original(kind, Math.floor(seed / 4)), seed);
  expect(await trial.judge({ threads: 1, ...method })).toMatchObject({ verdict: "right" });
});
