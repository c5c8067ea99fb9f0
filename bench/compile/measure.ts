import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../../src/node/package-path.js";

const REPEATS = 3;

/** Loaded before the command, to print its peak memory in kilobytes. */
const REPORT_MEMORY = `data:text/javascript,
  process.on("exit", () => console.log(process.resourceUsage().maxRSS))`;

interface Measured {
  readonly seconds: number;
  readonly megabytes: number;
  readonly status: number | null;
  readonly stderr: string;
}

function runOnce(folder: string, args: readonly string[]): Measured {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_MEMORY, packagePath("dist", "qlac.js"), ...args],
    { cwd: folder, encoding: "utf8" },
  );
  const seconds = (performance.now() - started) / 1000;
  const kilobytes = Number(stdout.trimEnd().split("\n").at(-1));
  return { seconds, megabytes: (kilobytes * 1024) / 1e6, status, stderr };
}

/** Runs `qlac` in processes of its own: the median time, and the most memory of any run. */
export function measure(folder: string, args: readonly string[]): Measured {
  const runs = Array.from({ length: REPEATS }, () => runOnce(folder, args));
  const median = runs.sort((a, b) => a.seconds - b.seconds)[REPEATS >> 1];
  return { ...median, megabytes: Math.max(...runs.map((run) => run.megabytes)) };
}

export function withFiles<Result>(
  files: Readonly<Record<string, string>>,
  use: (folder: string) => Result,
): Result {
  const folder = mkdtempSync(join(tmpdir(), "qlac-bench-"));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
