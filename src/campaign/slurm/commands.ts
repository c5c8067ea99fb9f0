// Slurm's own programs. They are started without a shell, and each value is one argument.
import { spawnSync } from "node:child_process";
import { fail } from "../../syntax/diagnostic.js";
import { flagValues } from "../flags.js";

function ask(program: string, args: readonly string[]): string {
  // A user's own defaults for `squeue`, such as a partition or a state, would hide our jobs.
  const variables = Object.entries(process.env).filter(([name]) => !name.startsWith("SQUEUE_"));
  const env = Object.fromEntries(variables);
  const options = { encoding: "utf8", maxBuffer: Infinity, env } as const;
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

/** Where `sbatch` sends a job with these flags, as a list with commas; nothing for this cluster. */
export function clustersOf(flags: readonly string[] = []): string | undefined {
  const words = flags.map((flag) =>
    flag.replace(/^(-M|--cluster)$/, "--clusters").replace(/^(-M|--cluster=)/, "--clusters="),
  );
  return flagValues(words, "--clusters").at(-1) ?? process.env.SBATCH_CLUSTERS;
}

export function arrayCapacity(clusters?: string): number {
  // `scontrol` asks one cluster at a time.
  const names = clusters && clusters !== "all" ? clusters.split(",") : [];
  const places = names.length > 0 ? names.map((name) => [`--clusters=${name}`]) : [[]];
  return Math.min(
    ...places.map((place) => arrayCapacityIn(ask("scontrol", [...place, "show", "config"]))),
  );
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
export function queuedTasks(jobNames: readonly string[], clusters?: string): QueuedTask[] {
  if (jobNames.length === 0) return [];
  const filters = [`--name=${jobNames.join(",")}`, ...(clusters ? [`--clusters=${clusters}`] : [])];
  const listing = ask("squeue", ["--all", "--array", "--noheader", "--format=%j %K", ...filters]);
  return [...listing.matchAll(/^(\S+) (\d+)$/gm)].map(([, jobName, index]) => ({
    jobName,
    index: Number(index),
  }));
}
