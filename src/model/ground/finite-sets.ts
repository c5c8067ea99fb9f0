// Finite sets, which keep their order, and their algebra.
import { atomsOf, isExact, KeyIndex, keyText, type Key } from "../keys.js";
import { nearestMember } from "../spelling.js";
import { leavesOf } from "./arrays.js";
import { ITEM_SIZE } from "./budget.js";
import { refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import {
  asKey,
  asScalar,
  describe,
  isArray,
  isNumbers,
  isSet,
  isTuple,
  keyOf,
  mismatch,
  tupleOf,
  valueOfKey,
  type FiniteSet,
  type Listed,
  type SetValue,
  type Value,
} from "./value.js";

/** Telling the members of a set apart costs this much for each number in them. */
export const KEY_STEPS = 10;
const MAX_FACTORS = 100;

export function isFiniteSet(set: SetValue): set is FiniteSet {
  return set.kind === "range" || set.kind === "listed" || set.kind === "cross";
}

export function sizeOf(set: FiniteSet): number {
  if (set.kind === "listed") return set.members.length;
  if (set.kind === "cross") return set.factors.reduce((size, each) => size * sizeOf(each) || 0, 1);
  return set.to < set.from ? 0 : set.to - set.from + 1 || Infinity;
}

export function memberAt(set: FiniteSet, position: number): Value {
  if (set.kind === "listed") return set.members[position];
  if (set.kind === "range") return set.from + position;
  const parts: Value[] = [];
  set.factors.reduceRight((rest, factor) => {
    parts.unshift(memberAt(factor, rest % sizeOf(factor)));
    return Math.floor(rest / sizeOf(factor));
  }, position);
  return tupleOf(parts);
}

/** How many subscripts a member stands for. */
export function arityOf(set: FiniteSet): number {
  if (set.kind === "cross") return set.factors.reduce((arity, each) => arity + arityOf(each), 0);
  return (set.kind === "listed" && set.index?.arity) || 1;
}

/** Whether `positionIn` finds all that `=` would. */
export function hasExactKeys(set: FiniteSet): boolean {
  if (set.kind === "cross") return set.factors.every(hasExactKeys);
  return set.kind === "range" || (set.index?.isExact ?? false);
}

/** Of the member with exactly these atoms, or −1. */
export function positionIn(set: FiniteSet, atoms: readonly Value[]): number {
  if (atoms.length !== arityOf(set)) return -1;
  if (set.kind === "listed") return set.index?.positionOf(atoms) ?? -1;
  if (set.kind === "range") {
    const [atom] = atoms;
    const isInside = typeof atom === "number" && set.from <= atom && atom <= set.to;
    return isInside && isExact(atom) ? atom - set.from : -1;
  }
  let [position, taken] = [0, 0];
  for (const factor of set.factors) {
    const found = positionIn(factor, atoms.slice(taken, (taken += arityOf(factor))));
    if (found < 0) return -1;
    position = position && position * sizeOf(factor);
    position += found;
  }
  return position;
}

export function setOfKeys(ground: Ground, keys: readonly Key[]): Listed & { index: KeyIndex } {
  const lengthOf = (key: Key): number => (typeof key === "object" ? key.length : 1);
  const odd = keys.find((key) => lengthOf(key) !== lengthOf(keys[0]));
  if (odd !== undefined) {
    const message = `the keys of one set have one length, but ${keyText(keys[0])} and ${keyText(odd)} do not`;
    refuse("shape-mismatch", message);
  }
  const arity = keys.length > 0 ? lengthOf(keys[0]) : 0;
  ground.budget.spend(KEY_STEPS * keys.length * arity);
  if (arity > 1) ground.budget.grow(3 * ITEM_SIZE * keys.length);
  const index = KeyIndex.of(keys);
  return { kind: "listed", members: index.keys.map(valueOfKey), index };
}

/** Repeats are dropped. Members that are not keys may be arrays, and may hold variables. */
export function listed(ground: Ground, members: readonly Value[]): Listed {
  const keys = members.map(keyOf);
  if (keys.every((key) => key !== undefined)) return setOfKeys(ground, keys);
  const leaves = leavesOf(ground, members);
  for (const leaf of leaves) if (typeof leaf !== "string" && !isTuple(leaf)) asScalar(leaf);
  ground.budget.spend(KEY_STEPS * leaves.length);
  const identityOf = (member: Value): unknown =>
    isArray(member) && !member.axis?.index && isNumbers(member) ? member.join() : member;
  const byIdentity = new Map(members.map((member) => [identityOf(member), member]));
  return { kind: "listed", members: [...byIdentity.values()] };
}

/** A finite set whose members are keys. */
export function asKeySet(value: Value): FiniteSet {
  if (!isSet(value) || !isFiniteSet(value)) {
    const hint = isArray(value) ? "`keys(v)` is the set of an array's subscripts" : undefined;
    mismatch("a finite set", value, hint);
  }
  if (value.kind !== "listed" || value.index) return value;
  const odd = value.members.find((member) => keyOf(member) === undefined)!;
  return refuse(
    "wrong-type",
    `expected a set of numbers, texts or tuples, but it has ${describe(odd)}`,
  );
}

export function keysIn(ground: Ground, set: FiniteSet): readonly Key[] {
  if (set.kind === "listed") return set.index!.keys;
  ground.budget.foresee(KEY_STEPS * sizeOf(set));
  return Array.from({ length: sizeOf(set) }, (_, k) => asKey(memberAt(set, k)));
}

export function indexOver(ground: Ground, set: FiniteSet): KeyIndex {
  return set.kind === "listed" ? set.index! : setOfKeys(ground, keysIn(ground, set)).index;
}

export function union(ground: Ground, sets: readonly FiniteSet[]): FiniteSet {
  return setOfKeys(
    ground,
    sets.flatMap((set) => keysIn(ground, set)),
  );
}

/** The members of the first set that are in all the others, or in none. */
export function filtered(ground: Ground, sets: readonly FiniteSet[], inOthers: boolean): FiniteSet {
  const [first, ...others] = sets;
  const odd = others.find((set) => sizeOf(set) > 0 && arityOf(set) !== arityOf(first));
  if (odd && sizeOf(first) > 0) {
    const [one, other] = [first, odd].map((set) => keyText(asKey(memberAt(set, 0))));
    refuse(
      "shape-mismatch",
      `the members of these sets differ in length, as ${one} and ${other} do`,
    );
  }
  ground.budget.spend(KEY_STEPS * sizeOf(first) * others.length);
  const isKept = (key: Key): boolean =>
    others.every((set) => positionIn(set, atomsOf(key)) >= 0 === inOthers);
  return setOfKeys(ground, keysIn(ground, first).filter(isKept));
}

export function cross(sets: readonly FiniteSet[]): FiniteSet {
  const factors = sets.flatMap((set) => (set.kind === "cross" ? set.factors : [set]));
  if (factors.length <= MAX_FACTORS) return { kind: "cross", factors };
  return refuse("model-too-large", `this is past the limit of ${MAX_FACTORS} factors`);
}

export function endOf(set: FiniteSet, end: "first" | "last"): Value {
  if (sizeOf(set) === 0) refuse("no-such-member", `an empty set has no ${end} member`);
  if (set.kind === "range") return end === "first" ? set.from : set.to;
  return memberAt(set, end === "first" ? 0 : sizeOf(set) - 1);
}

/** Counted from 0. */
export function placeIn(ground: Ground, set: FiniteSet, member: Value): number {
  const key = asKey(member);
  const position = positionIn(set, atomsOf(key));
  if (position >= 0) return ground.countable(position);
  const hint = set.kind === "listed" ? nearestMember(key, set.index!.keys) : undefined;
  return refuse("no-such-member", `${keyText(key)} is not a member of the set`, hint);
}

export function neighbour(ground: Ground, set: FiniteSet, member: Value, step: 1 | -1): Value {
  const position = placeIn(ground, set, member) + step;
  if (position >= 0 && position < sizeOf(set)) return memberAt(set, position);
  const [end, side] = step === 1 ? ["last", "next"] : ["first", "previous"];
  const message = `${keyText(asKey(member))} is the ${end} member of the set, and has no ${side} one`;
  return refuse("no-such-member", message, `leave it out with \`where m != ${end}(S)\``);
}
