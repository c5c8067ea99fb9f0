// A batch is one job array, with one run for each task. Its folder is written before it is
// submitted and its job has the folder's name, so the queue can be matched with the runs however
// the submitting process ended.
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../node/package-path.js";
import type { Campaign } from "../campaign-file.js";
import { hardTimeLimit } from "../execute.js";
import { numericFlag } from "../flags.js";
import type { Site } from "../plan.js";
import type { Method, Run } from "../record.js";
import { readIfPresent, writeStored, type Store } from "../store.js";
import { submit } from "./commands.js";

/** Everything reaches the script as arguments, so no name is ever read as shell code. */
const JOB_SCRIPT = '#!/bin/sh\nexec "$@"\n';
/** Slurm's limits lie this far past the run's own, so that the task lives to record an overrun. */
const SPARE_MEGABYTES = 256;
const SPARE_MINUTES = 1;

interface Batch {
  readonly folder: string;
  readonly results: string;
  readonly runs: readonly Run[];
}

export const batchesFolder = (store: Store): string => join(store.folder, "slurm");

export function batchNames(store: Store): string[] {
  const folder = batchesFolder(store);
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => /^qlac-[\da-f]+$/.test(name));
}

export function readBatch(batchFolder: string): Batch | undefined {
  const text = readIfPresent(join(batchFolder, "batch.json"));
  return text === undefined ? undefined : JSON.parse(text);
}

/** What a method's runs ask of Slurm. The tasks of an array must all ask the same. */
export function resourceFlags({ flags, timeLimit, memoryLimit, certify }: Method): string[] {
  const seconds = (certify ? 2 : 1) * hardTimeLimit(timeLimit);
  return [
    `--cpus-per-task=${numericFlag(flags, "--threads") ?? 1}`,
    `--time=${Math.ceil(seconds / 60) + SPARE_MINUTES}`,
    `--mem=${Math.ceil(memoryLimit) + SPARE_MEGABYTES}M`,
  ];
}

/** Slurm expands `%` anywhere in a log's path, and has no way to spell a backslash beside one. */
function logPattern(folder: string): string {
  return folder.includes("\\") ? "/dev/null" : join(folder.replaceAll("%", "%%"), "task-%a.log");
}

export type SubmitOptions = Campaign["slurm"] & {
  /** The most tasks to run at once. */
  readonly jobs?: number;
};

/** Gives the job's number. With `after`, the array waits until that job has ended. */
export function submitBatch(
  runs: readonly Run[],
  { folder, store }: Site,
  { partition, account, flags = [], jobs }: SubmitOptions,
  after?: string,
): string {
  const name = `qlac-${randomBytes(6).toString("hex")}`;
  const batchFolder = join(batchesFolder(store), name);
  const batch: Batch = { folder, results: store.folder, runs };
  writeStored(join(batchFolder, "batch.json"), JSON.stringify(batch));
  writeStored(join(batchFolder, "job.sh"), JOB_SCRIPT);
  // Slurm refuses `--mem` beside another way to ask for memory.
  const setsMemory = flags.some((flag) => /^--mem-per-[cg]pu/.test(flag));
  const args = [
    ...resourceFlags(runs[0].method).filter((flag) => !setsMemory || !flag.startsWith("--mem=")),
    ...(partition ? [`--partition=${partition}`] : []),
    ...(account ? [`--account=${account}`] : []),
    ...(after ? [`--dependency=afterany:${after}`] : []),
    // The last of two flags counts: the user's may replace those above, and none of those below.
    ...flags,
    `--job-name=${name}`,
    `--array=0-${runs.length - 1}${jobs ? `%${jobs}` : ""}`,
    `--chdir=${batchFolder}`,
    `--output=${logPattern(batchFolder)}`,
    join(batchFolder, "job.sh"),
    ...[process.execPath, packagePath("dist", "slurm-task.worker.js"), batchFolder],
  ];
  try {
    return submit(args);
  } catch (failure) {
    // A job whose answer was lost may be queued all the same.
    if (!/timed out/i.test(String(failure))) rmSync(batchFolder, { recursive: true, force: true });
    throw failure;
  }
}
