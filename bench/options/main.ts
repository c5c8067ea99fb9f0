// Nodes and time for each part of the method, on dense max-equations as the dimension grows.
import { formatCount, formatRoughly } from "../../src/results/numbers.js";
import { generate } from "../../src/generate/generate.js";
import type { Model } from "../../src/model/model.js";
import { nodeHost } from "../../src/node/host.js";
import { loadModelText } from "../../src/load/load-model.js";
import { contradiction } from "../../src/solve/agreement.js";
import type { Answer } from "../../src/solve/answer.js";
import type { SolveOptions } from "../../src/solve/options.js";
import { solveModel } from "../../src/solve/solve.js";
import { table } from "../solvers/markdown.js";

const DIMENSIONS = [4, 8, 12, 16, 20, 24];
const FAMILIES = ["planted", "shifted", "cost"] as const;
const SEEDS = [1, 2];
const TIME_LIMIT = 2;

const OPTIONS: Record<string, SolveOptions> = {
  Defaults: {},
  "`--branch index`": { branch: "index" },
  "`--branch space`": { branch: "space" },
  "`--branch double`": { branch: "double" },
  "`--index-split halve`": { indexSplit: "halve" },
  "`--cell simplex`": { cell: "simplex" },
  "`--cell simplex --branch space`": { cell: "simplex", branch: "space" },
  "`--relax convex`": { relax: "convex" },
  "`--relax surrogate`": { relax: "surrogate" },
  "`--relax hull`": { relax: "hull" },
  "`--relax adaptive`": { relax: "adaptive" },
  "`--select bound`": { select: "bound" },
  "`--select residual`": { select: "residual" },
  "`--select measure`": { select: "measure" },
  "`--method convexify`": { method: "convexify" },
};

function modelsOf(n: number, seeds: readonly number[]): Model[] {
  return FAMILIES.flatMap((family) =>
    seeds.map((seed) => loadModelText(generate({ family, n, seed }).text, {}).model!),
  );
}

async function solveEach(models: readonly Model[], options: SolveOptions): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (const model of models) {
    answers.push(
      await solveModel(model, { ...options, threads: 1, timeLimit: TIME_LIMIT }, nodeHost),
    );
  }
  return answers;
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function countUnfinished(answers: readonly Answer[]): number {
  return answers.filter(({ status }) => status === "limit" || status === "failed").length;
}

function cellOf(answers: readonly Answer[]): string {
  const nodes = geometricMean(answers.map(({ stats }) => Math.max(1, stats.nodes)));
  const milliseconds = geometricMean(answers.map(({ stats }) => 1000 * stats.seconds));
  const unfinished = countUnfinished(answers);
  const mark = unfinished > 0 ? ` (${unfinished})` : "";
  return `${formatCount(Math.round(nodes))} / ${formatRoughly(milliseconds)}${mark}`;
}

// Other seeds warm the JIT compiler, which would otherwise charge its work to the first rows.
for (const options of Object.values(OPTIONS)) await solveEach(modelsOf(6, [101, 102]), options);

const columns = [];
for (const n of DIMENSIONS) {
  const models = modelsOf(n, SEEDS);
  columns.push({ models, references: await solveEach(models, {}) });
}

const rows: string[][] = [];
for (const [name, options] of Object.entries(OPTIONS)) {
  const row = [name];
  for (const { models, references } of columns) {
    const answers = await solveEach(models, options);
    answers.forEach((answer, k) => {
      if (contradiction(answer, references[k])) throw new Error(`${name} contradicts the defaults`);
    });
    row.push(cellOf(answers));
    if (2 * countUnfinished(answers) >= answers.length) break;
  }
  console.error(row.join("  "));
  rows.push([...row, ...DIMENSIONS.slice(row.length - 1).map(() => "")]);
}
console.log(table(["Option", ...DIMENSIONS.map((n) => `n = ${n}`)], rows, 1));
