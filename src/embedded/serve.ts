import { parentThread } from "#platform/threads";
import type { BackEndAnswer } from "../milp/back-end.js";
import type { Job, Report } from "./job.js";

export function send(report: Report): void {
  parentThread.send(report);
}

/** Makes this worker answer jobs. An exception ends it, and the main thread reports `failed`. */
export function serve(solve: (job: Job) => BackEndAnswer): void {
  parentThread.listen((job: Job) => send({ kind: "final", answer: solve(job) }));
  send({ kind: "ready" });
}
