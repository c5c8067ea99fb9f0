import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DiagnosticError } from "../../syntax/diagnostic.js";
import type { Supervision } from "../local.js";
import type { Site } from "../plan.js";
import type { Run } from "../record.js";
import type { Store } from "../store.js";
import { batchesFolder, batchNames, readBatch, resourceFlags, submitBatch } from "./batch.js";
import type { SubmitOptions } from "./batch.js";
import { arrayCapacity, clustersOf, queuedTasks } from "./commands.js";

/** Looks at the queue grow rarer, since a cluster's controller serves everybody. */
const POLL_MS = { first: 500, growth: 1.15, last: 30_000 };
/** A busy controller sometimes fails to answer. */
const MAX_FAILED_LOOKS = 5;
/** Every task reads the list of its whole batch. */
const MAX_BATCH_SIZE = 5_000;

interface ClusterOptions extends Supervision, SubmitOptions {
  readonly onSubmitted: (job: string, runCount: number) => void;
}

/** The runs that Slurm holds, whichever bench submitted them. */
function queuedKeys(store: Store, { flags }: SubmitOptions): Set<string> {
  const tasks = queuedTasks(batchNames(store), clustersOf(flags));
  const batches = new Map(
    [...new Set(tasks.map(({ jobName }) => jobName))].map((name) => [
      name,
      readBatch(join(batchesFolder(store), name)),
    ]),
  );
  return new Set(
    tasks.flatMap(({ jobName, index }) => batches.get(jobName)?.runs[index].key ?? []),
  );
}

function splitIntoArrays(runs: readonly Run[], capacity: number): Run[][] {
  const arrays: Run[][] = [];
  const open = new Map<string, Run[]>();
  for (const run of runs) {
    const resources = resourceFlags(run.method).join(" ");
    let array = open.get(resources);
    if (!array || array.length === capacity) {
      arrays.push((array = []));
      open.set(resources, array);
    }
    array.push(run);
  }
  return arrays;
}

/**
 * Gives the runs that Slurm has no room for yet. A limit on a user's queued jobs counts each task,
 * so an array that is refused is halved. To have one task refused is a fault, unless others wait.
 */
function submitAll(
  runs: readonly Run[],
  site: Site,
  options: ClusterOptions,
  areAnyQueued: boolean,
): Run[] {
  const capacity = Math.min(arrayCapacity(clustersOf(options.flags)), MAX_BATCH_SIZE);
  const arrays = splitIntoArrays(runs, capacity);
  let previous: string | undefined;
  while (arrays.length > 0) {
    const [array] = arrays;
    try {
      // Slurm throttles each array by itself, so under `jobs` they must take turns.
      previous = submitBatch(array, site, options, options.jobs ? previous : undefined);
    } catch (failure) {
      const isRefusal =
        failure instanceof DiagnosticError && failure.diagnostics[0].code === "slurm-refused";
      if (!isRefusal || (array.length === 1 && !previous && !areAnyQueued)) throw failure;
      if (array.length === 1) break;
      const half = Math.ceil(array.length / 2);
      arrays.splice(0, 1, array.slice(0, half), array.slice(half));
      continue;
    }
    options.onSubmitted(previous, arrays.shift()!.length);
  }
  return arrays.flat();
}

/** Reports the runs that are stored by now, and gives the others. */
function collect(runs: readonly Run[], store: Store, { onStored }: Supervision): Run[] {
  return runs.filter(({ key }) => {
    const record = store.find(key);
    if (record) onStored(record);
    return !record;
  });
}

/** Waits until the queue holds none of the runs, and gives those that are still not stored. */
async function awaitQueue(runs: Run[], store: Store, options: ClusterOptions): Promise<Run[]> {
  let [missing, pause, failedLooks] = [runs, POLL_MS.first, 0];
  while (missing.length > 0 && !options.signal.aborted) {
    await sleep(pause, undefined, { signal: options.signal }).catch(() => {});
    pause = Math.min(pause * POLL_MS.growth, POLL_MS.last);
    let queued: Set<string>;
    try {
      queued = queuedKeys(store, options);
      failedLooks = 0;
    } catch (failure) {
      if (++failedLooks === MAX_FAILED_LOOKS) throw failure;
      continue;
    }
    // After the look at the queue, so that a task that ends between the two is not taken for lost.
    missing = collect(missing, store, options);
    if (!missing.some(({ key }) => queued.has(key))) break;
  }
  return missing;
}

/**
 * Submits each run that is neither stored nor queued, and waits for them all. A run is submitted
 * at most once, so that cancelling the jobs ends the campaign; the next bench takes up what is left.
 */
export async function runOnCluster(
  runs: readonly Run[],
  site: Site,
  options: ClusterOptions,
): Promise<void> {
  const queued = queuedKeys(site.store, options);
  let missing = collect(runs, site.store, options);
  let unsubmitted = missing.filter(({ key }) => !queued.has(key));
  let areAnyQueued = unsubmitted.length < missing.length;
  do {
    if (unsubmitted.length > 0) unsubmitted = submitAll(unsubmitted, site, options, areAnyQueued);
    areAnyQueued = false;
    missing = await awaitQueue(missing, site.store, options);
  } while (unsubmitted.length > 0 && !options.signal.aborted);
}
