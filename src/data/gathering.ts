// The members of a set, from the key columns of the data.
import { isFiniteSet, positionIn } from "../model/ground/finite-sets.js";
import type { SetValue } from "../model/ground/value.js";
import {
  atomsOf,
  folded,
  KeyIndex,
  keyOfAtoms,
  keyText,
  type Atom,
  type Key,
} from "../model/keys.js";
import { error, warning, type Diagnostic } from "../syntax/diagnostic.js";
import type { Entries, WrittenKey } from "./entries.js";
import { asShown, Faults } from "./faults.js";
import { membersOfSet, type Members } from "./members.js";
import { isPlainNumber } from "./numerals.js";
import type { Wanted } from "./schema.js";

/** Some key columns of one input. */
export interface KeySource {
  readonly entries: Entries;
  readonly from: number;
  /** It is the set's own list, in which no member may stand twice. */
  readonly isOwn?: boolean;
}

/** In order of first appearance. */
export function gatheredMembers(
  { name, parts }: Wanted,
  sources: readonly KeySource[],
  within: SetValue | undefined,
): { members: readonly Key[]; faults: readonly Diagnostic[] } {
  const faults = new Faults();
  const outer = within && membersOfSet(within);
  const readers = parts.map((_, part) => outer?.[part] ?? spellingsIn(sources, part));
  const index = new KeyIndex();
  const firstEntries: number[] = [];
  const take = ({ entries, from, isOwn }: KeySource, entry: number): void => {
    const { keys, value } = entries.entries[entry];
    // A matrix has a cell for every pair, so only those that are filled are members.
    if (entries.isWide && parts.length > 1 && value === undefined) return;
    const written = keys.slice(from, from + parts.length);
    if (!written.every((key) => typeof key !== "object")) return;
    const atoms = written.map((key, part) => readers[part].find(key));
    const stranger = atoms.indexOf(undefined);
    const isInside = (): boolean =>
      !outer || !isFiniteSet(within) || positionIn(within, atoms as Atom[]) >= 0;
    if (stranger >= 0 || !isInside()) {
      const shown = keyText(
        stranger >= 0 ? asShown(written[stranger]) : keyOfAtoms(atoms as Atom[]),
      );
      const outerSet = stranger >= 0 && parts[stranger].sets.find((set) => set !== name);
      const message = `${shown} is not in ${outerSet ? `\`${outerSet}\`` : "the set after `in`"}, so it cannot be in \`${name}\``;
      return faults.add(entries, entry, from + Math.max(0, stranger), () =>
        error("no-such-member", message, undefined, readers[stranger]?.hintFor(written[stranger])),
      );
    }
    const key = keyOfAtoms(atoms as Atom[]);
    const earlier = (firstEntries[index.add(key)] ??= entry);
    if (isOwn && earlier !== entry)
      faults.twice(entries, entry, earlier, `the member ${keyText(key)} of \`${name}\``);
  };
  for (const table of new Set(sources.map(({ entries }) => entries))) {
    const columns = sources.filter(({ entries }) => entries === table);
    table.entries.forEach((_, entry) => columns.forEach((source) => take(source, entry)));
  }
  const doubts = within || parts.length === 1 ? [] : twoSpellings(name, index.keys);
  return { members: index.keys, faults: [...faults.list, ...doubts] };
}

/** The parts of a tuple are read apart, so one town may come out as two. */
function twoSpellings(name: string, members: readonly Key[]): Diagnostic[] {
  const spellings = new Map<string, Atom>();
  for (const atom of new Set(members.flatMap(atomsOf))) {
    const earlier = spellings.get(folded(String(atom)));
    spellings.set(folded(String(atom)), atom);
    if (earlier === undefined) continue;
    const message = `the members of \`${name}\` have both ${keyText(earlier)} and ${keyText(atom)}, which are not equal`;
    const hint = `if its parts are from one set, declare that: \`set Nodes\` and \`set ${name} in cross(Nodes, Nodes)\``;
    return [warning("unmatched-key", message, undefined, hint)];
  }
  return [];
}

/** The first spelling of each key stands for the later ones. */
function spellingsIn(sources: readonly KeySource[], part: number): Members {
  const isNumber = (key: WrittenKey): boolean => typeof key !== "string" || isPlainNumber(key);
  const areExact = sources.every(({ entries }) => entries.isExact);
  const areNumbers = sources.every(({ entries: { entries }, from }) =>
    entries.every(({ keys }) => isNumber(keys[from + part])),
  );
  const spellings = new Map<string, string>();
  const find = (written: Atom): Atom => {
    if (areExact) return written;
    if (areNumbers) return Number(written);
    const likeness = folded(String(written));
    if (!spellings.has(likeness)) spellings.set(likeness, String(written));
    return spellings.get(likeness)!;
  };
  return { find, hintFor: () => "" };
}
