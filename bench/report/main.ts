// Times the whole `qlac report` command on 10,000 and on 100,000 stored runs.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../../src/node/package-path.js";
import { writeSyntheticResults } from "./synthetic-results.js";

const MAX_RATIO = 15;

function secondsToReport(runCount: number): number {
  const folder = mkdtempSync(join(tmpdir(), "qlac-report-"));
  try {
    writeSyntheticResults(folder, runCount);
    const started = performance.now();
    execFileSync(process.execPath, [packagePath("dist", "qlac.js"), "report", folder]);
    const seconds = (performance.now() - started) / 1000;
    console.log(`${runCount.toLocaleString("en-US")} runs: ${seconds.toFixed(2)} s`);
    return seconds;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [small, large] = [10_000, 100_000].map(secondsToReport);
console.log(`Ratio: ${(large / small).toFixed(1)} (at most ${MAX_RATIO})`);
if (large / small > MAX_RATIO) process.exitCode = 1;
