import { alignedWith, movedToOne, withAxis } from "./axes.js";
import { counted, refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import { product, sum } from "./scalars.js";
import {
  asArray,
  asScalar,
  describe,
  isArray,
  isLinear,
  isNumbers,
  mismatch,
  type ArrayValue,
  type Axis,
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

/** Applies an operation by key or by position. An operand that is not an array meets every entry. */
export function entrywise(
  ground: Ground,
  operands: readonly Value[],
  apply: (scalars: readonly Scalar[]) => Value,
): Value {
  if (!operands.some(isArray)) return apply(asScalars(operands));
  return leafwise(ground, operands, (leaves) => apply(asScalars(leaves)));
}

/** The same for entries of any kind. */
export function leafwise(
  ground: Ground,
  operands: readonly Value[],
  apply: (leaves: readonly Value[]) => Value,
): Value {
  const leader = operands.findIndex(isArray);
  if (leader < 0) return apply(operands);
  const runs = operands.map(isArray);
  const walk = (given: readonly Value[]): Value => {
    const first = given[leader];
    const length = isArray(first) ? first.length : -1;
    const axis = length < 0 ? undefined : leadingAxis(given);
    const parts = axis?.isByKey
      ? given.map((part) => (isArray(part) ? alignedWith(axis, part) : part))
      : given;
    ground.budget.spend(ENTRY_STEPS + parts.length);
    for (let k = leader + 1; k < parts.length; k++) {
      const part = parts[k];
      if (runs[k] && (isArray(part) ? part.length : -1) !== length) shapesDiffer(first, part);
    }
    if (length < 0) return apply(parts);
    const results = ground.budget.tabulate(length, (position) => {
      const entries = new Array<Value>(parts.length);
      for (let k = 0; k < parts.length; k++) {
        entries[k] = runs[k] ? (parts[k] as ArrayValue)[position] : parts[k];
      }
      return walk(entries);
    });
    return withAxis(results, axis);
  };
  return walk(operands);
}

/** The axis of a result: the first that goes by key, if any does. */
function leadingAxis(operands: readonly Value[]): Axis | undefined {
  let leading: Axis | undefined;
  for (const operand of operands) {
    const axis = isArray(operand) ? operand.axis : undefined;
    if (axis?.isByKey) return axis;
    leading ??= movedToOne(axis);
  }
  return leading;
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
      right.axis?.isByKey
        ? "write `sum(a[i, j]*x[i, j] for i in I, j in J)`"
        : "write v*A as `transpose(A)*v`",
    );
  }
  ground.budget.spend(right.length);
  asScalars(right);
  const isMatrix = left.length === 0 ? right.length > 0 : left.some(isArray);
  if (!isMatrix) return innerProduct(ground, left, right);
  const products = ground.budget.tabulate(left.length, (k) =>
    innerProduct(ground, asArray(left[k]), right),
  );
  return withAxis(products, movedToOne(left.axis));
}

/** `column` holds scalars. */
function innerProduct(ground: Ground, row: ArrayValue, column: ArrayValue): Scalar {
  const vector = alignedWith(row.axis, column) as readonly Scalar[];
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
  const across = leadingAxis(rows);
  const down = movedToOne(asArray(value).axis);
  const aligned = across?.isByKey ? rows.map((row) => alignedWith(across, row)) : rows;
  const columns = ground.budget.tabulate(rows[0]?.length ?? 0, (column) =>
    withAxis(
      aligned.map((row) => row[column]),
      down,
    ),
  );
  return withAxis(columns, across);
}
