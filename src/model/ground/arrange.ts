// Fits a value that is written in the model to the dimensions that it was declared with.
import { atomsOf, entryText, keyText, type Atom } from "../keys.js";
import { nearestMember } from "../spelling.js";
import { axisOf, keyOn, keysOn, positionOn } from "./axes.js";
import { counted, refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import type { Layout } from "./layout.js";
import { isArray, type ArrayValue, type Axis, type Value } from "./value.js";

/**
 * The entries in the layout's order, with holes for those that are missing. A value that is no array
 * stands for all entries. Keys may be nested, or joined into tuples, in any way.
 */
export function arranged(
  ground: Ground,
  name: string,
  layout: Layout,
  value: Value,
): (Value | undefined)[] {
  ground.budget.grow(layout.size);
  const entries = new Array<Value | undefined>(layout.size);
  /** `pending` has the atoms of keys that no dimension has taken yet. */
  const place = (
    part: Layout | undefined,
    offset: number,
    given: Value,
    pending: readonly Atom[],
  ): void => {
    if (!part) {
      if (pending.length > 0)
        refuse(
          "no-such-key",
          `a key has too many parts for \`${name}\`: ${keyText(pending[0])} is left over`,
        );
      return void (entries[offset] = given);
    }
    const { axis } = part;
    const width = axis.index?.arity || 1;
    if (pending.length >= width) {
      const key = width === 1 ? pending[0] : pending.slice(0, width);
      const position = positionOn(axis, key);
      if (position < 0)
        refuse(
          "no-such-key",
          `\`${name}\` has no key ${keyText(key)}`,
          nearestMember(key, keysOn(axis)),
        );
      return place(
        part.partAt(position),
        offset + part.offsetOf(position),
        given,
        pending.slice(width),
      );
    }
    if (!isArray(given)) {
      if (pending.length > 0) refuse("no-such-key", `the keys of \`${name}\` have ${width} parts`);
      return void entries.fill(given, offset, offset + part.size);
    }
    ground.budget.spend(4 * given.length);
    const own =
      pending.length === 0 && !given.axis?.isByKey ? numberedAs(name, part, given) : axisOf(given);
    given.forEach((entry, k) =>
      place(part, offset, entry, [...pending, ...atomsOf(keyOn(own, k))]),
    );
  };
  place(layout, 0, value, []);
  return entries;
}

/** A list fills a count or a range in order. Keys must be written. */
function numberedAs(name: string, { axis }: Layout, list: ArrayValue): Axis {
  if (axis.index) {
    const index = list.axis?.madeOver;
    if (index) return { start: 1, length: list.length, index };
    if (keysOn(axisOf(list)).every((key) => positionOn(axis, key) >= 0)) return axisOf(list);
    const example = axis.length > 0 ? keyText(keyOn(axis, 0)) : "KEY";
    const message = `\`${name}\` has keys, so its entries cannot be listed by position`;
    refuse(
      "different-keys",
      message,
      `write \`{${example}: …}\`, or bind an index: \`${name}[k in S] = …\``,
    );
  }
  if (list.length === axis.length || list.length === 0) return axis;
  const message = `\`${name}\` has ${counted(axis.length, "entry", "entries")} here, but is given ${list.length}`;
  return refuse("shape-mismatch", message);
}

export function missingEntry(name: string, subscripts: readonly Atom[]): never {
  const hint = "give it, or add `default` and a value to the parameter's declaration";
  return refuse("missing-entry", `${entryText(name, subscripts)} has no value`, hint);
}
