import type { Data, Supplied } from "../model/build.js";
import { MAX_ARRAY_DEPTH } from "../model/ground/budget.js";
import { DiagnosticError, fail } from "../syntax/diagnostic.js";
import { DATA_HINT, infinityNamed } from "./infinity.js";

/** Checks and copies the data that a program hands to the API. */
export function suppliedValues(values: object): Map<string, Supplied> {
  const supplied = (name: string, value: unknown): Supplied => {
    try {
      return { value: copied(value, name, []) };
    } catch (thrown) {
      if (thrown instanceof DiagnosticError) return { fault: thrown.diagnostics[0] };
      throw thrown;
    }
  };
  return new Map(Object.entries(values).map(([name, value]) => [name, supplied(name, value)]));
}

function copied(value: unknown, name: string, path: number[]): Data {
  const number = typeof value === "number" ? value : infinityNamed(value);
  if (number !== undefined && !Number.isNaN(number)) return number;
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
    const place = path.length === 0 ? name : `${name}[${path.join(", ")}]`;
    const found = typeof value === "number" || value === null ? value : `of type ${typeof value}`;
    fail("bad-data", `\`${place}\` in the data is ${found}`, undefined, DATA_HINT);
  }
  if (path.length >= MAX_ARRAY_DEPTH) {
    fail("nesting-too-deep", `\`${name}\` is nested past the limit of ${MAX_ARRAY_DEPTH} levels`);
  }
  return Array.from(value as ArrayLike<unknown>, (entry, position) => {
    path.push(position + 1);
    const copy = copied(entry, name, path);
    path.pop();
    return copy;
  });
}
