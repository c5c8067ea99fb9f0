// Each propagation and learned clause is checked against its reason by enumeration: every solution
// in which the reason holds must have what was deduced. The check knows nothing of any propagator.
import { expect, test } from "vitest";
import { satisfiesRows } from "../../src/dnf/feasibility.js";
import { Random } from "../../src/generate/random.js";
import { valueAt } from "../../src/model/affine.js";
import { DebugSolution } from "../../src/native/core/debug-solution.js";
import { Incumbent } from "../../src/native/incumbent.js";
import { before, column, divesOn, programFrom, row, stripPacking } from "../learning/programs.js";
import { runs } from "../support/effort.js";

const pairsOf = (count) =>
  Array.from({ length: count }, (_, k) => Array.from({ length: k }, (_, l) => [k, l])).flat();

const FAMILIES = {
  "one machine with weighted starts"(random) {
    const lengths = random.vector(5, 1, 2);
    const columns = lengths.map(() => column(random.integer(0, 2), 7));
    const apart = pairsOf(5).map(([k, l]) => [
      [before(k, lengths[k], l)],
      [before(l, lengths[l], k)],
    ]);
    const sum = row({ ...random.vector(5, -2, 3) }, -Infinity, 14);
    return programFrom(columns, [sum], apart, { ...random.vector(5, -1, 4) });
  },
  "a packing"(random) {
    const program = stripPacking(random.matrix(4, 2, 1, 2), 3);
    const columns = program.columns.map((each) => ({ ...each, upper: Math.min(each.upper, 4) }));
    return { ...program, columns };
  },
  "equations with a common factor"(random) {
    const equation = () => {
      const [factor, side] = [random.integer(3, 6), random.integer(60, 70)];
      const terms = {
        0: factor,
        ...Object.fromEntries([1, 2, 3].map((j) => [j, random.integer(-5, 5)])),
      };
      return row(terms, side, side + random.integer(0, 1));
    };
    const columns = [column(0, 60, true), ...[1, 2, 3].map(() => column(0, 3, true))];
    const choices = [0, 1].map(() => [[equation()], [equation()], [equation()]]);
    return programFrom(columns, [], choices, { ...random.vector(4, -9, 9) });
  },
  "sums of integers"(random) {
    const anyRow = () =>
      row({ ...random.vector(7, -7, 9) }, random.integer(2, 12), random.integer(14, 30));
    const columns = random.vector(7, 1, 3).map((upper) => column(0, upper, true));
    const choices = [0, 1, 2].map(() => [[anyRow()], [anyRow()], [anyRow(), anyRow()]]);
    return programFrom(columns, [anyRow(), anyRow()], choices, { ...random.vector(7, -9, 9) });
  },
};

/** All that have whole values. With whole data, an optimum of differences is among them. */
function solutionsOf(program, point = []) {
  if (point.length === program.columns.length)
    return satisfiesRows(program, point, 0) ? [point] : [];
  const { lower, upper } = program.columns[point.length];
  const values = Array.from({ length: upper - lower + 1 }, (_, k) => lower + k);
  return values.flatMap((value) => solutionsOf(program, [...point, value]));
}

test.each(Object.entries(FAMILIES))("every deduction follows from its reason in %s", (_, draw) => {
  const counts = { propagated: 0, refuted: 0, learned: 0 };
  for (let seed = 1; seed <= runs(6, 40); seed++) {
    const program = draw(new Random(seed));
    const solutions = solutionsOf(program);
    const least = Math.min(...solutions.map((point) => valueAt(program.objective, point)));
    for (const diveShare of [0, 0.5, 1]) {
      const incumbent = new Incumbent(program, 1e-6);
      const watchers = solutions.map((point) => new DebugSolution(program, point, incumbent));
      const tell =
        (name) =>
        (...parts) => {
          counts[name]++;
          return watchers.map((watcher) => watcher[name]?.(...parts)).every(Boolean);
        };
      const tracer = new Proxy({}, { get: (_, name) => tell(name) });
      expect(divesOn(program, { incumbent, tracer, diveShare, shortSearch: 3 }).run(1e7)).toBe(
        "exhausted",
      );
      expect(incumbent.value).toBeLessThanOrEqual(least + 1e-4);
    }
  }
  expect(counts.propagated).toBeGreaterThan(100);
  expect(counts.refuted + counts.learned).toBeGreaterThan(5);
});
