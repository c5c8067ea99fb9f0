// Times `qlac compile --target milp` on large models.
import { statSync } from "node:fs";
import { join } from "node:path";
import { measure, withFiles } from "./measure.js";

const SMALL = 10_000;
const LARGE = 100_000;
const MOST_TIME_RATIO = 15;
const MOST_MEGABYTES = 1000;
const COMMAND = ["compile", "model.qla", "--target", "milp", "-o", "model.lp"];

const MODELS: Record<string, (size: number) => string> = {
  "two-way disjunctions": (size) => `
    var x[${size + 1}] in [0, 100]
    forall i in 1..${size}: x[i] + 3 <= x[i + 1] or x[i + 1] + 5 <= x[i]
    minimize sum(x)`,
  "two-way disjunctions on two variables each, chained by rows": (size) => `
    var x[${size}], y[${size}] in [0, 100]
    forall i in 1..${size}: x_i + 2*y_i <= 30.5 or x_i - y_i >= 60 + mod(i, 7)
    forall i in 2..${size}: x[i] + x[i - 1] <= 150
    minimize sum(x) - sum(y)`,
  "terms of a written-out sum": (size) => `
    var x[${size}] in [0, 1]
    ${Array.from({ length: size }, (_, k) => `${(k % 9) + 1}*x[${k + 1}]`).join(" + ")} >= 10
    minimize sum(x)`,
};

/** Prints a table, and gives the misses. */
export function timeLargeModels(): string[] {
  const misses: string[] = [];
  console.log("| Model | Seconds | Ratio | Peak memory (MB) | LP file (MB) |");
  console.log("| --- | ---: | ---: | ---: | ---: |");
  for (const [kind, modelOf] of Object.entries(MODELS)) {
    let baseline: number | undefined;
    for (const size of [SMALL, LARGE]) {
      withFiles({ "model.qla": modelOf(size) }, (folder) => {
        const { seconds, megabytes, status, stderr } = measure(folder, COMMAND);
        if (status !== 0) throw new Error(`qlac compile failed: ${stderr}`);
        const name = `${size.toLocaleString("en")} ${kind}`;
        const ratio = seconds / (baseline ??= seconds);
        const figures = [
          seconds.toFixed(2),
          ratio.toFixed(1),
          megabytes.toFixed(0),
          (statSync(join(folder, "model.lp")).size / 1e6).toFixed(1),
        ];
        console.log(`| ${name} | ${figures.join(" | ")} |`);
        if (ratio > MOST_TIME_RATIO || megabytes > MOST_MEGABYTES) {
          misses.push(`${name}: at most ${MOST_TIME_RATIO}× and ${MOST_MEGABYTES} MB`);
        }
      });
    }
  }
  return misses;
}
