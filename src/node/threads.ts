import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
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
