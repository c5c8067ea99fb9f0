// For a long hunt: RANDOM_RUNS=20000 RANDOM_SEED=7 npx vitest run test/cuts
import { expect, test } from "vitest";
import { presolve as tightenBounds } from "../../src/dnf/presolve.js";
import type { DisjunctiveProgram } from "../../src/dnf/program.js";
import { Random } from "../../src/generate/random.js";
import type { LpRow } from "../../src/lp/simplex.js";
import { SparseSimplex } from "../../src/lp/sparse/simplex.js";
import { dot } from "../../src/model/affine.js";
import { Separation, type Cut } from "../../src/native/cuts/separation.js";
import { rowHolds } from "../../src/numerics/row-test.js";
import { strengthened } from "../../src/presolve/strengthen.js";
import { planted, UNITS } from "../presolve/planted.js";
import { runs } from "../support/effort.js";
import { programOf } from "../support/model.js";

const RUNS = Number(process.env.RANDOM_RUNS ?? runs(60, 400));
const FIRST_SEED = 1_000_000 * Number(process.env.RANDOM_SEED ?? 0);

/** Positions in the lists of assembly/separators.ts: a separator, and bits for its knapsack rules. */
const TECHNIQUES: Record<string, [number, number?]> = {
  impliedBounds: [0],
  cliques: [1],
  flowPaths: [2],
  aggregation: [3],
  gomory: [4],
  conditionals: [5],
  liftKnapsackCover: [3, 1],
  liftFlowCover: [3, 2],
  roundKnapsack: [3, 4],
};

/** Any weights must give a valid cut, so the rows of the basis inverse are drawn at random. */
function cutsAt(
  program: DisjunctiveProgram,
  at: ArrayLike<number>,
  [technique, ruleBits]: [number, number?],
  random = new Random(1),
  mostTerms?: number,
): Cut[] {
  const { columns, rows } = program;
  const variables = [...columns, ...rows];
  const separation = new Separation(program, rows);
  const lp = {
    readValues: (values: Float64Array) =>
      values.set([...Array.from(at), ...rows.map((row) => dot(row, at))]),
    isBasic: () => true,
    readInverseRow: (_: number, weights: Float64Array) =>
      weights.set(rows.map(() => (random.integer(0, 2) === 0 ? random.integer(-9, 9) / 7 : 0))),
  };
  const lower = Float64Array.from(variables, (each) => each.lower);
  const upper = Float64Array.from(variables, (each) => each.upper);
  separation.begin(lp, { lower, upper }, [], ruleBits);
  separation.separate(technique, Infinity);
  if (mostTerms) separation.keepBest(mostTerms);
  return separation.takeCuts();
}

test("these tests know every separator", () => {
  const { techniqueCount } = new Separation(programOf("var x"), []);
  expect(new Set(Object.values(TECHNIQUES).map(([k]) => k)).size).toBe(techniqueCount);
});

function vertexOf(
  { columns, rows }: DisjunctiveProgram,
  cost: number[],
  fixed: number[] = [],
): Float64Array | undefined {
  const lower = columns.map((column, j) => fixed[j] ?? column.lower);
  const upper = columns.map((column, j) => fixed[j] ?? column.upper);
  const lp = new SparseSimplex({ cost, lower, upper, rows });
  const values = new Float64Array(columns.length);
  const status = lp.solve();
  if (status !== "optimal" && status !== "unbounded") return undefined;
  lp.readValues(values);
  return values;
}

/** Four integers, and flows that they switch, under balances, knapsacks and exclusions. */
function smallMip(random: Random): DisjunctiveProgram {
  const number = (least: number, most: number) => random.integer(2 * least, 2 * most) / 2;
  const sumOf = (name: string, least: number) =>
    [1, 2, 3, 4].map((j) => `${number(least, 9)}*${name}_${j}`).join(" + ");
  const each = (line: (j: number) => string) => [1, 2, 3, 4].map(line).join("\n");
  const pair = () =>
    random
      .permutation(4)
      .slice(0, 2)
      .map((j) => `y_${j}`)
      .join(" + ");
  const constraints = [
    each((j) => `s[${j - 1}] + x_${j} = ${number(0, 5)} + s_${j}`),
    `${sumOf("y", -4)} <= ${number(3, 14)}`,
    `${sumOf("y", -9)} + ${sumOf("x", -3)} <= ${number(0, 30)}`,
    `x_1 + x_2 - x_3 + x_4 = ${number(1, 9)}`,
    each(() => `${pair()} <= 1`),
  ];
  return programOf(`
    var y[4] integer in box([0, 0, 0, ${random.integer(-1, 0)}], [1, 1, 1, ${random.integer(1, 2)}])
    var x[4] in [0, ${number(5, 20)}]
    var s[0..4] in [0, 30]
    ${each((j) => `x_${j} <= ${number(2, 20)}*y_${j} + ${random.integer(0, 5) === 0 ? 1 : 0}`)}
    ${constraints.filter(() => random.integer(0, 1) === 0).join("\n")}`);
}

