import { expect, test } from "vitest";
import { satisfiesRows } from "../../src/dnf/feasibility.js";
import { presolve as tightenBounds } from "../../src/dnf/presolve.js";
import type { DisjunctiveProgram } from "../../src/dnf/program.js";
import { Random } from "../../src/generate/random.js";
import { valueAt } from "../../src/model/affine.js";
import { Postsolve } from "../../src/presolve/postsolve.js";
import { breakSymmetry } from "../../src/presolve/reductions/symmetry.js";
import { findIdenticalUnits } from "../../src/presolve/symmetry/units.js";
import { runs } from "../support/effort.js";
import { programOf } from "../support/model.js";

const prepared = (text: string) => tightenBounds(programOf(text));

function* solutionsOf(program: DisjunctiveProgram, start: number[] = []): Generator<Float64Array> {
  const column = program.columns[start.length];
  if (!column) {
    if (satisfiesRows(program, start, 1e-9)) yield Float64Array.from(start);
    return;
  }
  for (let value = column.lower; value <= column.upper; value++)
    yield* solutionsOf(program, [...start, value]);
}

function orderedBy(program: DisjunctiveProgram) {
  const postsolve = new Postsolve();
  return { ordered: breakSymmetry(program, { postsolve, tolerance: 1e-6 }), postsolve };
}

const bins = (capacities: number[]) => `var x[4, 3] binary; param room = [${capacities}]
  forall i in 1..4: sum(x_i) = 1
  forall b in 1..3: sum([2, 3, 4, 5][i]*x_i_b for i in 1..4) <= room_b`;

test.each([
  ["three equal bins", bins([9, 9, 9]), [3]],
  ["two equal bins of three", bins([9, 8, 9]), [2]],
  ["unequal bins", bins([9, 8, 7]), []],
  ["bins at unequal prices", `${bins([9, 9, 9])}; minimize [1, 2, 3]·x_1`, []],
  ["a row written both ways", "var a, b in 0..5; a - b <= 2; 2 >= b - a", [2]],
  ["a disjunction", "var a, b in 0..5; a + 2 <= b or b + 2 <= a", [2]],
  ["a lopsided disjunction", "var a, b in 0..5; a + 2 <= b or b + 3 <= a", []],
  ["a cycle with a direction", "var a, b, c in 0..5; a + 2*b <= 9; b + 2*c <= 9; c + 2*a <= 9", []],
])("the units of %s are found", (_, text, sizes) => {
  const program = prepared(text);
  const groups = findIdenticalUnits(program, [...program.columns.keys()]);
  expect(groups.map(({ length }) => length)).toEqual(sizes);
});

test("items in equal bins keep one solution for each partition", () => {
  // Four items fall into at most three parts in 1 + 7 + 6 ways.
  const { ordered } = orderedBy(prepared(bins([13, 13, 13])));
  // The one part of all four weighs 14.
  expect([...solutionsOf(ordered)]).toHaveLength(13);
});

test("equal components are left apart", () => {
  const program = prepared("var x[2, 2] binary; forall u in 1..2: 2*x_u_1 + 3*x_u_2 >= 2");
  expect(orderedBy(program).ordered).toBe(program);
});

/** Three units of three or four columns. One time in three, a single number spoils the symmetry. */
function unitsModel(random: Random): string {
  const size = random.integer(3, 4);
  const vector = () => `[${random.vector(size, -2, 3)}]`;
  const spoil = () =>
    random.integer(0, 8) === 0 ? ` + (if u = ${random.integer(1, 3)} then 1 else 0)` : "";
  const lines = [
    `forall u in 1..3: ${vector()}·x_u <= ${random.integer(1, 4)}${spoil()}`,
    `forall u in 1..3: ${vector()}·x_u >= 2${spoil()} or x_u_1 <= x_u_2`,
    `forall u in 1..3, v in 1..3 where u != v: x_u_1 + x_v_2 <= 1${spoil()} or x_u_3 >= 1`,
    `forall i in 1..${random.integer(1, size)}: sum(x_u_i for u in 1..3) ${random.integer(0, 1) ? "=" : "<="} 1`,
    `forall u in 1..3: x_u_1 <= x[mod(u, 3) + 1, 2] + x_u_3`,
  ];
  return `var x[3, ${size}] in 0..${size === 3 ? random.integer(1, 2) : 1}
    sum(x) >= 2
    ${lines.filter((_, k) => random.integer(0, k === 4 ? 6 : 1) === 0).join("\n")}
    minimize sum(${vector()}·x_u for u in 1..3)`;
}

test("every solution has an image in order, with the same cost", () => {
  let reduced = 0;
  for (let seed = 1; seed <= runs(25, 150); seed++) {
    const program = prepared(unitsModel(new Random(seed)));
    const { ordered, postsolve } = orderedBy(program);
    if (ordered === program) continue;
    reduced++;
    for (const point of solutionsOf(program)) {
      const cost = valueAt(program.objective, point);
      postsolve.forward(point);
      const isKept =
        ordered.columns.every(({ lower, upper }, j) => lower <= point[j] && point[j] <= upper) &&
        satisfiesRows(ordered, point, 1e-9) &&
        valueAt(ordered.objective, point) === cost;
      if (!isKept) expect.fail(`seed ${seed} loses ${point}`);
    }
  }
  expect(reduced).toBeGreaterThan(8);
});
