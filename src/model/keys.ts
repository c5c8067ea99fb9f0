// The members of sets, as they subscript arrays.

export type Atom = number | string;
/** A tuple is a list of two or more atoms. */
export type Key = Atom | readonly Atom[];

export function atomsOf(key: Key): readonly Atom[] {
  return typeof key === "object" ? key : [key];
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
