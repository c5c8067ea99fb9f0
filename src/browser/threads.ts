// A bundler finds a worker's file only in a `new Worker(new URL(…))` that is written out. The starts
// are separate exports, so that no worker's bundle names a worker that leads back to itself.
import type { ParentThread, SolverScript, Thread } from "../embedded/thread.js";

export function threadOf<Order, Report>(worker: Worker, script: string): Thread<Order, Report> {
  return {
    send: (order) => worker.postMessage(order),
    listen(onReport, onFailure) {
      worker.onmessage = ({ data }) => onReport(data);
      worker.onerror = (event) => {
        event.preventDefault();
        // The event of a script that could not be fetched has no message.
        onFailure(new Error(event.message ?? `qlac cannot load its file ${script}.worker.js.`));
      };
    },
    setIdle: () => {},
    stop: () => worker.terminate(),
  };
}

export function startSolver<Order, Report>(script: SolverScript): Thread<Order, Report> {
  const worker =
    script === "highs"
      ? new Worker(new URL("./highs.worker.js", import.meta.url), { type: "module" })
      : new Worker(new URL("./jslp.worker.js", import.meta.url), { type: "module" });
  return threadOf(worker, script);
}

export function startApiWorker<Order, Report>(): Thread<Order, Report> {
  const worker = new Worker(new URL("./api.worker.js", import.meta.url), { type: "module" });
  return threadOf(worker, "api");
}

export const parentThread: ParentThread = {
  send: (report) => self.postMessage(report),
  listen: (onOrder) => self.addEventListener("message", ({ data }) => onOrder(data)),
};
