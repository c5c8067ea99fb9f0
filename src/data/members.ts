// Matches keys as they were written with the members of sets.
import type { SetValue } from "../model/ground/value.js";
import { atomsOf, folded, type Atom, type KeyIndex } from "../model/keys.js";
import { nearestMember } from "../model/spelling.js";

/** A member that is a number may be written with zeros after the point, but not before it. */
const DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

/** What may stand in one key column. */
export interface Members {
  find(written: Atom): Atom | undefined;
  hintFor(written: Atom): string;
}

const numberIn = (written: Atom): number =>
  typeof written === "number" ? written : DECIMAL.test(written) ? Number(written) : NaN;

export function rangeMembers(from: number, to: number): Members {
  return {
    find: (written) => {
      const number = numberIn(written);
      return Number.isInteger(number) && from <= number && number <= to ? number : undefined;
    },
    hintFor: () => `the members are ${from}..${to}, written as plain numbers`,
  };
}

export class ListedMembers implements Members {
  private readonly atoms: ReadonlySet<Atom>;
  /** Undefined where two members are alike. */
  private byFolding: Map<string, Atom | undefined> | undefined;

  constructor(atoms: Iterable<Atom>) {
    this.atoms = new Set(atoms);
  }

  find(written: Atom): Atom | undefined {
    const { atoms } = this;
    if (atoms.has(written)) return written;
    if (atoms.has(numberIn(written))) return numberIn(written);
    if (!this.byFolding) {
      this.byFolding = new Map();
      for (const atom of atoms) {
        if (typeof atom === "string")
          this.byFolding.set(folded(atom), this.byFolding.has(folded(atom)) ? undefined : atom);
      }
    }
    return this.byFolding.get(folded(String(written)));
  }

  hintFor(written: Atom): string {
    return nearestMember(written, [...this.atoms]);
  }
}

const partsByIndex = new WeakMap<KeyIndex, readonly Members[]>();

/** For each part of the keys. */
export function membersByPart(index: KeyIndex): readonly Members[] {
  if (!partsByIndex.has(index)) {
    const partOf = (part: number): Members =>
      new ListedMembers(index.keys.map((key) => atomsOf(key)[part]));
    partsByIndex.set(
      index,
      Array.from({ length: index.arity || 1 }, (_, part) => partOf(part)),
    );
  }
  return partsByIndex.get(index)!;
}

/** Gives nothing for a set whose members are not keys. */
export function membersOfSet(set: SetValue): readonly Members[] | undefined {
  if (set.kind === "range") return [rangeMembers(set.from, set.to)];
  if (set.kind === "listed") return set.index && membersByPart(set.index);
  return set.kind === "cross" ? set.factors.flatMap((factor) => membersOfSet(factor)!) : undefined;
}
