import { describe, expect, test } from "vitest";
import { FormTable } from "../../src/dnf/forms.js";
import type { Control, ProgramSolver } from "../../src/dnf/outcome.js";
import { presolve as tightenBounds } from "../../src/dnf/presolve.js";
import type { DisjunctiveProgram } from "../../src/dnf/program.js";
import { inEvenUnits } from "../../src/dnf/units.js";
import { generate } from "../../src/generate/generate.js";
import { load, solve } from "../../src/index.js";
import { SparseSimplex } from "../../src/lp/sparse/simplex.js";
import { formulate } from "../../src/milp/formulate.js";
import { withNativeDefaults } from "../../src/native/options.js";
import { solveNative } from "../../src/native/solve.js";
import { presolve } from "../../src/presolve/presolve.js";
import { isInfeasible } from "../../src/presolve/reduction.js";
import { withPresolve } from "../../src/presolve/solve.js";
import { strengthened } from "../../src/presolve/strengthen.js";
import { programOf } from "../support/model.js";

const CONTROL: Control = { deadline: Infinity, tolerance: 1e-6, gap: 1e-6, threads: 1 };
const native: ProgramSolver = (program, control) =>
  solveNative(program, withNativeDefaults({}), control);

const prepared = (text: string) => tightenBounds(programOf(text));
const reduced = (text: string) => presolve(prepared(text), 1e-6).program;
const sizeOf = ({ columns, rows, disjunctions }: DisjunctiveProgram) => [
  columns.length,
  rows.length,
  disjunctions.length,
];

function relaxedValue({
  columns,
  rows,
  objective,
}: Pick<DisjunctiveProgram, "columns" | "rows" | "objective">): number {
  const cost = new Float64Array(columns.length);
  objective.indices.forEach((j, k) => (cost[j] = objective.coefficients[k]));
  const [lower, upper] = [columns.map((each) => each.lower), columns.map((each) => each.upper)];
  const lp = new SparseSimplex({ cost, lower, upper, rows });
  expect(lp.solve()).toBe("optimal");
  return lp.objective + objective.constant;
}

describe("logic is as tight as its linearisation by hand", () => {
  const plants = `var on[3] binary; var x[3] in [0, 100]; var cost[3] in [0, 999]
    param least = [10, 20, 5]; param most = [40, 70, 30]; param start = [90, 200, 50]
    sum(x) = 85; minimize sum(cost)\n`;
  const sites = `var open[3] binary; var share[3, 3] in [0, 1]
    forall j in 1..3: sum(share[i, j] for i in 1..3) = 1
    minimize [50, 60, 55]·open + [3, 7, 1]·share_3 + [1, 9, 4]·share_1 + [8, 2, 5]·share_2\n`;
  const modes = `var mode[3] binary; var x, y in [0, 50]; sum(mode) = 1; x + y >= 21
    minimize [3, 9, 20]·mode + x + 2*y\n`;
  test.each([
    [
      "units that are on or off",
      `${plants} forall g in 1..3 {
        on_g => least_g <= x_g <= most_g and cost_g >= max(start_g + 2*x_g, 7*x_g)
        not on_g => x_g = 0
      }`,
      `${plants} forall g in 1..3 {
        least_g*on_g <= x_g <= most_g*on_g
        cost_g >= max(start_g*on_g + 2*x_g, 7*x_g)
      }`,
    ],
    [
      "sites that are open or closed",
      `${sites} forall i in 1..3 { open_i => [4, 5, 6]·share_i <= 11; not open_i => share_i = 0 }`,
      `${sites} forall i in 1..3 { [4, 5, 6]·share_i <= 11*open_i; share_i <= open_i }`,
    ],
    [
      "one mode of several",
      `${modes} mode_1 => x <= 4 and y <= 9; mode_2 => x <= 12 and y <= 10; mode_3 => x <= 30 and y <= 2`,
      `${modes} x <= [4, 12, 30]·mode; y <= [9, 10, 2]·mode`,
    ],
  ])("for %s", async (_, natural, byHand) => {
    const wanted = relaxedValue(programOf(byHand)) - 1e-6;
    expect(relaxedValue(prepared(natural))).toBeLessThan(wanted - 1);
    expect(reduced(natural).disjunctions).toEqual([]);
    expect(relaxedValue(reduced(natural))).toBeGreaterThan(wanted);
    const { milp } = await formulate(strengthened(prepared(natural)));
    expect(relaxedValue(milp)).toBeGreaterThan(wanted);
  });

  test("for a fixed charge that has no binary", () => {
    const text = `var x[2] in [0, 10]; var cost[2] in [0, inf]; sum(x) = 12; minimize sum(cost)
      forall i in 1..2: x_i = 0 or cost_i >= 30*i + x_i`;
    // A unit costs 1 + 30/10 from the first, and 1 + 60/10 from the second.
    expect(relaxedValue(reduced(text))).toBeGreaterThan(10 * 4 + 2 * 7 - 1e-6);
  });

  test("for a convex cost, nearly", () => {
    const text = `var on[2] binary; var x[2] in [0, 10]; sum(x) = 3
      forall i in 1..2: not on_i => x_i = 0
      minimize 9*sum(on) + x_1^2 + x_2^2`;
    // The perspective 9y + x²/y is at least 6x.
    expect(relaxedValue(reduced(text))).toBeGreaterThan(0.95 * 18);
  });
});

