import { join } from "node:path";
import { runLocally } from "../../src/campaign/local.js";
import { planCampaign, type Plan } from "../../src/campaign/plan.js";
import { isDecided, isFault, type Run } from "../../src/campaign/record.js";
import { writeStored } from "../../src/campaign/store.js";
import { startProgress } from "../../src/cli/bench-progress.js";
import { solveFlagsFault } from "../../src/cli/solve-flags.js";
import { least } from "../../src/report/statistics.js";
import { isAvailable, isNative } from "./methods.js";
import { methodsOf, type Suite } from "./suites.js";

/** No peer is stopped sooner, so that a close second is still measured. */
const LEAST_RACE_SECONDS = 1;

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

function raceLimit({ instance, method }: Run, { runs, store }: Plan): number {
  if (isNative(method)) return method.timeLimit;
  const rivals = runs.filter((run) => run.instance === instance && !isNative(run.method));
  const times = rivals.flatMap(({ key }) => {
    const answer = store.find(key)?.answer;
    return answer && isDecided(answer.status) ? answer.stats.seconds : [];
  });
  return Math.min(method.timeLimit, Math.max(least(times), LEAST_RACE_SECONDS));
}

/** Makes the runs that are missing, and again those that went wrong. */
export async function runSuite(suite: Suite, plan: Plan, signal: AbortSignal): Promise<void> {
  const { runs, store } = plan;
  for (const { key } of runs) if (isFault(store.find(key)?.status ?? "limit")) store.remove(key);
  const stages = suite.stages.map(({ methods, families, jobs }) => {
    const chosen = runs.filter(({ instance }) => families?.includes(instance.family) ?? true);
    // The hardest instances stand last in a suite; started first, they leave no core idle at the end.
    const ordered = methods.flatMap(({ name }) =>
      chosen.filter(({ method }) => method.name === name).reverse(),
    );
    return { jobs, ordered };
  });
  const isMissing = ({ key }: Run): boolean => !store.find(key);
  const all = [...new Set(stages.flatMap(({ ordered }) => ordered))];
  const progress = startProgress(all.length - all.filter(isMissing).length, all.length);
  const timeLimitOf = suite.race ? (run: Run) => raceLimit(run, plan) : undefined;
  for (const { jobs, ordered } of stages) {
    const options = { jobs, signal, timeLimitOf, onStored: progress.advance };
    await runLocally(ordered.filter(isMissing), plan, options);
  }
  progress.stop();
}
