// Random source texts, solved every way and judged by exact enumeration. For a long hunt:
//   RANDOM_RUNS=2000 RANDOM_SEED=7 npx vitest run test/random
import fc from "fast-check";
import { test } from "vitest";
import { runs } from "../support/effort.js";
import { FAMILIES } from "./families.js";
import { judge, methods } from "./judge.js";
import { textOf } from "./tree.js";
import { truthOf } from "./verdict.js";

const RUNS = Number(process.env.RANDOM_RUNS ?? runs(5, 40));
const SEED = Number(process.env.RANDOM_SEED ?? 1);

test.each(Object.entries(FAMILIES))(
  "every method is right about %s",
  async (_, family) => {
    const shown = family.map((tree) => ({ ...tree, [fc.toStringMethod]: () => textOf(tree) }));
    const property = fc.asyncProperty(shown, methods, async (tree, chosen) => {
      const truth = truthOf(tree);
      for (const method of chosen) await judge(tree, truth, method);
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
  },
  RUNS * 5000,
);
