import { platformFiles } from "#platform/files";
import { isInstanceFile } from "../formats/endings.js";
import { builderOf, type Builder } from "../load/load-model.js";
import { withFiles } from "../load/memory-files.js";
import { emptyRecord, remembering } from "../load/remembered-files.js";
import { Budget } from "../model/ground/budget.js";
import { toReported } from "../solve/answer.js";
import type { LoadOptions, Model } from "./model.js";
import { loadedFrom, remember, type Loaded } from "./loaded.js";

export const deadlineOf = ({ timeLimit = Infinity }: LoadOptions): number =>
  performance.now() + 1000 * timeLimit;

export function handleOf(loaded: Loaded): Model {
  const handle = { diagnostics: loaded.diagnostics.map(toReported) };
  remember(handle, loaded);
  return handle;
}

/** Loads on this thread. What it reads from the platform's files comes from the record, or goes in. */
export async function loadHere(
  source: string | Uint8Array,
  options: LoadOptions,
  record = emptyRecord(),
): Promise<Model> {
  const { file, files = {}, dataFiles = [] } = options;
  const deadline = deadlineOf(options);
  if (file !== undefined && isInstanceFile(file)) {
    const { loadInstance } = await import("../load/load-instance.js");
    const builder: Builder = (given) => loadInstance(file, source, { ...given, dataFiles });
    return handleOf(loadedFrom({ builder, options: {} }, options, deadline));
  }
  const fileSystem = withFiles(
    remembering(platformFiles.fileSystem, record),
    Object.entries(files),
  );
  const fileData =
    dataFiles.length === 0
      ? undefined
      : await (
          await import("../load/load-data.js")
        ).loadData(dataFiles, [], new Budget(), fileSystem);
  const builder = builderOf(source, file, fileSystem, fileData);
  return handleOf(loadedFrom({ builder, options: {} }, options, deadline));
}
