import { startApiWorker } from "#platform/threads";
import {
  NUMBER_RULES,
  SIGNAL,
  SWITCH,
  TEXTS,
  type Rule,
  type Rules,
} from "../solve/option-rules.js";
import { checkArgument, checkOptions, OBJECT, reportingFaults, TEXT } from "./arguments.js";
import { deadlineOf, handleOf, loadHere } from "./load-here.js";
import { isLoaded, loadedBy, loadedFrom, remoteModels } from "./loaded.js";
import type { LoadOptions, Model } from "./model.js";
import { WorkerPool } from "./worker/pool.js";
import { RemoteModel } from "./worker/remote-model.js";

const isContent = (value: unknown): value is string | Uint8Array =>
  typeof value === "string" || value instanceof Uint8Array;

const FILES: Rule = {
  expected: "an object with a text or bytes for each path",
  accepts: (value) => OBJECT.accepts(value) && Object.values(value as object).every(isContent),
};

const LOAD_RULES: Rules<LoadOptions> = {
  file: TEXT,
  data: OBJECT,
  with: TEXTS,
  margin: NUMBER_RULES.positiveNumber,
  files: FILES,
  dataFiles: TEXTS,
  worker: SWITCH,
  timeLimit: NUMBER_RULES.seconds,
  signal: SIGNAL,
};

const KEPT_OPTIONS = ["file", "files", "dataFiles", "worker"] as const;

const LONE_PATH = /^[^\s#]+\.(qla|lp|mps|gz)$/;

const SOURCE: Rule = {
  expected: "its text or its bytes, as in `load(await readFile(path), { file: path })`",
  accepts: (value) =>
    typeof value === "string"
      ? !LONE_PATH.test(value)
      : value instanceof Uint8Array || isLoaded(value),
};

let pool: WorkerPool | undefined;

async function loadIn(remote: RemoteModel, { signal, timeLimit }: LoadOptions): Promise<Model> {
  const handle = {
    diagnostics: await remote.call<Model["diagnostics"]>("diagnostics", { signal, timeLimit }),
  };
  remoteModels.set(handle, remote);
  return handle;
}

function reload(model: Model, options: LoadOptions): Model | Promise<Model> {
  const kept = KEPT_OPTIONS.find((name) => options[name] !== undefined);
  if (kept) throw new TypeError(`A loaded model keeps its ${kept}.`);
  const remote = remoteModels.get(model);
  if (remote) return loadIn(remote.changed(options), options);
  return handleOf(loadedFrom(loadedBy(model), options, deadlineOf(options)));
}

/**
 * Reads a model from its text. Given a loaded model, it gives another with the options changed,
 * and parses nothing again. Rejects with a `QlacError` that lists every fault.
 */
export function load(
  source: string | Uint8Array | Model,
  options: LoadOptions = {},
): Promise<Model> {
  return reportingFaults(async () => {
    checkArgument("the model", source, SOURCE);
    checkOptions(options, LOAD_RULES);
    options.signal?.throwIfAborted();
    if (!isContent(source)) return reload(source, options);
    if (!options.worker) return loadHere(source, options);
    pool ??= new WorkerPool(startApiWorker);
    return loadIn(new RemoteModel(pool, source, { ...options, signal: undefined }), options);
  });
}
