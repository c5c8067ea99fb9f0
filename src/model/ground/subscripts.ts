// The entry of an array under subscripts, which may be keys, and may hold integer variables.
import { keyText, type Atom, type Key } from "../keys.js";
import { nearestMember } from "../spelling.js";
import { axisOf, keyOn } from "./axes.js";
import { picked, type Case } from "./choice.js";
import { counted, refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import { compare, connect } from "./logic.js";
import {
  asKey,
  asWhole,
  componentsOf,
  describe,
  isArray,
  isForm,
  numberText,
  tupleOf,
  valueOfKey,
  type ArrayValue,
  type Truth,
  type Value,
} from "./value.js";

/** What is indexed, for messages. */
export interface Indexing {
  readonly name: string | undefined;
  /** Hears that arithmetic has moved the array to start at 1. */
  onMoved(from: number): void;
}

/** The common case, and undefined for any other. */
export function plainEntry(target: Value, subscript: Value): Value | undefined {
  if (typeof subscript !== "number" || !isArray(target)) return undefined;
  const { axis } = target;
  if (!axis) return target[subscript - 1];
  return axis.index || axis.movedFrom !== undefined ? undefined : target[subscript - axis.start];
}

export function entryUnder(
  ground: Ground,
  target: Value,
  written: readonly Value[],
  indexing: Indexing,
): Value {
  const subscripts = componentsOf(written);
  ground.budget.spend(2 * subscripts.length);
  if (subscripts.some(isForm)) {
    const array = indexable(target, subscripts.length, indexing);
    const key = subscripts
      .map((each) => (isForm(each) ? ground.keyOf(each) : keyText(asKey(each))))
      .join(" ");
    return ground.pickedOnce(array, key, () => pickedEntry(ground, array, subscripts, indexing));
  }
  let value = target;
  for (let from = 0; from < subscripts.length;) {
    const array = indexable(value, subscripts.length - from, indexing);
    value = array[positionUnder(ground, array, subscripts, from, indexing)];
    from += widthOf(array, subscripts.length - from);
  }
  return value;
}

/** How many of the remaining subscripts the array takes. */
function widthOf({ axis }: ArrayValue, remaining: number): number {
  return axis?.index ? axis.index.arity || remaining : 1;
}

function indexable(value: Value, remaining: number, indexing: Indexing): ArrayValue {
  if (!isArray(value)) {
    refuse("not-an-array", `only an array has entries, but this is ${describe(value)}`);
  }
  if (value.axis?.movedFrom !== undefined) indexing.onMoved(value.axis.movedFrom);
  const width = widthOf(value, remaining);
  if (remaining >= width) return value;
  const message = `the keys of ${titleOf(indexing.name)} have ${width} parts, but it is given ${counted(remaining, "subscript")} for them`;
  return refuse(
    "no-such-key",
    message,
    "add up entries with `sum(x[i, j] for (i, j) in S where …)`",
  );
}

const titleOf = (name: string | undefined): string => (name ? `\`${name}\`` : "the array");

function positionUnder(
  { isExact }: Ground,
  array: ArrayValue,
  subscripts: readonly Value[],
  from: number,
  { name }: Indexing,
): number {
  const { start, index } = axisOf(array);
  if (index) {
    const position = index.positionOf(subscripts, from);
    if (position >= 0) return position;
    const atoms = subscripts.slice(from, from + widthOf(array, subscripts.length - from));
    const key = asKey(atoms.length === 1 ? atoms[0] : tupleOf(atoms));
    const rounded = index.positionOf(atoms.map((atom) => withoutRounding(asKey(atom) as Atom)));
    if (rounded >= 0 && !isExact) return rounded;
    const message = `${titleOf(name)} has no key ${keyText(key)}`;
    refuse("no-such-key", message, nearestMember(key, index.keys));
  }
  const range = array.length === 0 ? "which is empty" : `${start}..${start + array.length - 1}`;
  const subscript = subscripts[from];
  if (typeof subscript === "string") {
    const message = `${titleOf(name)} has no key ${keyText(subscript)}: here it has a range, ${range}`;
    refuse("no-such-key", message, "check the order of the subscripts, and the array's dimensions");
  }
  const whole = asWhole(subscript, isExact);
  if (whole >= start && whole < start + array.length) return whole - start;
  return refuse(
    "index-out-of-range",
    `the index ${numberText(whole)} is outside the array's range, ${range}`,
    whole === 0 && start === 1 ? "arrays start at 1" : undefined,
  );
}

/** 0.1 + 0.2 is the key 0.3. */
function withoutRounding(atom: Atom): Atom {
  return typeof atom === "number" ? Number(atom.toPrecision(14)) : atom;
}

/** One case for each entry that the variables can pick. */
function pickedEntry(
  ground: Ground,
  target: Value,
  subscripts: readonly Value[],
  indexing: Indexing,
): Value {
  if (subscripts.some((each) => isForm(each) && !ground.isIntegral(each))) {
    const hint =
      "declare it `integer`, or choose an entry with `exists i in 1..n: k = i and y = a_i`";
    refuse("not-constant", "an index can hold variables only if its value is an integer", hint);
  }
  const cases: Case[] = [];
  const gather = (value: Value, from: number, conditions: readonly Truth[]): void => {
    if (from === subscripts.length) {
      return void cases.push({ condition: connect(ground, "and", conditions), value });
    }
    const array = indexable(value, subscripts.length - from, indexing);
    const own = subscripts.slice(from, from + widthOf(array, subscripts.length - from));
    const next = from + own.length;
    if (!own.some(isForm)) {
      return gather(
        array[positionUnder(ground, array, subscripts, from, indexing)],
        next,
        conditions,
      );
    }
    const wanted = own.length === 1 ? own[0] : tupleOf(own);
    ground.budget.repeat(array.length, (position) => {
      const key: Key = keyOn(axisOf(array), position);
      const isPicked = compare(ground, wanted, "=", valueOfKey(key));
      if (isPicked !== false) gather(array[position], next, [...conditions, isPicked]);
    });
  };
  gather(target, 0, []);
  if (cases.length === 0) refuse("no-such-key", `${titleOf(indexing.name)} has no entry to pick`);
  return picked(ground, cases);
}
