import fc from "fast-check";
import { expect, test } from "vitest";
import { presolve } from "../../src/dnf/presolve.js";
import { cliquesOf } from "../../src/native/constraints/no-overlap/cliques.js";
import { separationsIn } from "../../src/native/constraints/no-overlap/separations.js";
import { cumulativeOf } from "../../src/native/constraints/packing/cumulative.js";
import { Encoding } from "../../src/native/encoding/encode.js";
import { CONTINUOUS, gridsOf } from "../../src/native/encoding/grid.js";
import { heaviestShares } from "../../src/native/constraints/packing/shares.js";
import { programOf } from "../support/model.js";
import { before, column, programFrom, solve } from "./programs.js";

const whole = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));

test.each([
  ["x + 2 <= y or y + 3 <= x", 1, 1],
  ["x + 0.25 <= y or 3*y + 1 <= 3*x", 12, 12],
  ["x + 2 <= 60*y or 60*y + 3 <= x", 1, 60],
  ["x + pi <= y or y + sqrt(2) <= x", 1e9, 1e9],
  ["x + 0.5*k <= y", 2, 2],
  ["x + y <= 3", CONTINUOUS, CONTINUOUS],
])("the grids for %s have %d and %d steps to a unit", (condition, ofX, ofY) => {
  const program = programOf(`var x, y in [0, 9]\nvar k in 0..3\n${condition}`);
  expect([...gridsOf(program).units]).toEqual([ofX, ofY, 1]);
});

test.each([
  ["starts", "t_i + d_i <= t_j or t_j + d_j <= t_i"],
  ["ends", "t_i <= t_j - d_j or t_j <= t_i - d_i"],
  ["centres", "abs(t_i - t_j) >= (d_i + d_j)/2"],
])("a machine is found from the %s of its tasks", (_, apart) => {
  const program = programOf(`
    param d = [2, 4, 6, 10]
    var t[4] in [0, 99]
    forall i in 1..4, j in i + 1..4: ${apart}`);
  const machines = cliquesOf(separationsIn(new Encoding(program, true)).linear);
  expect(machines).toHaveLength(1);
  const tasks = machines[0].toSorted((a, b) => a.view - b.view);
  const unit = gridsOf(program).units[0];
  expect(tasks.map(({ length }) => length / unit)).toEqual([2, 4, 6, 10]);
});

test("too many different integers are refuted without search", () => {
  const program = programOf('import "std/discrete"\nvar x[30] in 1..29\nall_different(x)');
  expect(solve(program)).toMatchObject({ state: "exhausted", value: Infinity, conflicts: 1 });
});

test("a cumulative is found on the longer axis, with the rectangle that fits beside no other", () => {
  const program = programOf(`
    import "std/overlap"
    param w = [10, 3, 4, 6]
    param h = [1, 2, 5, 7]
    var x[4], y[4] in [0, 50]
    x + w <= 10
    no_overlap_2d(x, y, w, h)`);
  const { tasks, capacity } = cumulativeOf(new Encoding(presolve(program), true))!;
  expect(capacity).toBe(10);
  expect(tasks.map(({ demand, length }) => `${demand}×${length}`)).toEqual([
    "10×1",
    "6×7",
    "4×5",
    "3×2",
  ]);
});

test("shares see that only two tasks of width 4 fit in 11", () => {
  const tasks = [0, 1, 2].map((view) => ({ view, offset: 0, length: 1, demand: 4 }));
  for (const share of heaviestShares({ tasks, capacity: 11 }).shares)
    expect(share).toBeCloseTo(0.5, 9);
});

test("tasks that fit together have at most the whole share, and no less area than their own", () => {
  const sizes = fc.array(fc.tuple(whole(1, 9), whole(1, 20)), { minLength: 3, maxLength: 9 });
  const property = fc.property(sizes, (sizes) => {
    const tasks = sizes.map(([length, demand], view) => ({ view, offset: 0, length, demand }));
    const { shares } = heaviestShares({ tasks, capacity: 20 });
    const total = (set: number, term: (k: number) => number) =>
      tasks.reduce((sum, _, k) => sum + ((set >> k) & 1) * term(k), 0);
    const sets = Array.from({ length: 2 ** tasks.length }, (_, set) => set);
    const fitting = sets.filter((set) => total(set, (k) => tasks[k].demand) <= 20);
    expect(Math.max(...fitting.map((set) => total(set, (k) => shares[k])))).toBeLessThan(1 + 1e-12);
    expect(total(-1, (k) => tasks[k].length * (shares[k] - tasks[k].demand / 20))).toBeGreaterThan(
      -1e-4,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("one machine with heads and tails agrees with dynamic programming over subsets", () => {
  const tasks = fc.array(fc.tuple(whole(0, 40), whole(1, 12), whole(0, 40)), {
    minLength: 9,
    maxLength: 9,
  });
  const property = fc.property(tasks, (tasks) => {
    const endsBy = (limit: number): boolean => {
      const soonest = new Array<number>(2 ** tasks.length).fill(Infinity).fill(0, 0, 1);
      soonest.forEach((time, set) =>
        tasks.forEach(([head, length, tail], k) => {
          const end = Math.max(time, head) + length;
          const next = set | (1 << k);
          if (next !== set && end + tail <= limit) soonest[next] = Math.min(soonest[next], end);
        }),
      );
      return soonest.at(-1)! < Infinity;
    };
    const program = programFrom(
      [column(0, 200), ...tasks.map(([head]) => column(head, 200))],
      tasks.map(([, length, tail], k) => before(k + 1, length + tail, 0)),
      tasks.flatMap((task, k) =>
        tasks
          .slice(0, k)
          .map((other, l) => [[before(k + 1, task[1], l + 1)], [before(l + 1, other[1], k + 1)]]),
      ),
      { 0: 1 },
    );
    const { value } = solve(program, solve(program)!.point)!;
    expect([endsBy(value - 1), endsBy(value)]).toEqual([false, true]);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
