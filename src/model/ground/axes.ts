// The subscripts of arrays, and how arithmetic matches them.
import { atomsOf, keyText, type Key } from "../keys.js";
import { keysText } from "../spelling.js";
import { refuse } from "./fault.js";
import type { ArrayValue, Axis, Value } from "./value.js";

export function withAxis(entries: Value[], axis: Axis | undefined): ArrayValue {
  if (axis) (entries as { axis?: Axis }).axis = axis;
  return entries;
}

export function axisOf(array: ArrayValue): Axis {
  return array.axis ?? { start: 1, length: array.length };
}

/** Whether it says no more than an array's length does. */
export function isPlain({ start, isByKey, titles, madeOver }: Axis): boolean {
  return start === 1 && !isByKey && !titles && !madeOver;
}

export function keyOn({ start, index }: Axis, position: number): Key {
  return index ? index.keys[position] : start + position;
}

export function keysOn(axis: Axis): readonly Key[] {
  return axis.index?.keys ?? Array.from({ length: axis.length }, (_, k) => axis.start + k);
}

/** Or −1. */
export function positionOn({ start, length, index }: Axis, key: Key): number {
  if (index) return atomsOf(key).length === index.arity ? index.positionOf(atomsOf(key)) : -1;
  const position = typeof key === "number" && Number.isInteger(key) ? key - start : -1;
  return position >= 0 && position < length ? position : -1;
}

/** Whether arithmetic pairs the entries of the two by position. */
function runAlike(one: Axis | undefined, other: Axis | undefined): boolean {
  if (one?.index || other?.index) return one?.index === other?.index;
  if (!one || !other || !(one.isByKey || other.isByKey)) return true;
  return (one.movedFrom ?? one.start) === (other.movedFrom ?? other.start);
}

/** The array's entries in the order of the axis. Where that is by position, lengths may differ. */
export function alignedWith(axis: Axis | undefined, array: ArrayValue): ArrayValue {
  if (axis === array.axis || runAlike(axis, array.axis)) return array;
  const [wanted, given] = [axis ?? { start: 1, length: array.length }, axisOf(array)].map(unmoved);
  const positions = keysOn(wanted).map((key) => positionOn(given, key));
  if (wanted.length !== given.length || positions.includes(-1)) keysDiffer(wanted, given);
  return positions.map((position) => array[position]);
}

/** With the subscripts that its entries came from. */
function unmoved(axis: Axis): Axis {
  return { ...axis, start: axis.movedFrom ?? axis.start, index: axis.index ?? axis.madeOver };
}

function keysDiffer(one: Axis, other: Axis): never {
  if (isPlain(one) || isPlain(other)) {
    const keys = keysText(keysOn(isPlain(one) ? other : one));
    const message = `an array with the keys ${keys} meets one that is numbered from 1`;
    refuse("different-keys", message, "give each entry its key, as in `{k: E for k in S}`");
  }
  const [onlyOne, onlyOther] = [
    keysOn(one).find((key) => positionOn(other, key) < 0),
    keysOn(other).find((key) => positionOn(one, key) < 0),
  ];
  const differences = [
    ...(onlyOne === undefined ? [] : [`only one has ${keyText(onlyOne)}`]),
    ...(onlyOther === undefined ? [] : [`only the other has ${keyText(onlyOther)}`]),
  ];
  const message = `these arrays have different keys: ${differences.join(", and ")}`;
  return refuse("different-keys", message, "say which entries meet, with `forall` or `for`");
}

/** What arithmetic makes of an axis that does not go by key. */
export function movedToOne(axis: Axis | undefined): Axis | undefined {
  if (!axis || axis.isByKey || axis.movedFrom !== undefined) return axis;
  return axis.start === 1 ? undefined : { start: 1, length: axis.length, movedFrom: axis.start };
}

/** For what takes entries in order, which keys from data do not have. */
export function positional(array: ArrayValue): ArrayValue {
  if (!array.axis?.index) return array;
  const message = "this takes entries by position, but the array has keys";
  return refuse("different-keys", message, "`entries(v)` lists them in the order of their set");
}
