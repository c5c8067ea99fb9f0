import { isSet, type Value } from "../ground/value.js";
import type { Context } from "./context.js";
import type { Definition, Evaluator } from "./scope.js";

/** Tells whether the names have the values that they had when it was last asked. */
export function watching(definitions: Iterable<Definition>): () => boolean {
  const watched = [...definitions];
  const seen: (Value | undefined)[] = [];
  return () => {
    let isSame = true;
    watched.forEach(({ value }, k) => {
      isSame &&= value === seen[k];
      seen[k] = value;
    });
    return isSame;
  };
}

/** A set of keys is made again only when a name in it changes, and so keeps its index in a loop. */
export function rememberingSet(context: Context, compileSet: () => Evaluator): Evaluator {
  const [evaluate, read] = context.recording(compileSet);
  const isUnchanged = watching(read);
  let kept: Value | undefined;
  return () => {
    if (isUnchanged() && kept) return kept;
    kept = undefined;
    const set = evaluate();
    if (isSet(set) && (set.kind !== "listed" || set.index)) kept = set;
    return set;
  };
}
