import type { Model } from "../model/model.js";
import type { Diagnostic } from "../syntax/diagnostic.js";

interface Loaded {
  readonly model: Model;
  readonly diagnostics: readonly Diagnostic[];
}

/** Callers hold only a handle, so that the ground model's shape is never part of the API. */
const loadedByHandle = new WeakMap<object, Loaded>();

export function remember(handle: object, loaded: Loaded): void {
  loadedByHandle.set(handle, loaded);
}

export function loadedBy(handle: object): Loaded {
  const loaded = loadedByHandle.get(handle);
  if (!loaded) throw new TypeError("For the model, give what `await load(text)` returned.");
  return loaded;
}
