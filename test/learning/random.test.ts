import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { presolve } from "../../src/dnf/presolve.js";
import type { DisjunctiveProgram } from "../../src/dnf/program.js";
import { runs } from "../support/effort.js";
import { enumerate, shortestMakespan, shortestStrip, type Optimum } from "./oracles.js";
import { column, jobShop, programFrom, row, solve, stripPacking, type Terms } from "./programs.js";

const COLUMNS = 5;
const SEED = Number(process.env.TEST_SEED ?? 1);
const EFFORT = Number(process.env.TEST_EFFORT ?? 1);

const whole = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const list = <Item>(item: fc.Arbitrary<Item>, minLength: number, maxLength: number) =>
  fc.noBias(fc.array(item, { minLength, maxLength, size: "max" }));

const DATA = {
  whole: whole(-6, 6),
  decimal: whole(-60, 60).map((tenths) => tenths / 10),
  thirds: whole(-18, 18).map((thirds) => thirds / 3),
  "strict margins": fc.tuple(whole(-4, 4), whole(-1, 1)).map(([base, side]) => base + side * 1e-4),
  irrational: fc
    .tuple(whole(-3, 3), whole(-1, 1), whole(-1, 1))
    .map(([a, b, c]) => a + b * Math.PI + c * Math.SQRT2),
};

const index = whole(0, COLUMNS - 1);
const difference = fc
  .tuple(index, index, fc.constantFrom(1, 1, -1, 2))
  .map(([first, second, factor]): Terms => ({ [second]: -factor, [first]: factor }));
const sum = list(fc.tuple(index, fc.constantFrom(1, -1, 2, -3, 0.5, 1.7)), 1, 4).map(
  (terms): Terms => Object.fromEntries(terms),
);

function programs(datum: fc.Arbitrary<number>, terms: fc.Arbitrary<Terms>, integerWeight: number) {
  const bound = (sign: number) =>
    fc.oneof(
      { arbitrary: datum.map((value) => sign * (6 + value)), weight: 5 },
      { arbitrary: fc.constant(sign * Infinity), weight: 1 },
    );
  const anyColumn = fc.oneof(
    {
      arbitrary: fc
        .tuple(bound(-1), bound(1))
        .map(([a, b]) => column(Math.min(a, b), Math.max(a, b))),
      weight: 10,
    },
    { arbitrary: datum.map((value) => column(value, value)), weight: 1 },
    {
      arbitrary: fc.constantFrom(column(0, 1, true), column(-2, 2, true), column(1, 4, true)),
      weight: integerWeight,
    },
  );
  const anyRow = fc
    .tuple(terms, datum, whole(0, 6))
    .map(([terms, value, kind]) =>
      row(terms, kind < 3 ? -Infinity : value, kind > 3 ? Infinity : value),
    );
  const disjunctions = list(list(list(anyRow, 1, 2), 2, 3), 2, 7);
  const objective = fc.oneof(difference, sum, fc.constant({}));
  return fc
    .tuple(
      list(anyColumn, COLUMNS, COLUMNS),
      list(anyRow, 0, 2),
      disjunctions,
      objective,
      datum,
      fc.boolean(),
    )
    .map(([columns, rows, disjunctions, objective, constant, shares]) => {
      // Repeating a disjunct elsewhere makes the two share a guard.
      const more = shares ? [[disjunctions[0][0], disjunctions[1][1]]] : [];
      return programFrom(columns, rows, [...disjunctions, ...more], objective, constant);
    });
}

function expectOptimum(program: DisjunctiveProgram, { value, point }: Optimum, diveShare = 1) {
  const answer = solve(program, value > -Infinity ? point : undefined, { diveShare });
  expect(answer.state).toBe(value > -Infinity ? "exhausted" : "unbounded");
  if (!Number.isFinite(value)) expect(answer.value).toBe(value);
  else expect(Math.abs(answer.value - value)).toBeLessThan(2e-6 * Math.max(1, Math.abs(value)));
}

describe.each(Object.entries(DATA))("with %s data", (_, datum) => {
  test.each([
    ["differences of reals", difference, 0],
    ["differences of reals and integers", difference, 6],
    ["sums of integers", sum, 200],
    ["sums of reals and integers", fc.oneof(sum, difference), 4],
  ])("%s agree with enumeration", (_, terms, integerWeight) => {
    const numRuns = runs(12, 40) * EFFORT;
    const property = fc.property(programs(datum, terms, integerWeight), (program) => {
      const optimum = enumerate(program);
      expectOptimum(presolve(program), optimum);
      expectOptimum(program, optimum);
      expectOptimum(program, optimum, 0);
    });
    fc.assert(property, { seed: SEED, endOnFailure: true, numRuns });
  });
});

test.each([1, 0.1, Math.PI])("job shops in units of %d have the shortest makespan", (unit) => {
  const jobs = list(list(fc.tuple(whole(0, 2), whole(1, 9)), 2, 3), 3, 4);
  const property = fc.property(jobs, (jobs) => {
    const scaled = jobs.map((job) =>
      job.map(([machine, time]): [number, number] => [machine, unit * time]),
    );
    const program = jobShop(scaled);
    const value = unit * shortestMakespan(jobs);
    expectOptimum(program, { value, point: solve(program).point });
  });
  fc.assert(property, { seed: SEED, endOnFailure: true, numRuns: runs(10, 30) * EFFORT });
});

test.each([0, 0.5, 1])("strips of rectangles anchored at %d are as short as can be", (anchor) => {
  const kinds = list(fc.tuple(whole(1, 4), whole(1, 4), whole(1, 2)), 3, 5);
  const property = fc.property(kinds, whole(4, 6), fc.boolean(), (kinds, width, presolves) => {
    const rectangles = kinds
      .flatMap(([length, width, copies]) =>
        new Array<[number, number]>(copies).fill([length, width]),
      )
      .slice(0, 7);
    const program = stripPacking(rectangles, width, anchor);
    const optimum = { value: shortestStrip(rectangles, width), point: solve(program).point };
    expectOptimum(presolves ? presolve(program) : program, optimum);
  });
  fc.assert(property, { seed: SEED, endOnFailure: true, numRuns: runs(10, 30) * EFFORT });
});

test("bounds and weights that rounding has blurred lose no point on their boundary", () => {
  const blur = fc.tuple(whole(0, 9), whole(9, 15)).map(([digit, places]) => digit * 10 ** -places);
  const member = fc.tuple(whole(-18, 18), blur, blur, blur);
  const property = fc.property(list(member, 3, 5), fc.constantFrom(1, 9, 10), (members, parts) => {
    const point = members.map(([steps]) => steps / parts);
    const columns = members.map(([, below, above], k) =>
      column(point[k] - below, point[k] + above),
    );
    const disjunctions = members.slice(1).map(([, , , slack], k) => {
      const [terms, gap] = [{ [k]: -1, [k + 1]: 1 }, point[k + 1] - point[k]];
      return [[row(terms, gap - slack, gap + slack)], [row(terms, gap + 1, Infinity)]];
    });
    expectOptimum(programFrom(columns, [], disjunctions, { 0: 1 }), { value: point[0], point });
  });
  fc.assert(property, { seed: SEED, endOnFailure: true, numRuns: runs(100, 300) });
});
