import type { WorkerHost } from "../../src/native/threads/messages.js";
import { SearchWorker } from "../../src/native/threads/worker.js";

/** Workers on this thread, which start at once, so that even a tiny search is shared out. */
export const workersInProcess: WorkerHost = {
  cores: 2,
  spawn(assignment, onReport, onFailure) {
    const worker = new SearchWorker(structuredClone(assignment));
    const post = (deliver, message) => setImmediate(deliver, structuredClone(message));
    worker.serve((report) => post(onReport, report)).catch(onFailure);
    return {
      send: (order) => post((copy) => worker.receive(copy), order),
      stop: () => worker.stop(),
    };
  },
};
