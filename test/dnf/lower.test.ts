import { describe, expect, test } from "vitest";
import { FormTable } from "../../src/dnf/forms.js";
import { presolve } from "../../src/dnf/presolve.js";
import { printProgram } from "../../src/dnf/print.js";
import { withNativeDefaults } from "../../src/native/options.js";
import { printNativePlan } from "../../src/native/print-plan.js";
import { programOf } from "../support/model.js";

const widths = (program) => program.disjunctions.map(({ disjuncts }) => disjuncts.length);
const boundsOf = (text) =>
  presolve(programOf(text)).columns.map(({ lower, upper }) => [lower, upper]);

describe("lowering", () => {
  test.each([
    "max(x, y, 1) <= 3",
    "min(x, y) >= 1",
    "abs(x) + abs(y) <= 1",
    "minimize max(x, y) + abs(x - 1)",
    "not (x < 1 or y < 2)",
  ])("the convex %s makes no disjunction", (statement) => {
    expect(widths(programOf(`var x, y\n${statement}`))).toEqual([]);
  });

  test("a max-equation is its convex half and its faces, with no new column", () => {
    const program = programOf("var x, y\nmax(x + y, x - y, -2*x + y) = 1");
    expect(program.columns).toHaveLength(2);
    expect(program.rows).toHaveLength(3);
    expect(widths(program)).toEqual([3]);
    const table = new FormTable(program);
    expect(program.disjunctions[0].disjuncts.every(([row]) => table.isFace(row))).toBe(true);
    expect(table.forms).toHaveLength(3);
  });

  test("sixty choices are sixty disjunctions", () => {
    const program = programOf("var x[60]\nforall i in 1..60: x_i <= 0 or x_i >= 1");
    expect(widths(program)).toEqual(Array(60).fill(2));
  });

  test("a small nested disjunction is flattened, and a large one gets selectors", () => {
    const nested = (n) => programOf(`var x[${n}], y\ny <= 0 or forall i in 1..${n}: abs(x_i) >= 1`);
    expect(widths(nested(2))).toEqual([5]);
    expect(widths(nested(40))).toEqual([2, ...Array(40).fill(3)]);
  });

  test("a form and its negative are one variable of the LP", () => {
    const table = new FormTable(programOf("var x, y\nx - 2*y <= 3\n2*y - x <= 1"));
    expect([table.forms.length, table.lower[2], table.upper[2]]).toEqual([1, -1, 3]);
  });
});

describe("presolve", () => {
  test("derives bounds through rows", () => {
    expect(boundsOf("var x in [0, 4]\nvar y\ny = 2*x + 1")[1]).toEqual([1, 9]);
  });

  test("derives the hull of the disjuncts' bounds", () => {
    expect(boundsOf("var x\n1 <= x <= 2 or 5 <= x <= 7")).toEqual([[1, 7]]);
  });

  test("rounds the bounds of integers", () => {
    expect(boundsOf("var n integer\n1 <= 2*n <= 7")).toEqual([[1, 3]]);
  });

  test("reads a long row again once a bound has changed", () => {
    const text = "var x[20] in [0, 10]\nsum(x) >= 195\nx_1 <= 6";
    expect(boundsOf(text).slice(0, 2)).toEqual([
      [5, 6],
      [9, 10],
    ]);
  });

  test("drops impossible disjuncts, and disjunctions that always hold", () => {
    const text = "var x, y in [0, 1]\nx >= 2 or x + y <= 1 or x - y >= 0.5\nx + y <= 2 or x = y";
    expect(widths(presolve(programOf(text)))).toEqual([2]);
  });

  test("leaves an empty disjunction where the bounds contradict", () => {
    expect(widths(presolve(programOf("var x, y in [0, 1]\nx + y >= 3")))).toEqual([0]);
  });
});

test("the printed forms give each disjunct with its source", () => {
  const program = programOf("var x, y in [0, 3]\napart: max(x + y, x - y) = 2\nmaximize x");
  expect(printProgram(program)).toContain("# apart, line 2\nx + y >= 2\n  or x - y >= 2");
  expect(printProgram(program)).toContain("maximize x");
  expect(printNativePlan(program, withNativeDefaults({}))).toContain(
    "Q1: 2 pieces, one of which is active  # apart, line 2\n  1: x + y >= 2\n  2: x - y >= 2",
  );
});
