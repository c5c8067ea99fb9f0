import { basename, extname, join } from "node:path";
import { runLocally } from "../campaign/local.js";
import { planCampaign, type Plan } from "../campaign/plan.js";
import { isFault, type Run, type RunRecord, type RunStatus } from "../campaign/record.js";
import { runOnCluster } from "../campaign/slurm/cluster.js";
import { readSourceFile } from "../node/read-source.js";
import { error, note } from "../syntax/diagnostic.js";
import { startProgress, type BenchProgress } from "./bench-progress.js";
import { printable } from "./colours.js";
import { EXIT } from "./exit-status.js";
import { printDiagnostics } from "./print-diagnostics.js";
import { solveFlagsFault } from "./solve-flags.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

export interface BenchFlags {
  readonly output?: string;
  readonly jobs?: number;
  readonly retry?: boolean;
  readonly report?: boolean;
  readonly slurm?: boolean;
  readonly partition?: string;
  readonly account?: string;
}

/** Notes the status of each stored run, and gives the runs that are still to be made. */
function takeStock({ runs, store }: Plan, retry: boolean, statuses: RunStatus[]): Run[] {
  return runs.filter(({ key }) => {
    const status = store.find(key)?.status;
    if (status === undefined) return true;
    if (retry && isFault(status)) {
      store.remove(key);
      return true;
    }
    statuses.push(status);
    return false;
  });
}

/** Gives whether it was interrupted. */
async function makeRuns(
  runs: readonly Run[],
  plan: Plan,
  flags: BenchFlags,
  onStored: (record: RunRecord) => void,
  say: BenchProgress["say"],
): Promise<boolean> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  const supervision = { signal: interruption.signal, onStored };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    if (flags.slurm) {
      const onSubmitted = (job: string, count: number): void =>
        say(`Submitted ${count} of the runs as job ${job}`);
      await runOnCluster(runs, plan, { ...plan.slurm, ...flags, ...supervision, onSubmitted });
    } else await runLocally(runs, plan, { ...supervision, jobs: flags.jobs ?? 1 });
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
  return interruption.signal.aborted;
}

function tally(statuses: readonly RunStatus[]): string {
  const counts = new Map<RunStatus, number>();
  for (const status of statuses.toSorted()) counts.set(status, (counts.get(status) ?? 0) + 1);
  return [...counts].map(([status, count]) => `${count} ${status}`).join(", ");
}

function explainMissing(
  count: number,
  interrupted: boolean,
  slurm: boolean,
  results: string,
): void {
  const message = `${count} of the runs ${count === 1 ? "is" : "are"} still to be made`;
  const hint = "the same command takes them up";
  if (interrupted) {
    const queue = slurm ? "; their jobs stay in Slurm's queue" : "";
    return printDiagnostics([note("campaign-unfinished", message + queue, undefined, hint)]);
  }
  const cause = slurm
    ? `their jobs ended early, or their files changed (the logs are in ${join(results, "slurm")})`
    : "their files changed during the campaign";
  printDiagnostics([error("campaign-unfinished", `${message}: ${cause}`, undefined, hint)]);
}

/** Returns the exit status. */
export async function runBench(file: string, flags: BenchFlags): Promise<number> {
  const results = flags.output ?? join("results", basename(file, extname(file)));
  const plan = planCampaign(readSourceFile(file), results, solveFlagsFault);
  const statuses: RunStatus[] = [];
  const pending = takeStock(plan, flags.retry ?? false, statuses);
  const storedBefore = statuses.length;

  const progress = startProgress(storedBefore, plan.runs.length);
  const onStored = (record: RunRecord): void => {
    statuses.push(record.status);
    progress.advance(record);
  };
  const interrupted = await makeRuns(pending, plan, flags, onStored, progress.say).finally(
    progress.stop,
  );

  const stored = `${statuses.length} of ${plan.runs.length} runs are in ${printable(results)}`;
  const detail = statuses.length > 0 ? `: ${tally(statuses)}` : "";
  process.stdout.write(`${stored} (${statuses.length - storedBefore} new)${detail}\n`);
  const missing = plan.runs.length - statuses.length;
  if (missing > 0) {
    explainMissing(missing, interrupted, flags.slurm ?? false, results);
    return interrupted ? EXIT.interrupted : EXIT.undecided;
  }
  if (!flags.report) return EXIT.decided;
  const { runReport } = await import("./run-report.js");
  process.stdout.write("\n");
  return runReport(results, {});
}
