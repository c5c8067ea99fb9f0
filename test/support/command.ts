import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { packagePath } from "../../src/node/package-path.js";

export const QLAC = packagePath("dist", "qlac.js");

/** Runs the built command, and gives `{status, stdout, stderr}`. Options go to `spawnSync`. */
export function qlac(args, options = {}) {
  return spawnSync(process.execPath, [QLAC, ...args], {
    encoding: "utf8",
    maxBuffer: Infinity,
    timeout: 100_000,
    killSignal: "SIGKILL",
    ...options,
  });
}

/** A folder that holds the given `{path: content}` and is removed after the current test. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "qlac-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}
