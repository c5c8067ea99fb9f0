import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import { claim } from "./claim.js";
import { executeRun } from "./execute.js";
import type { Site } from "./plan.js";
import type { Run, RunRecord } from "./record.js";

const CLAIM_POLL_MS = 500;

export interface Supervision {
  readonly signal: AbortSignal;
  /** Called once for each run, when it is in the store. */
  readonly onStored: (record: RunRecord) => void;
}

interface LocalOptions extends Supervision {
  readonly jobs: number;
  /** Asked as a run starts; by default it gets its method's limit. */
  readonly timeLimitOf?: (run: Run) => number;
}

/** Makes the runs on this machine, in order. Any that another bench is making are awaited. */
export async function runLocally(
  runs: readonly Run[],
  site: Site,
  options: LocalOptions,
): Promise<void> {
  const failure = new AbortController();
  const signal = AbortSignal.any([options.signal, failure.signal]);
  setMaxListeners(0, signal);
  const limit = pLimit(options.jobs);

  /** False when the run is claimed by another. */
  const settle = async (run: Run): Promise<boolean> => {
    if (signal.aborted) return true;
    const release = claim(site.store.folder, run.key);
    if (!release) return false;
    try {
      const record =
        site.store.find(run.key) ??
        (await executeRun(run, site, signal, options.timeLimitOf?.(run)));
      if (record) options.onStored(record);
      return true;
    } finally {
      release();
    }
  };

  try {
    for (let waiting = runs; waiting.length > 0;) {
      const settled = await Promise.all(waiting.map((run) => limit(settle, run)));
      waiting = waiting.filter((_, index) => !settled[index]);
      if (waiting.length > 0) await sleep(CLAIM_POLL_MS);
    }
  } finally {
    // If the disk is full, say, the runs under way could not be stored either.
    failure.abort();
  }
}
