// The page's side of the worker. Nothing that depends on a model's size runs on the page's thread.
import { QlacError } from "../../api/error.js";
import { WorkerPool } from "../../api/worker/pool.js";
import { RemoteModel, type CallOptions } from "../../api/worker/remote-model.js";
import { threadOf } from "../../browser/threads.js";
import type { ReportedDiagnostic } from "../../solve/result.js";
import { dataArguments, type Project } from "../project/project.js";
import type { VIEW_FUNCTIONS } from "./functions.js";

type Functions = typeof VIEW_FUNCTIONS;
type OptionsOf<Call> = Call extends (handle: object, options: infer Options) => unknown
  ? Options
  : never;

const pool = new WorkerPool(() => {
  const worker = new Worker(new URL("./playground.worker.js", import.meta.url), { type: "module" });
  return threadOf(worker, "playground");
});

export const emptyModel = new RemoteModel(pool, "", {});

let latest: { files: Project["files"]; model: RemoteModel } | undefined;

export function modelOf(files: Project["files"]): RemoteModel {
  if (latest?.files !== files) {
    const [{ name: file, content }, ...others] = files;
    const options = {
      file,
      files: Object.fromEntries(others.map(({ name, content }) => [name, content])),
      dataFiles: dataArguments(files),
    };
    latest?.model.unload();
    latest = { files, model: new RemoteModel(pool, content, options) };
  }
  return latest.model;
}

export function ask<Name extends keyof Functions>(
  model: RemoteModel,
  name: Name,
  options: OptionsOf<Functions[Name]> & CallOptions,
): Promise<Awaited<ReturnType<Functions[Name]>>> {
  return model.call(name, { ...(options as CallOptions) });
}

export function diagnosticsOf(failure: unknown): readonly ReportedDiagnostic[] {
  if (failure instanceof QlacError) return failure.diagnostics;
  const message = failure instanceof Error ? failure.message : String(failure);
  return [{ severity: "error", code: "internal-error", message }];
}
