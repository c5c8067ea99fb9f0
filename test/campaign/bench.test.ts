import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Store } from "../../src/campaign/store.js";
import { readManifest } from "../../src/node/package-path.js";
import { QLAC } from "../support/command.js";
import { lacks } from "../support/programs.js";
import { ANSWER, bench, BENCH, campaignFolder, linesOf, LOGGING, MODEL } from "./support.js";
import { PATIENTLY, shellMethod, storedRuns } from "./support.js";

const gridOf = (count) => [{ model: "model.qla", param: { n: { from: 1, to: count } } }];

function startBench(cwd, ...flags) {
  const child = spawn(process.execPath, [QLAC, ...BENCH, ...flags], { cwd, stdio: "ignore" });
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, ended: once(child, "exit") };
}

test("each run is stored with its answer, flags, versions and machine, and then reported", () => {
  const methods = [{ name: "native" }, { name: "milp", flags: ["--target", "milp"] }];
  const folder = campaignFolder({ instances: gridOf(2), methods });
  const { status, stdout } = bench(folder, "--jobs", "2", "--report");
  expect(stdout).toContain("4 of 4 runs are in results (4 new): 4 optimal");
  expect(status).toBe(0);
  const runs = storedRuns(folder);
  expect(runs.map(({ answer }) => answer.objective)).toEqual([2, 2, 3, 3]);
  expect(runs[0]).toMatchObject({
    format: 1,
    instance: { name: "model n=1", hash: expect.stringMatching(/^[\da-f]{32}$/) },
    method: { flags: ["--target", "milp"], timeLimit: 60 },
    answer: { values: { x: 2 } },
    versions: { qlac: readManifest().version, node: process.versions.node },
    machine: { cores: expect.any(Number) },
  });
  expect(readdirSync(join(folder, "results", "report"))).toEqual(
    expect.arrayContaining(["index.html", "runs.csv", "summary.tex", "dimension.svg"]),
  );
});

describe.each([
  ["SIGKILL", [null, "SIGKILL"]],
  ["SIGINT", [130, null]],
])("after %s half-way", (signal, ending) => {
  test("the same command makes each missing run, and no other", async () => {
    // The runs from n=4 on wait for the file `go`, so the campaign is caught with two under way.
    const script = `echo "$3" >> starts; [ "\${3#n=}" -le 3 ] || [ -e go ] || sleep 100; ${ANSWER}`;
    const folder = campaignFolder({ instances: gridOf(6), methods: [shellMethod("m", script)] });
    const { child, ended } = startBench(folder, "--jobs", "2");
    await expect.poll(() => linesOf(folder, "starts").length, PATIENTLY).toBe(5);
    child.kill(signal);
    expect(await ended).toEqual(ending);
    const before = storedRuns(folder);
    expect(before).toHaveLength(3);

    writeFileSync(join(folder, "go"), "");
    expect(bench(folder, "--jobs", "2").stdout).toContain("6 of 6 runs are in results (3 new)");
    const after = storedRuns(folder);
    expect(after.map(({ instance }) => instance.dimension)).toEqual([1, 2, 3, 4, 5, 6]);
    expect(after.slice(0, 3)).toEqual(before);
    expect(linesOf(folder, "starts").slice(5).sort()).toEqual(["n=4", "n=5", "n=6"]);
  });
});

test("two benches on one folder share the runs", async () => {
  const methods = [shellMethod("m", `echo "$3" >> starts; sleep 0.1; ${ANSWER}`)];
  const folder = campaignFolder({ instances: gridOf(12), methods });
  const endings = await Promise.all([startBench(folder).ended, startBench(folder).ended]);
  expect(endings.map(([status]) => status)).toEqual([0, 0]);
  expect(linesOf(folder, "starts")).toHaveLength(12);
  expect(storedRuns(folder)).toHaveLength(12);
});

test("a run that goes wrong is recorded as that, and only --retry makes it again", () => {
  const methods = [
    shellMethod("a crash", `[ -e mended ] || { echo oops >&2; kill -SEGV $$; }; ${ANSWER}`),
    shellMethod("b nonsense", "echo '{}'"),
    { name: "c absent", command: ["./no-such-solver"] },
    { name: "d memory", memoryLimit: 1 },
    { name: "e refusal", flags: ["--param", "n=oops"] },
    LOGGING,
  ];
  const folder = campaignFolder({ methods });
  const statuses = () => storedRuns(folder).map(({ status }) => status);
  expect(bench(folder).status).toBe(0);
  expect(statuses()).toEqual(["crashed", "crashed", "crashed", "memory", "error", "feasible"]);
  expect(storedRuns(folder)[0].message).toMatch(/SIGSEGV.*\noops/);

  writeFileSync(join(folder, "mended"), "");
  expect(bench(folder).stdout).toContain("(0 new)");
  expect(bench(folder, "--retry").stdout).toContain("(5 new)");
  expect(statuses()[0]).toBe("feasible");
});

test("a changed model and a damaged record run again, and the old run is kept", () => {
  const files = { "a.qla": MODEL, "b.qla": MODEL };
  const folder = campaignFolder({ instances: ["*.qla"] }, files);
  bench(folder);
  writeFileSync(join(folder, "a.qla"), `${MODEL}x <= 50\n`);
  truncateSync(new Store(join(folder, "results")).fileOf(storedRuns(folder)[1].key), 20);
  bench(folder);
  const models = linesOf(folder, "starts").map((line) => line.split(" ")[0]);
  expect(models).toEqual(["a.qla", "b.qla", "model.qla", "a.qla", "b.qla"]);
  expect(storedRuns(folder)).toHaveLength(4);
});

test("an answer is not filed under a model that changed while it ran", () => {
  const methods = [shellMethod("editing", `echo "x <= 9" >> model.qla; ${ANSWER}`)];
  const folder = campaignFolder({ methods });
  expect(bench(folder)).toMatchObject({ status: 3, stderr: expect.stringContaining("changed") });
  expect(storedRuns(folder)).toEqual([]);
});

test("a bad campaign shows its line, and nothing is run or written", () => {
  const folder = campaignFolder({ repeats: "twice" });
  const { status, stderr } = bench(folder);
  expect(stderr).toMatch(/^campaign\.json:1:\d+: error\[bad-campaign\]: repeats/);
  expect(status).toBe(1);
  expect(existsSync(join(folder, "results"))).toBe(false);
});

test.skipIf(lacks("glpsol"))("a run records the version of its installed solver", () => {
  const cwd = campaignFolder({ methods: [{ name: "GLPK", flags: ["--solver", "glpk"] }] });
  bench(cwd);
  const banner = execFileSync("glpsol", ["--version"], { encoding: "utf8" });
  expect(banner).toContain(`Solver ${storedRuns(cwd)[0].versions.glpk}\n`);
});
