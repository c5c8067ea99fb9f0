import { changed, type Builder, type TextOptions } from "../load/load-model.js";
import { builtBefore } from "../load/time-limit.js";
import type { Model } from "../model/model.js";
import { DiagnosticError, type Diagnostic } from "../syntax/diagnostic.js";
import type { RemoteModel } from "./worker/remote-model.js";

/** All that it takes to build a model again. */
export interface Recipe {
  readonly builder: Builder;
  readonly options: TextOptions;
}

export interface Loaded extends Recipe {
  readonly model: Model;
  readonly diagnostics: readonly Diagnostic[];
}

/** Callers hold only a handle, so that the ground model's shape is never part of the API. */
const loadedByHandle = new WeakMap<object, Loaded>();
const modelByResult = new WeakMap<object, Model>();
/** By the handle of a model that lives in workers, and by each of its results. */
export const remoteModels = new WeakMap<object, RemoteModel>();

export function loadedFrom(
  { builder, options: earlier }: Recipe,
  changes: TextOptions,
  deadline = Infinity,
): Loaded {
  const options = changed(earlier, changes);
  const { model, diagnostics } = builtBefore(deadline, () => builder(options));
  if (!model) throw new DiagnosticError(diagnostics);
  const data = { ...earlier.data, ...snapshotOf(changes.data) };
  return { builder, options: { ...options, data }, model, diagnostics };
}

/** A model never changes, though its caller's arrays may. A proxy cannot be copied, and is kept. */
function snapshotOf(data: object = {}): object {
  const copyOf = (value: unknown): unknown => {
    try {
      return structuredClone(value);
    } catch {
      return value;
    }
  };
  return Object.fromEntries(Object.entries(data).map(([name, value]) => [name, copyOf(value)]));
}

export function remember(handle: object, loaded: Loaded): void {
  loadedByHandle.set(handle, loaded);
}

export function isLoaded(handle: unknown): boolean {
  return loadedByHandle.has(handle as object) || remoteModels.has(handle as object);
}

export function loadedBy(handle: object): Loaded {
  const loaded = loadedByHandle.get(handle);
  if (!loaded) throw new TypeError("For the model, give what `await load(text)` returned.");
  return loaded;
}

export function rememberResult(result: object, model: Model): void {
  modelByResult.set(result, model);
}

export function modelBehind(result: object): Model {
  const model = modelByResult.get(result);
  if (!model) throw new TypeError("For the result, give what `await solve(model)` returned.");
  return model;
}
