import { counted, refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import { product, sum } from "./scalars.js";
import {
  asArray,
  asScalar,
  asWhole,
  describe,
  isArray,
  isForm,
  isLinear,
  isNumbers,
  mismatch,
  numberText,
  type ArrayValue,
  type Scalar,
  type Value,
} from "./value.js";

const ENTRY_STEPS = 12;

export function shapesDiffer(left: Value, right: Value, hint?: string): never {
  const message = `the shapes do not match: ${describe(left)} meets ${describe(right)}`;
  return refuse("shape-mismatch", message, hint);
}

function asScalars(values: readonly Value[]): readonly Scalar[] {
  for (let k = 0; k < values.length; k++) asScalar(values[k]);
  return values as readonly Scalar[];
}

/** Applies an operation by position. An operand that is not an array meets every entry. */
export function entrywise(
  ground: Ground,
  operands: readonly Value[],
  apply: (scalars: readonly Scalar[]) => Value,
): Value {
  if (!operands.some(isArray)) return apply(asScalars(operands));
  const leader = operands.findIndex(isArray);
  const runs = operands.map(isArray);
  const walk = (parts: readonly Value[]): Value => {
    const first = parts[leader];
    const length = isArray(first) ? first.length : -1;
    ground.budget.spend(ENTRY_STEPS + parts.length);
    for (let k = leader + 1; k < parts.length; k++) {
      const part = parts[k];
      if (runs[k] && (isArray(part) ? part.length : -1) !== length) shapesDiffer(first, part);
    }
    if (length < 0) return apply(asScalars(parts));
    return ground.budget.tabulate(length, (position) => {
      const entries = new Array<Value>(parts.length);
      for (let k = 0; k < parts.length; k++) {
        entries[k] = runs[k] ? (parts[k] as ArrayValue)[position] : parts[k];
      }
      return walk(entries);
    });
  };
  return walk(operands);
}

/** All the entries at any depth, or the value itself when it is not an array. */
export function leavesOf(ground: Ground, value: Value): readonly Value[] {
  if (!isArray(value)) return [value];
  ground.budget.spend(value.length);
  if (!value.some(isArray)) return value;
  const leaves: Value[] = [];
  const visit = (parts: ArrayValue): void => {
    ground.budget.spend(1 + 8 * parts.length);
    for (const part of parts) {
      if (isArray(part)) visit(part);
      else leaves.push(part);
    }
  };
  visit(value);
  return leaves;
}

export function entryAt(target: Value, index: Value): Value {
  if (!isArray(target)) {
    refuse("not-an-array", `only an array has entries, but this is ${describe(target)}`);
  }
  const start = target.start ?? 1;
  const entry = typeof index === "number" ? target[index - start] : undefined;
  if (entry !== undefined) return entry;
  if (isForm(index)) {
    const hint = "choose an entry with `exists i in 1..n: k = i and y = a_i`";
    refuse("not-constant", "an index cannot hold variables", hint);
  }
  const whole = asWhole(index);
  const range = target.length === 0 ? "which is empty" : `${start}..${start + target.length - 1}`;
  return (
    target[whole - start] ??
    refuse(
      "index-out-of-range",
      `the index ${numberText(whole)} is outside the array's range, ${range}`,
      whole === 0 && start === 1 ? "arrays start at 1" : undefined,
    )
  );
}

/** Scales by a scalar, takes an inner product, or multiplies a matrix by a vector. */
export function multiply(ground: Ground, left: Value, right: Value): Value {
  if (isLinear(left) && isLinear(right)) return product(ground, left, right);
  if (!isArray(left) || !isArray(right)) {
    return entrywise(ground, [left, right], ([first, second]) => product(ground, first, second));
  }
  if (right.some(isArray)) {
    refuse(
      "shape-mismatch",
      `the right side of a product of arrays must be a vector, but this is ${describe(right)}`,
      "write v*A as `transpose(A)*v`",
    );
  }
  ground.budget.spend(right.length);
  const vector = asScalars(right);
  const isMatrix = left.length === 0 ? right.length > 0 : left.some(isArray);
  if (!isMatrix) return innerProduct(ground, left, vector);
  return ground.budget.tabulate(left.length, (k) => innerProduct(ground, asArray(left[k]), vector));
}

function innerProduct(ground: Ground, row: ArrayValue, vector: readonly Scalar[]): Scalar {
  ground.budget.spend(row.length / 2);
  if (row.length === vector.length && isNumbers(row)) return sum(ground, vector, row);
  if (row.length !== vector.length || row.some(isArray)) shapesDiffer(row, vector);
  ground.budget.spend(row.length);
  const scalars = asScalars(row);
  if (isNumbers(vector)) return sum(ground, scalars, vector);
  return sum(
    ground,
    scalars.map((scalar, k) => product(ground, scalar, vector[k])),
  );
}

/** The rows of a matrix, which must all have one length. */
export function rowsOf(value: Value): readonly ArrayValue[] {
  if (!isArray(value) || !value.every(isArray)) mismatch("a matrix", value);
  const odd = value.findIndex((row) => row.length !== value[0].length);
  if (odd < 0) return value;
  const lengths = `row 1 has ${counted(value[0].length, "entry", "entries")}`;
  const message = `expected a matrix, but ${lengths} and row ${odd + 1} has ${value[odd].length}`;
  return refuse("shape-mismatch", message);
}

export function transpose(ground: Ground, value: Value): Value {
  const rows = rowsOf(value);
  ground.budget.spend(rows.length * (1 + 3 * (rows[0]?.length ?? 0)));
  return ground.budget.tabulate(rows[0]?.length ?? 0, (column) => rows.map((row) => row[column]));
}
