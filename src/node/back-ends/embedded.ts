// An embedded solver runs in a worker thread, which can be ended whatever the solver is doing.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import {
  withoutResult,
  type BackEnd,
  type BackEndAnswer,
  type BackEndSettings,
} from "../../milp/back-end.js";
import type { Milp } from "../../milp/milp.js";
import { packagePath } from "../package-path.js";
import { jobOf, type Report } from "./job.js";
import { whenOverdue } from "./stopping.js";

const GRACE_MILLISECONDS = 250;

/** Idle workers are kept for the next solve, and do not keep the process alive. */
const idleByScript = new Map<string, Worker[]>();

export async function loadEmbedded(title: string, script: string): Promise<BackEnd> {
  release(script, await acquire(script));
  return { title, solve: (milp, settings) => solveInWorker(script, milp, settings) };
}

async function acquire(script: string): Promise<Worker> {
  const idle = idleByScript.get(script)?.pop();
  if (idle) {
    idle.ref();
    return idle;
  }
  // The caller's Node flags, such as --input-type, need not suit a worker.
  const worker = new Worker(packagePath("dist", script), { execArgv: [] });
  await once(worker, "message");
  return worker;
}

function release(script: string, worker: Worker): void {
  worker.unref();
  idleByScript.set(script, [...(idleByScript.get(script) ?? []), worker]);
}

async function solveInWorker(
  script: string,
  milp: Milp,
  settings: BackEndSettings,
): Promise<BackEndAnswer> {
  const started = performance.now();
  const worker = await acquire(script);
  const startupSeconds = (performance.now() - started) / 1000;
  return new Promise((resolve) => {
    let latest = withoutResult("limit");
    const finish = (answer: BackEndAnswer, isIdle = false): void => {
      callOff();
      worker.off("message", onReport);
      if (isIdle) release(script, worker.off("error", onError));
      else void worker.terminate();
      resolve({ ...answer, startupSeconds });
    };
    const onError = ({ message }: Error): void => finish(withoutResult("failed", message));
    const onReport = (report: Report): void => {
      if (report.kind === "final") finish(report.answer, true);
      if (report.kind !== "interim") return;
      latest = { ...latest, ...report.news };
      settings.onProgress?.({ nodes: latest.nodes, best: report.best, bound: latest.bound });
    };
    const callOff = whenOverdue(settings, GRACE_MILLISECONDS, () => finish(latest));
    worker.on("message", onReport).on("error", onError).postMessage(jobOf(milp, settings));
  });
}
