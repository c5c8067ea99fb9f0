// The entries of declared arrays, under their keys.
import { atomsOf, type Atom, type Key } from "./keys.js";
import type { Dimension, Model, Nesting, Shape, Variable } from "./model.js";

export type Nested<Leaf> =
  Leaf | readonly Nested<Leaf>[] | { readonly [key: string]: Nested<Leaf> };

export function entryCount({ dimensions }: Shape): number {
  return dimensions.reduce((count, { length }) => count * length, 1);
}

export function keyAt({ start, keys }: Dimension, position: number): Key {
  return keys ? keys[position] : start + position;
}

/** Of the entry at this position, with a tuple's components spelled out. */
export function subscriptsAt({ dimensions }: Shape, position: number): Atom[] {
  const subscripts: Atom[] = [];
  dimensions.reduceRight((rest, dimension) => {
    subscripts.unshift(...atomsOf(keyAt(dimension, rest % dimension.length)));
    return Math.floor(rest / dimension.length);
  }, position);
  return subscripts;
}

/** A count or a range gives an array, and any other set an object for each component of its keys. */
export function nested<Leaf>(shape: Shape, entryAt: (position: number) => Leaf): Nested<Leaf> {
  let next = 0;
  const gather = (dimension: Dimension, part: (k: number) => Nested<Leaf>): Nested<Leaf> => {
    const parts = Array.from({ length: dimension.length }, (_, k) => part(k));
    return dimension.keys ? byKey(dimension.keys, parts) : parts;
  };
  const regular = (level: number): Nested<Leaf> =>
    level === shape.dimensions.length
      ? entryAt(next++)
      : gather(shape.dimensions[level], () => regular(level + 1));
  const ragged = (nesting: Nesting | undefined): Nested<Leaf> =>
    nesting ? gather(nesting.dimension, (k) => ragged(nesting.parts[k])) : entryAt(next++);
  return shape.ragged ? ragged(shape.ragged) : regular(0);
}

export function byKey<Leaf>(
  keys: readonly Key[],
  parts: readonly Nested<Leaf>[],
): Record<string, Nested<Leaf>> {
  const root: Record<string, Nested<Leaf>> = {};
  keys.forEach((key, position) => {
    let level = root;
    atomsOf(key).forEach((atom, k, { length }) => {
      if (!Object.hasOwn(level, atom)) {
        const value = k === length - 1 ? parts[position] : {};
        // An assignment to the key `__proto__` would set the prototype.
        const open = { enumerable: true, writable: true, configurable: true };
        Object.defineProperty(level, atom, { value, ...open });
      }
      level = level[atom] as typeof root;
    });
  });
  return root;
}

/** Each declared variable at a point. */
export function valuesByName(
  model: Model,
  point: ArrayLike<number>,
): Record<string, Nested<number>> {
  return Object.fromEntries(
    model.declarations.map((declaration) => [
      declaration.name,
      // Adding zero turns −0 into 0.
      nested(declaration, (position) => point[declaration.first + position] + 0),
    ]),
  );
}

/** The inverse of `nested`. */
export function flattened<Leaf>(shape: Shape, value: Nested<Leaf>): Leaf[] {
  const leaves: Leaf[] = [];
  const copy = (positions: Nested<number>, part: Nested<Leaf>): void => {
    if (typeof positions === "number") return void (leaves[positions] = part as Leaf);
    for (const [key, inner] of Object.entries(positions)) {
      copy(inner, (part as Record<string, Nested<Leaf>>)[key]);
    }
  };
  copy(
    nested(shape, (position) => position),
    value,
  );
  return leaves;
}

/** Without the helpers that the model made for itself. */
export function declaredVariables({ declarations, variables }: Model): Variable[] {
  return declarations.flatMap((each) => variables.slice(each.first, each.first + entryCount(each)));
}
