// The limits that a cluster or a full disk sets.
import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { qlac, QLAC, scratchFolder } from "../support/command.js";

const LONG = "var x[400] in [0, 1]; sum(x) <= 7; maximize x_1";
const GAP = "var x in [0, 10]; x <= 2 or x >= 6; minimize abs(x - 4.5)";

function under(limit: string, words: string, cwd: string) {
  const script = `ulimit ${limit}; exec "$0" "$1" ${words}`;
  return spawnSync("bash", ["-c", script, process.execPath, QLAC], { cwd, encoding: "utf8" });
}

describe.skipIf(process.platform !== "linux")("under ulimit", () => {
  test("a file that cannot be written whole stays as it was", () => {
    const cwd = scratchFolder({ "m.qla": LONG, "m.lp": "old" });
    const { status, stderr } = under("-f 4", "compile m.qla -o m.lp", cwd);
    expect([status, stderr]).toEqual([1, expect.stringContaining("cannot write m.lp")]);
    expect(readFileSync(join(cwd, "m.lp"), "utf8")).toBe("old");
    expect(readdirSync(cwd).sort()).toEqual(["m.lp", "m.qla"]);
  });

  test("output that is redirected and cut short is a failure", () => {
    const cwd = scratchFolder({ "m.qla": LONG });
    const { status, stderr } = under("-f 4", "compile m.qla > m.lp", cwd);
    expect([status, stderr]).toEqual([1, expect.stringContaining("cannot write output")]);
  });

  test("a campaign stores no part of a run", () => {
    const campaign = JSON.stringify({ instances: ["m.qla"], methods: [{ name: "native" }] });
    const cwd = scratchFolder({ "m.qla": LONG, "c.json": campaign });
    const { status, stderr } = under("-f 1", "bench c.json -o out", cwd);
    expect([status, stderr]).toEqual([1, expect.stringContaining("cannot write")]);
    const stored = readdirSync(join(cwd, "out", "runs"), { recursive: true, encoding: "utf8" });
    expect(stored.filter((name) => name.includes(".json"))).toEqual([]);
  });

  test.each(["--threads 2", "--target milp"])("4 GB of addresses are enough for %s", (flags) => {
    const cwd = scratchFolder({ "m.qla": GAP });
    const { status, stdout } = under("-v 4000000", `solve m.qla --json ${flags}`, cwd);
    expect([status, JSON.parse(stdout).objective]).toEqual([0, 1.5]);
  });
});

test.skipIf(process.platform === "win32")("a replaced file keeps its links and permissions", () => {
  const cwd = scratchFolder({ "m.qla": GAP, "real.lp": "old" });
  chmodSync(join(cwd, "real.lp"), 0o660);
  symlinkSync("real.lp", join(cwd, "link.lp"));
  qlac(["compile", "m.qla", "-o", "link.lp"], { cwd });
  expect(readFileSync(join(cwd, "real.lp"), "utf8")).toContain("Minimize");
  expect(statSync(join(cwd, "real.lp")).mode & 0o777).toBe(0o660);
});
