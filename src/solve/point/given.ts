// A point as a user gives it: an earlier result, or just its `values`.
import type { Model } from "../../model/model.js";
import { nested, type Nested } from "../../model/values.js";

export interface GivenPoint {
  /** NaN where no number was given, and so for each helper variable. */
  readonly point: Float64Array;
  /** The paths of what was given but is no variable of the model, such as `open.west`. */
  readonly strays: readonly string[];
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

const isList = (value: unknown): boolean => Array.isArray(value) || ArrayBuffer.isView(value);

/** A model may have variables named `values` and `status`, but their values are never text. */
function valuesIn(model: Model, given: Record<string, unknown>): unknown {
  if (typeof given.status === "string") return given.values ?? {};
  const isVariable = model.declarations.some(({ name }) => name === "values");
  return isVariable ? given : (given.values ?? given);
}

export function givenPoint(model: Model, given: object): GivenPoint {
  const point = new Float64Array(model.variables.length).fill(NaN);
  const strays: string[] = [];
  const copy = (positions: Nested<number> | undefined, value: unknown, path: string): void => {
    if (value === null || value === undefined) return;
    if (typeof positions === "number" && (Number.isFinite(value) || typeof value === "boolean")) {
      point[positions] = Number(value);
    } else if (isObject(positions) && isObject(value) && isList(positions) === isList(value)) {
      for (const [key, inner] of Object.entries(value)) {
        const part = Object.hasOwn(positions, key) ? Reflect.get(positions, key) : undefined;
        if (path === "" && part === undefined && model.lets?.has(key)) continue;
        copy(part, inner, isList(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key);
      }
    } else strays.push(path || "values");
  };
  const positions = model.declarations.map((each) => [
    each.name,
    nested(each, (position) => each.first + position),
  ]);
  copy(Object.fromEntries(positions), valuesIn(model, given as Record<string, unknown>), "");
  return { point, strays };
}

const MOST_NAMED = 3;

/** "`a`, `b`, `c` and 4 more" */
export function someOf(names: readonly string[]): string {
  const listed = names.slice(0, MOST_NAMED).map((name) => `\`${name}\``);
  const rest = names.length - listed.length;
  return listed.join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
