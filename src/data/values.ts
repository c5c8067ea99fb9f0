// Checks and copies the data that a program hands to the API.
import { MAX_ARRAY_DEPTH, type Budget } from "../model/ground/budget.js";
import { dateText } from "./dates.js";
import type { Datum, Input } from "./input.js";

/** What reading takes, as in a JSON file without its digits. */
const STEPS = { entry: 12, list: 40, field: 150, character: 2 };

export function inputsOfValues(values: object, budget: Budget): Input[] {
  return fieldsOf(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => {
      const pay = (steps: number): void => budget.readValue(name, steps);
      return { name, content: copied(value, pay, []), origin: "the data" };
    });
}

function fieldsOf(value: object): [string, unknown][] {
  if (!(value instanceof Map)) return Object.entries(value);
  return [...value].map(([key, entry]) => [
    key instanceof Date ? dateText(key) : String(key),
    entry,
  ]);
}

/** `outer` has the lists and objects that this one is in. */
function copied(value: unknown, pay: (steps: number) => void, outer: object[]): Datum {
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  if (typeof value === "string") {
    pay(STEPS.list + STEPS.character * value.length);
    return { kind: "text", text: value.normalize() };
  }
  if (value instanceof Date && !Number.isNaN(value.getTime()))
    return { kind: "text", text: dateText(value) };
  if (typeof value !== "object" || value === null || value instanceof Date) {
    const isNothing = value === null || value === undefined;
    const isShown = isNothing || ["number", "boolean", "object"].includes(typeof value);
    return { kind: "flaw", found: isShown ? String(value) : `of type ${typeof value}`, isNothing };
  }
  if (outer.length >= MAX_ARRAY_DEPTH || outer.includes(value)) {
    return { kind: "flaw", found: `nested past the limit of ${MAX_ARRAY_DEPTH} levels` };
  }
  outer.push(value);
  const copy = copiedWhole(value instanceof Set ? [...value] : value, pay, (entry) =>
    copied(entry, pay, outer),
  );
  outer.pop();
  return copy;
}

function copiedWhole(
  value: object,
  pay: (steps: number) => void,
  copy: (entry: unknown) => Datum,
): Datum {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const list = value as ArrayLike<unknown>;
    pay(STEPS.list + STEPS.entry * (list.length ?? 0));
    return Array.from(list, copy);
  }
  const fields = fieldsOf(value);
  pay(STEPS.list + STEPS.field * fields.length);
  return {
    kind: "fields",
    keys: fields.map(([key]) => key),
    values: fields.map(([, entry]) => copy(entry)),
  };
}
