// Run these with `.ci/with-slurm npm test`, which starts a cluster for them.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { arrayCapacityIn } from "../../src/campaign/slurm/commands.js";
import { Store } from "../../src/campaign/store.js";
import { qlac, QLAC } from "../support/command.js";
import { ANSWER, bench, BENCH, campaignFolder, linesOf, MODEL } from "./support.js";
import { PATIENTLY, shellMethod, storedRuns } from "./support.js";

const hasCluster = Boolean(process.env.QLAC_TEST_SLURM);
if (process.env.CI && !hasCluster) throw new Error("CI must run the tests in .ci/with-slurm");

const slurm = (program, ...args) => execFileSync(program, args, { encoding: "utf8" }).trim();
const submitted = (stderr) => [...stderr.matchAll(/Submitted (\d+)/g)].map(([, count]) => +count);

test("an array's size obeys both of Slurm's limits", () => {
  const config = "MaxArraySize            = 1001\nSchedulerParameters     = ";
  expect(arrayCapacityIn(`${config}(null)\n`)).toBe(1001);
  expect(arrayCapacityIn(`${config}bf_continue,max_array_tasks=50\n`)).toBe(50);
  expect(() => arrayCapacityIn("MaxArraySize = 0\n")).toThrow("switched off");
});

test("without Slurm, --slurm says what is missing", () => {
  const cwd = campaignFolder({});
  const { status, stderr } = qlac([...BENCH, "--slurm"], { cwd, env: { PATH: cwd } });
  expect(stderr).toContain("error[slurm-missing]");
  expect(status).toBe(1);
});

/** Limits on users and several clusters need Slurm's database, so these programs stand in for it. */
function onMockCluster(campaign) {
  const programs = {
    "bin/scontrol": 'echo "scontrol $*" >> calls; echo "MaxArraySize = 1001"',
    "bin/squeue": 'echo "squeue $*" >> calls',
    // It takes two tasks, and no more until the queue has been looked at.
    "bin/sbatch": `last=$(echo "$*" | sed 's/.*--array=0-\\([0-9]*\\).*/\\1/')
      if [ "$last" -ge 2 ] || tail -n 1 calls | grep -q ^sbatch; then
        echo "sbatch: error: AssocMaxSubmitJobLimit" >&2; exit 1
      fi
      echo "sbatch $*" >> calls; shift $(($# - 3))
      for task in $(seq 0 "$last"); do SLURM_ARRAY_TASK_ID=$task "$@" > /dev/null; done; echo "7;far"`,
  };
  const scripts = Object.entries(programs).map(([name, text]) => [name, `#!/bin/sh\n${text}\n`]);
  const cwd = campaignFolder(campaign, Object.fromEntries(scripts));
  for (const name of Object.keys(programs)) chmodSync(join(cwd, name), 0o755);
  const env = { ...process.env, PATH: `${join(cwd, "bin")}:${process.env.PATH}` };
  return { ...qlac([...BENCH, "--slurm"], { cwd, env }), calls: linesOf(cwd, "calls") };
}

describe.skipIf(process.platform === "win32")("on a mock cluster", () => {
  test("an array that is refused is halved, and the rest follow", () => {
    const { status, stderr } = onMockCluster({ repeats: 5 });
    expect([status, submitted(stderr)]).toEqual([0, [2, 2, 1]]);
  });

  test.each([[["--clusters=far"]], [["-M", "far"]]])("%j reaches every program", (flags) => {
    const { calls } = onMockCluster({ slurm: { flags } });
    expect(calls.map((call) => /^(\w+).* (--clusters=|-M )far/.exec(call)?.[1])).toEqual([
      "scontrol",
      "sbatch",
      "squeue",
    ]);
  });
});

