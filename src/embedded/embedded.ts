// An embedded solver runs in a worker thread, which can be ended whatever the solver is doing.
import { startSolver } from "#platform/threads";
import {
  withoutResult,
  type BackEnd,
  type BackEndAnswer,
  type BackEndSettings,
} from "../milp/back-end.js";
import type { Milp } from "../milp/milp.js";
import { jobOf, type Job, type Report } from "./job.js";
import { whenOverdue } from "./stopping.js";
import type { SolverScript, Thread } from "./thread.js";

type Worker = Thread<Job, Report>;

const TITLES = { highs: "HiGHS", jslp: "javascript-lp-solver" };
const GRACE_MILLISECONDS = 250;

const ignore = (): void => {};

/** Idle workers are kept for the next solve, and do not keep the process alive. */
const idleByScript = new Map<SolverScript, Worker[]>();

export async function loadEmbedded(script: SolverScript): Promise<BackEnd> {
  const [worker, confirmedBy] = await Promise.all([
    acquire(script),
    script === "jslp" ? loadEmbedded("highs") : undefined,
  ]);
  release(script, worker);
  return {
    title: TITLES[script],
    confirmedBy,
    solve: (milp, settings) => solveInWorker(script, milp, settings),
  };
}

async function acquire(script: SolverScript): Promise<Worker> {
  const idle = idleByScript.get(script)?.pop();
  if (idle) {
    idle.setIdle(false);
    return idle;
  }
  const worker: Worker = startSolver(script);
  await new Promise((onReady, onFailure) => worker.listen(onReady, onFailure));
  return worker;
}

function release(script: SolverScript, worker: Worker): void {
  worker.setIdle(true);
  idleByScript.set(script, [...(idleByScript.get(script) ?? []), worker]);
}

async function solveInWorker(
  script: SolverScript,
  milp: Milp,
  settings: BackEndSettings,
): Promise<BackEndAnswer> {
  const started = performance.now();
  const worker = await acquire(script);
  const startupSeconds = (performance.now() - started) / 1000;
  return new Promise((resolve, reject) => {
    let latest = withoutResult("limit");
    const finish = (answer: BackEndAnswer, isIdle = false): void => {
      callOff();
      worker.listen(ignore, ignore);
      if (isIdle) release(script, worker);
      else worker.stop();
      resolve({ ...answer, startupSeconds });
    };
    const onError = ({ message }: Error): void => finish(withoutResult("failed", message));
    const onReport = (report: Report): void => {
      if (report.kind === "final") finish(report.answer, true);
      if (report.kind !== "interim") return;
      latest = { ...latest, ...report.news };
      try {
        if (report.news.point) settings.onPoint?.(report.news.point);
        settings.onProgress?.({ nodes: latest.nodes, best: report.best, bound: latest.bound });
      } catch (failure) {
        reject(failure);
        finish(latest);
      }
    };
    const callOff = whenOverdue(settings, GRACE_MILLISECONDS, () => finish(latest));
    worker.listen(onReport, onError);
    worker.send(jobOf(milp, settings));
  });
}
