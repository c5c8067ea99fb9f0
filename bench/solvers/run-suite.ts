import { join } from "node:path";
import { runLocally } from "../../src/campaign/local.js";
import { planCampaign, type Plan } from "../../src/campaign/plan.js";
import { isDecided, isFault, type Instance, type Run } from "../../src/campaign/record.js";
import { writeStored } from "../../src/campaign/store.js";
import { startProgress } from "../../src/cli/bench-progress.js";
import { solveFlagsFault } from "../../src/cli/solve-flags.js";
import { least } from "../../src/report/statistics.js";
import { isAvailable, isQlac } from "./methods.js";
import { methodsOf, type Stage, type Suite } from "./suites.js";

/** A close second is still measured, and no peer loses a race to its own start-up. */
const RACE_MARGIN_SECONDS = 1.5;

/** Writes the suite as a campaign file. There is none if the suite has no instances here. */
export function planSuite(suite: Suite, folder: string, seed: number): Plan | undefined {
  const instances = suite.sources.flatMap((source) => source(join(folder, "instances"), seed));
  if (instances.length === 0) return undefined;
  const { title, timeLimit } = suite;
  const methods = methodsOf(suite).filter(isAvailable);
  const text = JSON.stringify({ title, timeLimit, instances, methods }, undefined, 2);
  const name = join(folder, "campaign.json");
  writeStored(name, text);
  return planCampaign({ name, text }, folder, solveFlagsFault);
}

/** Infinity unless the method has solved the instance. */
function secondsOn(instance: Instance, { name }: { name: string }, { runs, store }: Plan): number {
  const run = runs.find((one) => one.instance === instance && one.method.name === name);
  const answer = run && store.find(run.key)?.answer;
  return answer && isDecided(answer.status) ? answer.stats.seconds : Infinity;
}

function raceLimit({ instance, method }: Run, suite: Suite, plan: Plan): number {
  if (!suite.race || isQlac(method)) return method.timeLimit;
  const peers = methodsOf(suite).filter((other) => !isQlac(other));
  const fastest = least(peers.map((peer) => secondsOn(instance, peer, plan)));
  return Math.min(method.timeLimit, fastest + RACE_MARGIN_SECONDS);
}

function runsOf({ methods, where = () => true }: Stage, plan: Plan): Run[] {
  const chosen = plan.runs.filter(({ instance }) =>
    where(instance.family, (method) => secondsOn(instance, method, plan)),
  );
  // The hardest instances stand last in a suite; started first, they leave no core idle at the end.
  chosen.reverse();
  return methods.flatMap(({ name }) => chosen.filter(({ method }) => method.name === name));
}

/** Makes the runs that are missing, and again those that went wrong. */
export async function runSuite(suite: Suite, plan: Plan, signal: AbortSignal): Promise<void> {
  const { runs, store } = plan;
  for (const { key } of runs) {
    const record = store.find(key);
    if (record && isFault(record.status)) store.remove(key);
  }
  const timeLimitOf = (run: Run): number => raceLimit(run, suite, plan);
  for (const stage of suite.stages) {
    const missing = runsOf(stage, plan).filter(({ key }) => !store.find(key));
    const { advance, stop } = startProgress(0, missing.length);
    await runLocally(missing, plan, { jobs: stage.jobs, signal, timeLimitOf, onStored: advance });
    stop();
  }
}