describe("structure that the search knows", () => {
  test.each(["job-shop", "strip-packing", "lcp", "absolute-value"] as const)(
    "stays in a %s",
    (family) => {
      const program = prepared(generate({ family, n: 6, seed: 1 }).text);
      const rowsOf = ({ disjunctions }: DisjunctiveProgram) =>
        disjunctions.map(({ disjuncts }) =>
          disjuncts.flat().map(({ coefficients }) => coefficients),
        );
      expect(rowsOf(presolve(program, 1e-6).program)).toEqual(rowsOf(program));
    },
  );

  test("of faces stays when columns are fixed, shifted and magnified", async () => {
    const text = `var x in [0.3 + 1/7000, 0.3 + 1/3000]; var y, z in [-5, 5]; var w in [1/3, 1/3]
      max(x/7 + y/3 + w/11, z/9 - x/13 - w/7) = 1/17
      max(y/7 - z/3 + x/19, z/3 - y/11 + w/23) = 5/13
      minimize x + y + 2*z`;
    const areFaces: boolean[] = [];
    const watched: ProgramSolver = (program, control) => {
      const table = new FormTable(program);
      const rows = program.disjunctions.flatMap(({ disjuncts }) => disjuncts.flat());
      areFaces.push(...rows.map((row) => table.isFace(row)));
      return native(program, control);
    };
    await inEvenUnits(withPresolve(watched))(prepared(text), CONTROL);
    expect(new Set(areFaces)).toEqual(new Set([true]));
  });

  test.each([
    "var cost; cost = 2.5*makespan + 7; minimize cost",
    "var cost; cost >= 2.5*makespan; minimize cost",
    "var spare binary; var idle in [0, 5]; minimize makespan",
    "var slack in [0, inf]; sum(start) <= 900 + slack; minimize makespan",
    "(makespan - 3)^2 <= 1e9; minimize makespan",
  ])("is bared under `%s`", (lines) => {
    const { text } = generate({ family: "job-shop", n: 4, m: 3, seed: 1 });
    const program = reduced(text.replace("minimize makespan", lines));
    expect(sizeOf(program)).toEqual(sizeOf(reduced(text)));
    expect(program.curves).toEqual([]);
  });
});

describe("equations in integers", () => {
  test("that make a number both even and odd are refuted", () => {
    expect(isInfeasible(reduced("var x, p, q integer; x = 2*p; x = 2*q + 1"))).toBe(true);
  });

  test("with large coprime weights are solved", async () => {
    const { values } = await solve(await load("var p, q integer; 99991*p + 1048576*q = 1"));
    expect(99991 * values.p + 1048576 * values.q).toBe(1);
  });

  test("give the least number with three remainders", async () => {
    const text =
      "var t, k[3] integer in [0, inf]; t - [5, 17, 60] = [101*k_1, 103*k_2, 107*k_3]; minimize t";
    let least = 5;
    while (least % 103 !== 17 || least % 107 !== 60) least += 101;
    expect((await solve(await load(text))).objective).toBe(least);
  });
});

describe("independent parts", () => {
  // Each part's least is 2.
  const parts = `var x[3, 2] in [0, 9]
    forall i in 1..3: x[i, 1] - x[i, 2] >= 2 or x[i, 2] - x[i, 1] >= 3\n`;

  test("are solved one by one, and report points of the whole", async () => {
    const widths: number[] = [];
    const points: number[][] = [];
    const watched: ProgramSolver = async (program, control) => {
      widths.push(program.columns.length);
      const outcome = await native(program, { ...control, onPoint: undefined });
      control.onPoint?.(outcome.point!);
      return outcome;
    };
    const onPoint = (point: ArrayLike<number>) => points.push(Array.from(point));
    const outcome = await withPresolve(watched)(prepared(`${parts} minimize sum(x) + 1`), {
      ...CONTROL,
      onPoint,
    });
    expect(widths).toEqual([2, 2, 2]);
    expect(points).toEqual([[2, 0, 2, 0, 2, 0]]);
    expect(outcome.status).toBe("optimal");
    expect(outcome.bound).toBeCloseTo(7, 4);
  });

  test.each([
    ["unbounded", "var y, z; y - z = 1 or y - z = 4; minimize sum(x) - y"],
    [
      "infeasible",
      "var y, z, w integer; var t; y - z >= 1; z - w >= 1; w - y >= 1 or w - y >= t; t >= 0; minimize sum(x)",
    ],
  ])("are %s if one is", async (status, lines) => {
    expect((await withPresolve(native)(prepared(parts + lines), CONTROL)).status).toBe(status);
  });
});

describe("the wrapper", () => {
  const program = prepared(
    "var total; var x, y in [0, 9]; total = 2*x + 3*y + 1; x - y >= 2 or y - x >= 3; minimize total",
  );

  test("maps a start forward and each point back", async () => {
    const points: number[][] = [];
    const echo: ProgramSolver = async (_, { start, onPoint }) => {
      expect(Array.from(start!)).toEqual([1, 5]);
      onPoint!(start!);
      return { status: "limit", point: start, bound: 0, stats: { nodes: 0 }, diagnostics: [] };
    };
    const onPoint = (point: ArrayLike<number>) => points.push(Array.from(point));
    const { point } = await withPresolve(echo)(program, { ...CONTROL, start: [18, 1, 5], onPoint });
    expect([...points, Array.from(point!)]).toEqual([
      [18, 1, 5],
      [18, 1, 5],
    ]);
  });

  test("solves the program as it was if the mapped point fails", async () => {
    const careless: ProgramSolver = async (given, control) =>
      given === program
        ? native(given, control)
        : { status: "optimal", point: [0, 0], bound: 1, stats: { nodes: 1 }, diagnostics: [] };
    expect(Array.from((await withPresolve(careless)(program, CONTROL)).point!)).toEqual([5, 2, 0]);
  });
});
