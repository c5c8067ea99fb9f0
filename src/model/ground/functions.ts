// Finds a function of variables again, so that equal functions of equal arguments are one quantity.
import type { Affine } from "../affine.js";

/** Comparing each pair of so few forms is quicker than hashing them. */
const FEW_FORMS = 4;
const HASH_MASK = 2 ** 30 - 1;

const float = new Float64Array(1);
const halves = new Int32Array(float.buffer);

function mixed(hash: number, number: number): number {
  float[0] = number + 0;
  const high = Math.imul(hash ^ halves[1], 0x9e3779b1);
  const both = Math.imul(high ^ (high >>> 15) ^ halves[0], 0x85ebca6b);
  return both ^ (both >>> 13);
}

function hashOf({ indices, coefficients, constant }: Affine): number {
  let hash = mixed(0, constant);
  for (let k = 0; k < indices.length; k++) hash = mixed(mixed(hash, indices[k]), coefficients[k]);
  return hash & HASH_MASK;
}

function isSame(form: Affine, other: Affine): boolean {
  const { indices, coefficients, constant } = form;
  if (constant !== other.constant || indices.length !== other.indices.length) return false;
  for (let k = 0; k < indices.length; k++) {
    if (indices[k] !== other.indices[k] || coefficients[k] !== other.coefficients[k]) return false;
  }
  return true;
}

/** The first of each kind of equal forms, in order. */
export function distinct(forms: readonly Affine[]): Affine[] {
  if (forms.length <= FEW_FORMS) {
    return forms.filter((form, k) => forms.findIndex((other) => isSame(form, other)) === k).slice();
  }
  const byHash = new Map<number, Affine>();
  return forms.filter((form) => {
    for (let hash = hashOf(form); ; hash++) {
      const other = byHash.get(hash);
      if (!other) return byHash.set(hash, form);
      if (isSame(form, other)) return false;
    }
  });
}

interface Known {
  readonly name: string;
  readonly forms: readonly Affine[];
  readonly value: Affine;
}

export class FunctionTable {
  /** A hash that is taken passes on to the next one. */
  private readonly byHash = new Map<number, Known>();

  /** The value that `add` gave for these arguments. Those of `max` are distinct, in any order. */
  valueOf(name: string, forms: readonly Affine[], add: () => Affine): Affine {
    let hash = forms.reduce((total, form) => (total + hashOf(form)) & HASH_MASK, 0);
    for (let known; (known = this.byHash.get(hash)); hash++) {
      if (known.name !== name || known.forms.length !== forms.length) continue;
      const isMatch =
        name === "max"
          ? distinct([...forms, ...known.forms]).length === forms.length
          : known.forms.every((form, k) => isSame(form, forms[k]));
      if (isMatch) return known.value;
    }
    const value = add();
    this.byHash.set(hash, { name, forms, value });
    return value;
  }
}