describe.runIf(hasCluster)("on a real cluster", () => {
  test("a campaign gets the answers of a local run, and only what is missing is resubmitted", () => {
    const name = "$(touch hit) `touch hit`; %j 'é\"";
    const campaign = {
      instances: [`${name}.qla`, { generate: "cost", n: 4 }],
      methods: [{ name }, { name: "milp", flags: ["--target", "milp"] }],
    };
    const cwd = campaignFolder(campaign, { [`${name}.qla`]: MODEL });
    const onCluster = () => qlac(["bench", "campaign.json", "-o", name, "--slurm"], { cwd });
    const answersIn = (results) =>
      storedRuns(cwd, results).map(({ key, status, answer }) => [key, status, answer.objective]);

    const first = onCluster();
    // The cluster's MaxArraySize is 3.
    expect(submitted(first.stderr)).toEqual([3, 1]);
    expect(first.status).toBe(0);
    bench(cwd);
    expect(answersIn(name)).toEqual(answersIn("results"));
    expect(answersIn(name).map(([, status]) => status)).toEqual(Array(4).fill("optimal"));
    expect(existsSync(join(cwd, "hit"))).toBe(false);

    rmSync(new Store(join(cwd, name)).fileOf(answersIn(name)[2][0]));
    expect(submitted(onCluster().stderr)).toEqual([1]);
    expect(answersIn(name)).toEqual(answersIn("results"));
  });

  test("jobs get their partition, account and limits, and outlive the command", async () => {
    const method = shellMethod("m", `echo "$SLURM_JOB_PARTITION" >> starts; ${ANSWER}`, {
      flags: ["--threads", "2"],
    });
    const slurmSettings = { partition: "other", account: "project-7" };
    const limits = { timeLimit: 100, memoryLimit: 744 };
    const cwd = campaignFolder({ methods: [method], repeats: 2, slurm: slurmSettings, ...limits });
    const start = () => {
      const args = [QLAC, ...BENCH, "--slurm", "--partition", "paused"];
      // Were `squeue` to obey this, it would show none of the waiting tasks.
      const env = { ...process.env, SQUEUE_PARTITION: "main", SQUEUE_STATES: "running" };
      const child = spawn(process.execPath, args, { cwd, env, stdio: "ignore" });
      onTestFinished(() => void child.kill("SIGKILL"));
      return { child, ended: once(child, "exit") };
    };
    const queue = () => slurm("squeue", "-rh", "--partition=paused", "--format=%a %l %m %c");

    const first = start();
    await expect.poll(queue, PATIENTLY).toBe("project-7 4:00 1000M 2\nproject-7 4:00 1000M 2");
    first.child.kill("SIGKILL");
    await first.ended;

    // One of the two tasks is lost; the other is still queued, and must not be submitted twice.
    const [lost, kept] = slurm("squeue", "-rh", "--partition=paused", "--format=%i").split("\n");
    slurm("scancel", lost);
    const second = start();
    await expect.poll(() => queue().split("\n").length, PATIENTLY).toBe(2);
    expect(slurm("squeue", "-rh", "--format=%i").split("\n")).toContain(kept);
    slurm("scontrol", "update", "PartitionName=paused", "State=UP");
    onTestFinished(() => void slurm("scontrol", "update", "PartitionName=paused", "State=DOWN"));
    expect(await second.ended).toEqual([0, null]);
    expect(linesOf(cwd, "starts")).toEqual(["paused", "paused"]);
    expect(storedRuns(cwd)).toHaveLength(2);
  });

  test("--jobs lets one task run at a time, across arrays, with memory for each processor", () => {
    const method = shellMethod(
      "m",
      `echo start >> starts; sleep 0.3; echo end >> starts; ${ANSWER}`,
    );
    const cwd = campaignFolder({
      methods: [method],
      repeats: 4,
      slurm: { flags: ["--mem-per-cpu=500M"] },
    });
    expect(bench(cwd, "--slurm", "--jobs", "1").status).toBe(0);
    expect(linesOf(cwd, "starts")).toEqual(Array(4).fill(["start", "end"]).flat());
  });

  test("a cancelled run is missing, and has not crashed", () => {
    const methods = [shellMethod("m", 'scancel "$SLURM_JOB_ID"; sleep 100')];
    const cwd = campaignFolder({ methods });
    expect(bench(cwd, "--slurm")).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("ended early"),
    });
    expect(storedRuns(cwd)).toEqual([]);
  });

  test("Slurm's refusal is passed on", () => {
    const { status, stderr } = bench(campaignFolder({}), "--slurm", "--partition", "absent");
    expect(stderr).toMatch(/slurm-refused.*invalid partition/);
    expect(status).toBe(1);
  });
});
