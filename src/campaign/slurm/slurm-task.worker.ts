// One task of a job array. Its argument is the folder of its batch.
import { runLocally } from "../local.js";
import { Store } from "../store.js";
import { readBatch } from "./batch.js";

const batch = readBatch(process.argv[2]);
if (!batch) throw new Error(`${process.argv[2]} is not on a file system that this node shares`);

// Slurm cancels or preempts with SIGTERM. The run is then missing, and has not crashed.
const cancel = new AbortController();
process.once("SIGTERM", () => cancel.abort());

await runLocally(
  [batch.runs[Number(process.env.SLURM_ARRAY_TASK_ID)]],
  { folder: batch.folder, store: new Store(batch.results) },
  { jobs: 1, signal: cancel.signal, onStored: ({ key, status }) => console.log(key, status) },
);
