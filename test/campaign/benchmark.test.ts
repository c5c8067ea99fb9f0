import { expect, test } from "vitest";
import { CBC, HIGHS, ONE_THREAD, SCIP } from "../../bench/solvers/methods.js";
import { planSuite, runSuite } from "../../bench/solvers/run-suite.js";
import { generated } from "../../bench/solvers/instances.js";
import { verdictsOn } from "../../bench/solvers/targets.js";
import { loadResults } from "../../src/report/results.js";
import { scoreInstances } from "../../src/report/scores.js";
import { resultsWith, TIME_LIMIT } from "../report/support.js";
import { scratchFolder } from "../support/command.js";
import { shellMethod, storedRuns } from "./support.js";

/** Each instance gives the runs of qlac, HiGHS, CBC and SCIP. */
function mediumVerdict(...instances) {
  const names = [ONE_THREAD, HIGHS, CBC, SCIP].map(({ name }) => name);
  const runs = instances.flatMap((results, index) =>
    results.map((result, at) => ({ instance: `p${index}`, method: names[at], ...result })),
  );
  return verdictsOn(new Map([["medium", scoreInstances(loadResults(resultsWith(runs)))]]))[0];
}

const LATE = { status: "limit", seconds: TIME_LIMIT + 1 };

test("a speed-up is over the fastest peer, and a time-out counts as its limit", () => {
  const verdict = mediumVerdict(
    [{ seconds: 0.01 }, { seconds: 9 }, { seconds: 4 }, LATE],
    [{ seconds: TIME_LIMIT / 900 }, LATE, LATE, LATE],
  );
  // The geometric mean of 400 and 900.
  expect(verdict).toMatchObject({ measured: "600×", met: true });
});

test("a peer that crashed or never ran gives no figure", () => {
  for (const runs of [
    [{ seconds: 0.01 }, LATE, LATE, { status: "crashed" }],
    [{ seconds: 0.01 }, LATE, LATE],
  ]) {
    const { measured, met } = mediumVerdict(runs);
    expect([measured, met]).toEqual(["runs missing", undefined]);
  }
});

test("in a race, a peer gets little more than the time of the fastest before it", async () => {
  const peerTaking = (name, seconds) =>
    shellMethod(name, `echo '{"status": "feasible", "stats": {"seconds": ${seconds}}}'`);
  const methods = [peerTaking("a", 7), peerTaking("b", 0.25), peerTaking("c", 0.1)];
  const sources = [generated(1, "planted", 2)];
  const suite = {
    title: "Race",
    sources,
    timeLimit: 60,
    race: true,
    stages: [{ methods, jobs: 1 }],
  };
  const folder = scratchFolder();
  await runSuite(suite, planSuite(suite, folder, 1), new AbortController().signal);
  expect(storedRuns(folder, ".").map(({ method }) => method.timeLimit)).toEqual([60, 8.5, 1.75]);
});
