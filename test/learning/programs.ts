import type { Column, DisjunctiveProgram, Row } from "../../src/dnf/program.js";
import type { Origin } from "../../src/model/model.js";
import { DebugSolution } from "../../src/native/core/debug-solution.js";
import { Search } from "../../src/native/core/search.js";
import { Incumbent } from "../../src/native/incumbent.js";
import { withNativeDefaults } from "../../src/native/options.js";

const origin = {} as Origin;

/** Coefficients by column. */
export type Terms = Record<number, number>;

function linear(terms: Terms) {
  const entries = Object.entries(terms).filter(([, coefficient]) => coefficient !== 0);
  return {
    indices: entries.map(([column]) => Number(column)),
    coefficients: entries.map(([, coefficient]) => coefficient),
  };
}

export function column(lower: number, upper: number, integer = false): Column {
  return { name: "x", lower, upper, integer, origin };
}

export function row(terms: Terms, lower: number, upper: number): Row {
  return { ...linear(terms), lower, upper, origin };
}

/** first + gap <= second. */
export function before(first: number, gap: number, second: number): Row {
  return row({ [first]: 1, [second]: -1 }, -Infinity, -gap);
}

export function programFrom(
  columns: Column[],
  rows: Row[],
  disjunctions: Row[][][],
  objective: Terms,
  constant = 0,
): DisjunctiveProgram {
  return {
    columns,
    variableCount: columns.length,
    rows,
    disjunctions: disjunctions.map((disjuncts) => ({ disjuncts, origin })),
    curves: [],
    objective: { ...linear(objective), constant },
    sense: "minimize",
  };
}

/** A search in which the dives have all the work, unless they need the tree. */
export function divesOn(program: DisjunctiveProgram, { knownSolution, ...more } = {}) {
  const incumbent = more.incumbent ?? new Incumbent(program, 1e-6);
  const search = new Search(program, {
    options: withNativeDefaults({}),
    incumbent,
    tolerance: 1e-6,
    deadline: Infinity,
    worker: { index: 0, count: 1 },
    diveShare: 1,
    tracer: knownSolution && new DebugSolution(program, knownSolution, incumbent),
    ...more,
  });
  const run = (work: number, slice = work): string => {
    let state = "paused";
    for (const end = search.work + work; state === "paused" && search.work < end;) {
      state = search.run(Math.min(slice, end - search.work), Infinity);
    }
    return state === "treeDone" && !search.abandoned ? "exhausted" : state;
  };
  return { search, incumbent, run };
}

/** Infinity stands for an infeasible program. */
export function solve(program: DisjunctiveProgram, knownSolution?: ArrayLike<number>, more = {}) {
  const { search, incumbent, run } = divesOn(program, { knownSolution, ...more });
  const state = run(2e6);
  const value = state === "unbounded" ? -Infinity : incumbent.value;
  return { state, value, point: incumbent.point, conflicts: search.stats.conflicts! };
}

/** Each operation is a machine and a duration. Column 0 is the makespan. */
export function jobShop(jobs: [number, number][][], horizon = Infinity): DisjunctiveProgram {
  const operations = jobs.flatMap((job) =>
    job.map(([machine, duration], step) => ({
      machine,
      duration,
      isLast: step === job.length - 1,
    })),
  );
  const rows = operations.map(({ duration, isLast }, k) =>
    before(k + 1, duration, isLast ? 0 : k + 2),
  );
  const disjunctions = operations.flatMap((first, k) =>
    operations.flatMap((second, l) =>
      k < l && first.machine === second.machine
        ? [[[before(k + 1, first.duration, l + 1)], [before(l + 1, second.duration, k + 1)]]]
        : [],
    ),
  );
  const columns = [0, ...operations].map(() => column(0, horizon));
  return programFrom(columns, rows, disjunctions, { 0: 1 });
}

/**
 * Each rectangle is a length and a width. Column 0 is the length used, and the columns of rectangle
 * k mark the point at `anchor` times its size from its corner.
 */
export function stripPacking(
  rectangles: [number, number][],
  stripWidth: number,
  anchor = 0,
): DisjunctiveProgram {
  const total = rectangles.reduce((sum, [length]) => sum + length, 0);
  const apart = (k: number, l: number, axis: number): Row[] => {
    const gap = (1 - anchor) * rectangles[k][axis] + anchor * rectangles[l][axis];
    return [before(1 + 2 * k + axis, gap, 1 + 2 * l + axis)];
  };
  const columns = rectangles.flatMap(([length, width]) => [
    column(anchor * length, total),
    column(anchor * width, stripWidth - (1 - anchor) * width),
  ]);
  const rows = rectangles.map(([length], k) => before(1 + 2 * k, (1 - anchor) * length, 0));
  const disjunctions = rectangles.flatMap((_, k) =>
    rectangles
      .slice(0, k)
      .map((_, l) => [apart(k, l, 0), apart(l, k, 0), apart(k, l, 1), apart(l, k, 1)]),
  );
  return programFrom([column(0, total), ...columns], rows, disjunctions, { 0: 1 });
}
