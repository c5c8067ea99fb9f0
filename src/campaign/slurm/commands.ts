// Slurm's own programs. They are started without a shell, and each value is one argument.
import { spawnSync } from "node:child_process";
import { fail } from "../../syntax/diagnostic.js";

function ask(program: string, args: readonly string[]): string {
  const options = { encoding: "utf8", maxBuffer: Infinity } as const;
  const { error, status, stdout, stderr } = spawnSync(program, args, options);
  if (error) {
    const hint = "use --slurm on a machine that can submit jobs, such as a login node";
    return fail("slurm-missing", `cannot start ${program}: ${error.message}`, undefined, hint);
  }
  return status === 0 ? stdout : fail("slurm-refused", stderr.trim() || `${program} failed`);
}

/** The most tasks that one array may have, given what `scontrol show config` prints. */
export function arrayCapacityIn(config: string): number {
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /\bmax_array_tasks=(\d+)/];
  const capacity = Math.min(...limits.map((limit) => Number(limit.exec(config)?.[1] ?? Infinity)));
  if (capacity > 0) return capacity;
  return fail("slurm-refused", "this cluster has job arrays switched off (MaxArraySize is 0)");
}

export function arrayCapacity(): number {
  return arrayCapacityIn(ask("scontrol", ["show", "config"]));
}

/** Gives the job's number. */
export function submit(args: readonly string[]): string {
  return ask("sbatch", ["--parsable", ...args])
    .split(";")[0]
    .trim();
}

interface QueuedTask {
  readonly jobName: string;
  readonly index: number;
}

/** The tasks of these jobs that are waiting or running. */
export function queuedTasks(jobNames: readonly string[]): QueuedTask[] {
  if (jobNames.length === 0) return [];
  const filter = `--name=${jobNames.join(",")}`;
  const listing = ask("squeue", ["--all", "--array", "--noheader", "--format=%j %K", filter]);
  return [...listing.matchAll(/^(\S+) (\d+)$/gm)].map(([, jobName, index]) => ({
    jobName,
    index: Number(index),
  }));
}
