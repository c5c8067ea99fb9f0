import { availableParallelism } from "node:os";
import { parentPort, Worker } from "node:worker_threads";
import type { ParentThread, SolverScript, Thread } from "../embedded/thread.js";
import type { WorkerHost } from "../native/threads/messages.js";
import { packagePath } from "./package-path.js";

export const nodeWorkers: WorkerHost = {
  cores: availableParallelism(),

  spawn(assignment, onReport, onFailure) {
    // The caller's Node flags, such as --input-type, need not suit a worker.
    const options = { workerData: assignment, execArgv: [] };
    const worker = new Worker(packagePath("dist", "search.worker.js"), options);
    worker.on("message", onReport).on("error", onFailure);
    return {
      send: (order) => worker.postMessage(order),
      stop: () => void worker.terminate(),
    };
  },
};

function start<Order, Report>(script: string): Thread<Order, Report> {
  const worker = new Worker(packagePath("dist", `${script}.worker.js`), { execArgv: [] });
  return {
    send: (order) => worker.postMessage(order),
    listen(onReport, onFailure) {
      worker.removeAllListeners("message").removeAllListeners("error");
      worker.on("message", onReport).on("error", onFailure);
    },
    setIdle: (isIdle) => (isIdle ? worker.unref() : worker.ref()),
    stop: () => void worker.terminate(),
  };
}

export const startSolver = <Order, Report>(script: SolverScript): Thread<Order, Report> =>
  start(script);

export const startApiWorker = <Order, Report>(): Thread<Order, Report> => start("api");

export const parentThread: ParentThread = {
  send: (report) => parentPort!.postMessage(report),
  listen: (onOrder) => void parentPort!.on("message", onOrder),
};
