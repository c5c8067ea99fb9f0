// Times `qlac compile --target milp` on large models, each run in a process of its own.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../../src/node/package-path.js";

const SMALL = 10_000;
const LARGE = 100_000;
const REPEATS = 3;
const MOST_TIME_RATIO = 15;
const MOST_MEGABYTES = 1000;

/** Loaded before the command, to print its peak memory in kilobytes. */
const REPORT_MEMORY = `data:text/javascript,
  process.on("exit", () => console.log(process.resourceUsage().maxRSS))`;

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

interface Measured {
  readonly seconds: number;
  readonly megabytes: number;
  readonly fileMegabytes: number;
}

function compileOnce(model: string, output: string): Measured {
  const command = [packagePath("dist", "qlac.js"), "compile", model, "--target", "milp"];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_MEMORY, ...command, "-o", output],
    { encoding: "utf8" },
  );
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`qlac compile failed: ${stderr}`);
  const megabytes = (Number(stdout) * 1024) / 1e6;
  return { seconds, megabytes, fileMegabytes: statSync(output).size / 1e6 };
}

/** The median time, and the most memory of any run. */
function measure(text: string): Measured {
  const folder = mkdtempSync(join(tmpdir(), "qlac-bench-"));
  try {
    const [model, output] = [join(folder, "model.qla"), join(folder, "model.lp")];
    writeFileSync(model, text);
    const runs = Array.from({ length: REPEATS }, () => compileOnce(model, output));
    const median = runs.sort((a, b) => a.seconds - b.seconds)[REPEATS >> 1];
    return { ...median, megabytes: Math.max(...runs.map((run) => run.megabytes)) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

console.log("| Model | Seconds | Ratio | Peak memory (MB) | LP file (MB) |");
console.log("| --- | ---: | ---: | ---: | ---: |");
for (const [name, modelOf] of Object.entries(MODELS)) {
  let baseline: number | undefined;
  for (const size of [SMALL, LARGE]) {
    const { seconds, megabytes, fileMegabytes } = measure(modelOf(size));
    const ratio = seconds / (baseline ??= seconds);
    const figures = [
      seconds.toFixed(2),
      ratio.toFixed(1),
      megabytes.toFixed(0),
      fileMegabytes.toFixed(1),
    ];
    console.log(`| ${size.toLocaleString("en")} ${name} | ${figures.join(" | ")} |`);
    if (ratio > MOST_TIME_RATIO || megabytes > MOST_MEGABYTES) process.exitCode = 1;
  }
}
if (process.exitCode)
  console.error(`Missed: at most ${MOST_TIME_RATIO}× and ${MOST_MEGABYTES} MB.`);
