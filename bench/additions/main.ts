// `npm run bench:additions -- [FIRST SEED] [FLAGS OF solve]`: what a harmless line costs.
import { spawnSync } from "node:child_process";
import { formatRoughly } from "../../src/results/numbers.js";
import { generate } from "../../src/generate/generate.js";
import { packagePath } from "../../src/node/package-path.js";
import type { Result } from "../../src/solve/result.js";
import { table } from "../solvers/markdown.js";
import { ADDITIONS, PLAIN_MODELS, type Plain } from "./variants.js";

const SEEDS = 3;
const TIME_LIMIT = 20;
/** A variant may take this many times as long as its plain model, and these seconds more. */
const MOST_FACTOR = 3;
const MOST_EXTRA = 0.3;
const AGREEMENT = 1e-4;

const [firstSeed = "1001", ...flags] = process.argv.slice(2);

/** In a process of its own, so that no run warms the JIT compiler for another. */
function solve(input: string): Result {
  const command = ["solve", "-", "--json", "--threads", "1", "--time-limit", `${TIME_LIMIT}`];
  const qlac = packagePath("dist", "qlac.js");
  const run = spawnSync(process.execPath, [qlac, ...command, ...flags], {
    input,
    encoding: "utf8",
  });
  return JSON.parse(run.stdout) as Result;
}

function agrees(variant: Result, plain: Result, factor: number): boolean {
  const expected = factor * (plain.objective ?? 0);
  const difference = Math.abs((variant.objective ?? 0) - expected);
  return (
    variant.status === plain.status && difference <= AGREEMENT * Math.max(1, Math.abs(expected))
  );
}

/** By addition: the seconds of each seed, which are marked where they pass the allowance. */
function columnOf(model: Plain): string[] {
  const { family, n, m } = model;
  const cells = Array.from({ length: 1 + Object.keys(ADDITIONS).length }, (): string[] => []);
  for (let seed = Number(firstSeed); seed < Number(firstSeed) + SEEDS; seed++) {
    const { name, text } = generate({ family, n, m, seed });
    const plain = solve(text);
    cells[0].push(formatRoughly(plain.stats.seconds));
    Object.entries(ADDITIONS).forEach(([title, add], k) => {
      const variant = add(text, model);
      if (!variant) return;
      const result = solve(variant.text);
      const isSlow = result.stats.seconds > MOST_FACTOR * plain.stats.seconds + MOST_EXTRA;
      const isWrong = !agrees(result, plain, variant.factor ?? 1);
      if (isWrong) console.error(`${name}, ${title}: ${result.status} ${result.objective}`);
      if (isSlow || isWrong) process.exitCode = 1;
      const seconds = formatRoughly(result.stats.seconds);
      cells[k + 1].push(isSlow || isWrong ? `**${seconds}**` : seconds);
    });
  }
  return cells.map((seconds) => seconds.join(", "));
}

const columns = PLAIN_MODELS.map(columnOf);
const titles = PLAIN_MODELS.map(({ family, n, m }) => `\`${family}\` ${n} × ${m}`);
const rows = ["Plain", ...Object.keys(ADDITIONS)].map((title, k) => [
  title,
  ...columns.map((column) => column[k]),
]);
console.log(table(["Seconds, by seed", ...titles], rows, 1));
