// The members of sets, as they subscript arrays.

export type Atom = number | string;
/** A tuple is a list of two or more atoms. */
export type Key = Atom | readonly Atom[];

export function atomsOf(key: Key): readonly Atom[] {
  return typeof key === "object" ? key : [key];
}

export function keyOfAtoms(atoms: readonly Atom[]): Key {
  return atoms.length === 1 ? atoms[0] : atoms;
}

/** As the user would write it: `3`, `"Oslo"`, `("Oslo", 3)`. */
export function keyText(key: Key): string {
  if (typeof key === "object") return `(${key.map(keyText).join(", ")})`;
  return typeof key === "string" ? `"${key.replaceAll('"', '""')}"` : String(key);
}

/** `demand["bolt", 3]` */
export function entryText(name: string, subscripts: readonly Atom[]): string {
  return subscripts.length === 0 ? name : `${name}[${subscripts.map(keyText).join(", ")}]`;
}

/** `p = "Oslo", w = 3` */
export function indicesText(indices: Readonly<Record<string, Key>>): string {
  return Object.entries(indices)
    .map(([name, key]) => `${name} = ${keyText(key)}`)
    .join(", ");
}

/** Equal for texts that differ only in case, outer spaces or Unicode form. */
export function folded(text: string): string {
  const plain = /[^ -~]/.test(text) ? text.normalize("NFKC").toUpperCase() : text;
  return plain.trim().toLowerCase();
}

/** A text or an integer, which equals nothing but itself. Other numbers are equal within rounding. */
export function isExact(atom: Atom): boolean {
  return typeof atom === "string" || Number.isInteger(atom);
}

type Branches = Map<Atom, Branches | number>;

/** Distinct keys of one length, in order, each found in constant time. */
export class KeyIndex {
  readonly keys: Key[] = [];
  /** How many atoms each key has; 0 while there is none. */
  arity = 0;
  isExact = true;
  private readonly root: Branches = new Map();

  static of(keys: Iterable<Key>): KeyIndex {
    const index = new KeyIndex();
    for (const key of keys) index.add(key);
    return index;
  }

  /** Gives the key's position, which is that of an equal key if there is one already. */
  add(key: Key): number {
    const atoms = atomsOf(key);
    this.arity = atoms.length;
    let branches = this.root;
    for (let k = 0; k < atoms.length - 1; k++) {
      if (!branches.has(atoms[k])) branches.set(atoms[k], new Map());
      branches = branches.get(atoms[k]) as Branches;
    }
    const last = atoms[atoms.length - 1];
    if (!branches.has(last)) {
      branches.set(last, this.keys.push(key) - 1);
      this.isExact &&= atoms.every(isExact);
    }
    return branches.get(last) as number;
  }

  /** Of the key whose atoms start at `from`, or −1. */
  positionOf(atoms: readonly unknown[], from = 0): number {
    let found: Branches | number | undefined = this.root;
    for (let k = 0; k < this.arity && found !== undefined; k++) {
      found = (found as Branches).get(atoms[from + k] as Atom);
    }
    return typeof found === "number" ? found : -1;
  }
}