/** The greatest value of a form, by an LP for each choice of the four integers. */
function mostOf(program: DisjunctiveProgram, form: LpRow): number {
  const cost = program.columns.map((_, j) => -(form.coefficients[form.indices.indexOf(j)] ?? 0));
  let most = -Infinity;
  for (let last = program.columns[3].lower; last <= program.columns[3].upper; last++) {
    for (let bits = 0; bits < 8; bits++) {
      const vertex = vertexOf(program, cost, [bits & 1, (bits >> 1) & 1, bits >> 2, last]);
      if (vertex) most = Math.max(most, dot(form, vertex));
    }
  }
  return most;
}

test("each technique cuts the point off, and no solution of a small MIP", () => {
  const found = new Set<string>();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
    const random = new Random(seed);
    const program = smallMip(random);
    const at = vertexOf(
      program,
      program.columns.map(() => random.integer(-9, 9)),
    );
    for (const [name, separate] of at ? Object.entries(TECHNIQUES) : []) {
      for (const { row } of cutsAt(program, at!, separate, random).slice(-2)) {
        found.add(name);
        expect(dot(row, at!), `${name}, seed ${seed}`).toBeGreaterThan(row.upper);
        expect(mostOf(program, row), `${name}, seed ${seed}`).toBeLessThan(row.upper + 1e-7);
      }
    }
  }
  // These programs have no disjunctions.
  expect(Object.keys(TECHNIQUES).filter((name) => !found.has(name))).toEqual(["conditionals"]);
});

test.each(UNITS)("no cut removes a known solution, in %s", (units) => {
  let count = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + 2 * RUNS; seed++) {
    const random = new Random(seed);
    const { program: written, point } = planted(seed, units);
    const program = strengthened(tightenBounds(written));
    const at = vertexOf(
      program,
      program.columns.map(() => random.integer(-9, 9)),
    );
    for (const [name, separate] of at ? Object.entries(TECHNIQUES) : []) {
      for (const { row } of cutsAt(program, at!, separate, random)) {
        count++;
        expect(rowHolds(row, program.columns, point, 1e-8), `${name}, seed ${seed}`).toBe(true);
      }
    }
  }
  expect(count).toBeGreaterThan(RUNS / 10);
});

test.each([
  [
    "roundKnapsack",
    "var y integer in [0, 9]; var s in [0, inf]; y - s <= 2.5",
    [2.5, 0],
    [1, -2, 2],
  ],
  ["liftKnapsackCover", "var y[4] binary; [5, 5, 5, 11]·y <= 14", [1, 1, 0.8, 0], [1, 1, 1, 2, 2]],
  [
    "cliques",
    "var y[3] binary; y_1 + y_2 <= 1; y_2 + y_3 <= 1; y_1 + y_3 <= 1",
    [0.5, 0.5, 0.5],
    [1, 1, 1, 1],
  ],
  [
    "impliedBounds",
    "var x[2] in [0, 1]; var y binary; x_1 + x_2 <= 2*y",
    [1, 0, 0.5],
    [1, 0, -1, 0],
  ],
  [
    "impliedBounds",
    "var x[2] in [0, 8]; var y binary; y => x_1 + x_2 <= 3",
    [7, 0, 0.5],
    [1, 0, 5, 8],
  ],
  [
    "conditionals",
    "var x[2] in [0, 8]; var y binary; y => x_1 + 2 <= x_2",
    [7, 0, 0.5],
    [1, -1, 10, 8],
  ],
  [
    "flowPaths",
    "var x[2], s[2] in [0, 99]; var y[2] binary; x <= 50*y; x_1 = 3 + s_1; s_1 + x_2 = 4 + s_2",
    [5, 2, 2, 0, 0.1, 0.04],
    [0, 0, 0, 0, -7, -4, -7],
  ],
])("%s finds the textbook's inequality for %s", (name, text, at, expected) => {
  const program = programOf(text);
  const direction = (entries: number[]) =>
    entries.map((entry) => Math.round((1e6 * entry) / Math.hypot(...entries)) + 0);
  const cuts = cutsAt(program, at, TECHNIQUES[name]).map(({ row }) =>
    direction([...at.map((_, j) => row.coefficients[row.indices.indexOf(j)] ?? 0), row.upper]),
  );
  expect(cuts).toContainEqual(direction(expected));
});

test("selection takes the deepest cuts, and passes over one that repeats another", () => {
  const program = programOf(`var x[3] in [0, 1]; var y[2] binary
    x_1 + x_2 <= 2*y_1; x_3 <= 2*y_2`);
  const columnsOf = (technique: string, at: number[], mostTerms?: number) =>
    cutsAt(program, at, TECHNIQUES[technique], undefined, mostTerms).map(({ row }) => row.indices);
  expect(columnsOf("impliedBounds", [0.6, 0.4001, 1, 0.4, 0.5], 100)).toEqual([
    [2, 4],
    [0, 3],
  ]);
  expect(columnsOf("impliedBounds", [0.6, 0.4001, 1, 0.4, 0.5], 2)).toEqual([[2, 4]]);

  const twice = programOf("var y[3] binary; 2*sum(y) <= 3; 3*sum(y) <= 4.5");
  expect(cutsAt(twice, [1, 0.5, 0], TECHNIQUES.aggregation).length).toBeGreaterThan(1);
  expect(cutsAt(twice, [1, 0.5, 0], TECHNIQUES.aggregation, undefined, 100)).toHaveLength(1);
});
