// Valid proofs of random models are made to claim something false, and are then changed at random in
// the hope of getting it through. The truth comes from enumeration, which knows nothing of proofs.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../src/generate/random.js";
import { loadModelText } from "../../src/load/load-model.js";
import { FAMILIES } from "../random/families.js";
import { textOf, type Tree } from "../random/tree.js";
import { truthOf } from "../random/verdict.js";
import { runs } from "../support/effort.js";
import { certifiedAlone, exactModel, premisesFor, verdictOn } from "./support.js";

const MUTANTS = 12;
const PREMISES = /^[^]*\ngiven .*\n/;
const SEED = Number(process.env.RANDOM_SEED ?? 1);
const MODELS = Number(process.env.RANDOM_RUNS ?? runs(8, 40));

function mutated(certificate: string, random: Random): string {
  const lines = certificate.trimEnd().split("\n");
  const at = random.integer(1, lines.length - 1);
  const words = lines[at].split(" ");
  const k = random.integer(Math.min(1, words.length - 1), words.length - 1);
  const edited = (word: string): string[] => lines.with(at, words.with(k, word).join(" "));
  const step = BigInt(random.integer(-3, 3));
  const mutants = [
    () => lines.toSpliced(at, 1),
    () => lines.toSpliced(at, 0, lines[random.integer(1, at)]),
    () => lines.with(at, words.toSpliced(k, 1).join(" ")),
    () => edited(words[k].startsWith("-") ? words[k].slice(1) : `-${words[k]}`),
    () => edited(words[k].replace(":", ":-")),
    () => edited(words[k].replace(/:.*/, "")),
    () => edited(words[k].replace(/\d+$/, (digits) => String(BigInt(digits) + step))),
    () => edited(words[k].replace(/\d+$/, (digits) => String(BigInt(digits) * step))),
    () => edited(words[k].replace(/\d+/, (digits) => String(BigInt(digits) + step))),
    () => lines.with(-1, `end ${["infeasible", "optimal", "feasible", "unbounded"][at % 4]}`),
    () => lines.filter((line) => !line.startsWith("bound ")).with(-1, "end infeasible"),
  ];
  return `${mutants[random.integer(0, mutants.length - 1)]().join("\n")}\n`;
}

/** Each keeps the atoms' numbers where it can, so that the proof gets as far as possible. */
function variantsOf(tree: Tree, random: Random): Tree[] {
  const { variables, constraints } = tree;
  const j = random.integer(0, variables.length - 1);
  const changed = (change: object): Tree => ({
    ...tree,
    variables: variables.with(j, { ...variables[j], ...change }),
  });
  const k = random.integer(0, constraints.length - 1);
  const shifted = JSON.stringify(constraints[k] ?? null).replace(
    /(?<="constant":)-?[\d.]+/g,
    (number) => String(Number(number) + random.integer(-2, 2)),
  );
  return [
    tree,
    changed({
      type: variables[j].type === "real" ? "real" : "integer",
      lower: variables[j].lower - 3,
      upper: variables[j].upper + 3,
    }),
    changed({ type: "real" }),
    ...(constraints.length > 0
      ? [
          { ...tree, constraints: constraints.with(k, JSON.parse(shifted)) },
          { ...tree, constraints: constraints.slice(0, -1) },
        ]
      : []),
  ];
}

function isTrue({ status, objective, bound }, tree: Tree, { lowest, highest }): boolean {
  const sign = tree.objective?.sense === "maximize" ? -1 : 1;
  const slack = (value: number): number => 1e-11 * Math.max(1, Math.abs(value));
  if (status === "infeasible") return highest === Infinity;
  if (status === "unbounded") return lowest === -Infinity;
  if (status === "feasible") return lowest < Infinity;
  return (
    !(sign * objective < lowest - slack(objective)) && !(sign * bound > highest + slack(bound))
  );
}

test.each(Object.entries(FAMILIES))(
  "no false claim about %s gets through",
  async (_, family) => {
    const random = new Random(SEED);
    let refutedClaims = 0;
    for (const tree of fc.sample(family, { seed: SEED, numRuns: MODELS })) {
      const { certificate } = await certifiedAlone(
        exactModel(textOf(tree), { margin: tree.margin }),
      );
      const own = await verdictOn(exactModel(textOf(tree), { margin: tree.margin }), certificate);
      expect(own, textOf(tree)).toMatchObject({
        verified: true,
        status: expect.not.stringMatching("limit"),
      });
      const better = tree.objective?.sense === "maximize" ? -1n : 1n;
      const boastful = certificate.replace(/(?<=^bound )-?\d+(?=\/?(\d*))/gm, (top, bottom) =>
        String(BigInt(top) + better * BigInt(bottom || 1)),
      );
      for (const variant of variantsOf(tree, random)) {
        const { model } = loadModelText(textOf(variant), { margin: tree.margin, exact: true });
        if (!model) continue;
        const truth = truthOf(variant);
        if (!isTrue(own, variant, truth)) refutedClaims++;
        // On the variant's own premises, it is the reasoning that has to fail.
        const premises = `${premisesFor(model).join("\n")}\n`;
        const grafted = [certificate, boastful].map((text) =>
          text.replace(PREMISES, () => premises),
        );
        const forgeries = [certificate, boastful, ...grafted];
        const mutants = Array.from({ length: MUTANTS }, (_, k) =>
          mutated(forgeries[k % 4], random),
        );
        for (const text of [...forgeries, ...mutants]) {
          const verdict = await verdictOn(model, text);
          expect(
            !verdict.verified || isTrue(verdict, variant, truth),
            `${textOf(variant)}\n${text}`,
          ).toBe(true);
        }
      }
    }
    expect(refutedClaims).toBeGreaterThan(0);
  },
  MODELS * 10_000,
);
