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
  isNumbers,
  mismatch,
  numberText,
  type ArrayValue,
  type Scalar,
  type Value,
} from "./value.js";

export function shapesDiffer(left: Value, right: Value, hint?: string): never {
  const message = `the shapes do not match: ${describe(left)} meets ${describe(right)}`;
  return refuse("shape-mismatch", message, hint);
}

/** Applies an operation by position. An operand that is not an array meets every entry. */
export function entrywise(
  ground: Ground,
  operands: readonly Value[],
  apply: (scalars: readonly Scalar[]) => Value,
): Value {
  if (!operands.some(isArray)) return apply(operands.map(asScalar));
  const runs = operands.map(isArray);
  const leader = runs.indexOf(true);
  const walk = (parts: readonly Value[]): Value => {
    const first = parts[leader];
    const lengthOf = (part: Value): number => (isArray(part) ? part.length : -1);
    const misfit = parts.find((part, k) => runs[k] && lengthOf(part) !== lengthOf(first));
    if (misfit !== undefined) shapesDiffer(first, misfit);
    if (!isArray(first)) return apply(parts.map(asScalar));
    return ground.budget.tabulate(first.length, (position) =>
      walk(parts.map((part, k) => (runs[k] ? (part as ArrayValue)[position] : part))),
    );
  };
  return walk(operands);
}

/** All the entries at any depth, or the value itself when it is not an array. */
export function leavesOf(ground: Ground, value: Value): Value[] {
  const leaves: Value[] = [];
  const visit = (part: Value): void => {
    if (isArray(part)) part.forEach(visit);
    else leaves.push(part);
  };
  visit(value);
  ground.budget.spend(leaves.length);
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
  const vector = right.map(asScalar);
  const isMatrix = left.length === 0 ? right.length > 0 : left.some(isArray);
  if (!isMatrix) return innerProduct(ground, left, vector);
  return ground.budget.tabulate(left.length, (k) => innerProduct(ground, asArray(left[k]), vector));
}

function innerProduct(ground: Ground, row: ArrayValue, vector: readonly Scalar[]): Scalar {
  if (row.length !== vector.length || row.some(isArray)) shapesDiffer(row, vector);
  if (isNumbers(row)) return sum(ground, vector, row);
  const scalars = row.map(asScalar);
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
  return ground.budget.tabulate(rows[0]?.length ?? 0, (column) => rows.map((row) => row[column]));
}
