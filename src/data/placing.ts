// Puts the entries of a parameter under their keys.
import { keysOn, positionOn } from "../model/ground/axes.js";
import { counted } from "../model/ground/fault.js";
import type { Layout } from "../model/ground/layout.js";
import type { Axis } from "../model/ground/value.js";
import { entryText, keyOfAtoms, keyText, type Atom } from "../model/keys.js";
import { nearestMember } from "../model/spelling.js";
import { error, warning, type Diagnostic } from "../syntax/diagnostic.js";
import { MAX_FAULTS, type Entries, type WrittenKey } from "./entries.js";
import { asShown, Faults } from "./faults.js";
import type { Input } from "./input.js";
import { located } from "./place.js";
import { membersByPart, rangeMembers, type Members } from "./members.js";
import type { Wanted } from "./schema.js";

/** So many missing entries are named. */
const MOST_NAMED = 10;
const SHARE_OF_SLIPS = 0.1;

/** Where a key is on an axis, or else what is wrong with which of its parts. */
function positionOf(
  axis: Axis,
  written: readonly WrittenKey[],
  from: number,
): number | { part: number; word: (subject: string) => Diagnostic } {
  const first = written[from];
  const width = axis.index?.arity || 1;
  if (typeof first === "object" && !axis.index) {
    if (first.length === axis.length) return first.position;
    const message = `takes ${counted(axis.length, "entry", "entries")} here, but the list has ${first.length}`;
    return { part: from, word: (subject) => error("shape-mismatch", `${subject} ${message}`) };
  }
  const exact = axis.index?.positionOf(written, from) ?? -1;
  if (exact >= 0) return exact;
  const own = written.slice(from, from + width);
  if (!own.every((key) => typeof key !== "object") || own.length < width) {
    const hint = 'write an object by key, as in `{"Oslo": 3}`';
    return {
      part: from,
      word: (subject) =>
        error(
          "different-keys",
          `${subject} has keys, so its entries cannot be listed by position`,
          undefined,
          hint,
        ),
    };
  }
  const members = axis.index
    ? membersByPart(axis.index)
    : [rangeMembers(axis.start, axis.start + axis.length - 1)];
  const atoms = own.map((key, part) => members[part].find(key));
  const position = atoms.includes(undefined) ? -1 : positionOn(axis, keyOfAtoms(atoms as Atom[]));
  if (position >= 0) return position;
  const key = keyOfAtoms(own.map((each, part) => atoms[part] ?? asShown(each)));
  const hint = (): string =>
    axis.index ? nearestMember(key, keysOn(axis)) : members[0].hintFor(own[0]);
  return {
    part: from + Math.max(0, atoms.indexOf(undefined)),
    word: (subject) =>
      error("no-such-key", `${subject} has no key ${keyText(key)}`, undefined, hint()),
  };
}

/** The values in the layout's order. `explain` says where the members of a part's set came from. */
export function placedEntries(
  { name, hasDefault }: Wanted,
  source: Entries,
  input: Input,
  layout: Layout,
  explain: (part: number) => string,
): { values: readonly (Atom | undefined)[]; faults: readonly Diagnostic[] } {
  const faults = new Faults();
  const values = new Array<Atom | undefined>(layout.size);
  /** For each place, one more than the entry that it has. */
  const owners = new Int32Array(layout.size);
  source.entries.forEach(({ keys, value }, entry) => {
    let [offset, from] = [0, 0];
    for (let level: Layout | undefined = layout; level;) {
      const position = positionOf(level.axis, keys, from);
      if (typeof position !== "number") {
        // An empty cell says nothing, so it may stand under a key that the parameter does not have.
        if (value === undefined) return;
        return faults.add(source, entry, position.part, () => {
          const fault = position.word(`\`${name}\``);
          return fault.code === "no-such-key"
            ? { ...fault, message: fault.message + explain(position.part) }
            : fault;
        });
      }
      offset += level.offsetOf(position);
      from += level.axis.index?.arity || 1;
      level = level.partAt(position);
    }
    if (from !== keys.length) {
      const message = `\`${name}\` takes ${counted(from, "key")}, but was read with ${keys.length}`;
      return faults.add(source, entry, undefined, () =>
        error("shape-mismatch", message, undefined, "bind a name for each, as in `(i, j) in S`"),
      );
    }
    if (owners[offset] > 0) {
      const subscripts = keys.map((key) =>
        typeof key === "object" ? key.position + 1 : asShown(key),
      );
      return faults.twice(source, entry, owners[offset] - 1, entryText(name, subscripts));
    }
    owners[offset] = entry + 1;
    values[offset] = value;
  });
  const isMisshapen = faults.list.some(
    ({ code }) => code === "shape-mismatch" || code === "different-keys",
  );
  if (hasDefault || isMisshapen) return { values, faults: faults.list };

  const hint = `give it, or add \`default\` and a value to the declaration of \`${name}\``;
  const absent: string[] = [];
  let [offset, count] = [0, 0];
  layout.forEach((subscripts) => {
    const [value, owner] = [values[offset], owners[offset++]];
    if (value !== undefined) return;
    if (owner > 0)
      faults.add(source, owner - 1, undefined, () =>
        error("missing-entry", `${entryText(name, subscripts)} is empty`, undefined, hint),
      );
    else if (count++ < MOST_NAMED) absent.push(entryText(name, subscripts));
  });
  if (count === 0) return { values, faults: faults.list };
  const more =
    count > MOST_NAMED ? ` and ${(count - MOST_NAMED).toLocaleString("en-US")} more` : "";
  const missing = error(
    "missing-entry",
    `${input.origin} lacks ${absent.join(", ")}${more}`,
    input.span,
    hint,
  );
  return { values, faults: [...faults.list, missing] };
}

/** Values that the model compares with members of a set are spelled as those members are. */
export function withValuesIn(
  set: string,
  members: Members,
  name: string,
  source: Entries,
): Entries {
  const found = source.entries.map(({ value }) =>
    value === undefined ? undefined : members.find(value),
  );
  const strangers = [...found.keys()].filter(
    (k) =>
      found[k] === undefined &&
      source.entries[k].value !== undefined &&
      !Number.isNaN(source.entries[k].value),
  );
  // Where many are no members, the set is only a part of what the values may be.
  const slips =
    strangers.length <= SHARE_OF_SLIPS * found.length + 1 ? strangers.slice(0, MAX_FAULTS) : [];
  const doubts = slips.map((k) => {
    const value = source.entries[k].value!;
    const message = `\`${name}\` is compared with the members of \`${set}\`, but ${keyText(value)} is none of them`;
    return located(
      source.placeOf(k),
      warning("unmatched-key", message, undefined, members.hintFor(value)),
    );
  });
  return {
    entries: source.entries.map(({ keys, value }, k) => ({ keys, value: found[k] ?? value })),
    diagnostics: [...source.diagnostics, ...doubts],
    placeOf: (entry, part) => source.placeOf(entry, part),
  };
}
