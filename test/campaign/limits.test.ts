import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runLimited } from "../../src/campaign/limited-process.js";
import { PATIENTLY } from "./support.js";

const LIMITS = { seconds: 100, megabytes: 4096, cwd: ".", signal: new AbortController().signal };

function isAlive(pid) {
  try {
    return !/^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, "utf8"));
  } catch {
    return false;
  }
}

test("a process that ignores signals is killed at its time limit", async () => {
  const command = ["sh", "-c", "trap '' TERM INT; sleep 100"];
  expect(await runLimited(command, { ...LIMITS, seconds: 0.2 })).toMatchObject({
    exceeded: "time",
    exit: "signal SIGKILL",
  });
});

test("the memory of a process's children counts towards its limit", async () => {
  const hog = "globalThis.kept = Buffer.alloc(300e6, 1); setTimeout(() => {}, 1e5)";
  const command = ["sh", "-c", '"$0" -e "$1"; echo survived', process.execPath, hog];
  const ending = await runLimited(command, { ...LIMITS, megabytes: 200 });
  expect(ending).toMatchObject({ exceeded: "memory", stdout: "" });
  expect(ending.peakMegabytes).toBeGreaterThan(200);
});

test.runIf(process.platform === "linux")("a run leaves no process behind", async () => {
  const { stdout } = await runLimited(["sh", "-c", "sleep 100 & echo $!"], LIMITS);
  expect(Number(stdout)).toBeGreaterThan(0);
  await expect.poll(() => isAlive(Number(stdout)), PATIENTLY).toBe(false);
});

test("no shell reads the arguments", async () => {
  const words = ["$(echo run)", "a b", "*", "'; exit 1", "`echo run`"];
  const { stdout } = await runLimited(["printf", "%s\\n", ...words], LIMITS);
  expect(stdout).toBe(`${words.join("\n")}\n`);
});
