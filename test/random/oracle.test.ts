import { expect, test } from "vitest";
import { leastValue } from "./oracle.js";
import { compare, linear, variableAt, type Condition, type Tree, type Variable } from "./tree.js";

const FREE: Variable = { type: "real", lower: -Infinity, upper: Infinity };
const [x, y] = [variableAt(0), variableAt(1)];
const number = (value: number) => linear([], value);

function minimum(variable: Variable, cost: number[], ...constraints: Condition[]): number {
  const objective: Tree["objective"] = { sense: "minimize", expression: linear(cost) };
  return leastValue({ variables: [variable, variable], constraints, objective, margin: 1 / 8 });
}

test("the oracle tells a vertex, a ray and a contradiction apart", () => {
  const rows = [compare(linear([1, 2]), ">=", number(4)), compare(linear([3, 1]), ">=", number(3))];
  expect(minimum(FREE, [1, 1], ...rows)).toBeCloseTo(2 / 5 + 9 / 5, 12);
  expect(minimum(FREE, [1, 0], ...rows)).toBe(-Infinity);
  expect(minimum(FREE, [1, 1], ...rows, compare(linear([1, 1]), "<=", number(2)))).toBe(Infinity);
  expect(minimum({ type: "integer", lower: -9, upper: 9 }, [1, 1], ...rows)).toBe(3);
});

test("the oracle follows pieces, negations and counts", () => {
  const positive: Variable = { type: "real", lower: 0, upper: 9 };
  const largest = compare({ kind: "max", parts: [x, y] }, "=", number(4));
  expect(minimum(positive, [3, 2], largest)).toBe(8);
  expect(minimum(positive, [1, 0], { kind: "not", part: compare(x, "<=", number(3)) })).toBe(3.125);
  const conditions = [compare(x, ">=", number(5)), compare(y, ">=", number(2))];
  expect(minimum(positive, [1, 1], compare({ kind: "count", conditions }, "=", number(1)))).toBe(2);
});
