import { parentPort, workerData } from "node:worker_threads";
import { SearchWorker } from "../native/threads/worker.js";

const port = parentPort!;
const worker = new SearchWorker(workerData);
port.on("message", (order) => worker.receive(order));
await worker.serve((report) => port.postMessage(report));
