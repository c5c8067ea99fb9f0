import { describe, expect, test } from "vitest";
import { compileKernels } from "../../scripts/kernels.js";
import { Random } from "../../src/generate/random.js";
import { Certificate } from "../../src/numerics/certificate.js";
import { DenseSimplex } from "../../src/lp/dense/dense-simplex.js";
import { instantiateKernels } from "../../src/lp/dense/kernels.js";
import type { LinearProgram, LpRow, Simplex } from "../../src/lp/simplex.js";
import { SparseSimplex } from "../../src/lp/sparse/simplex.js";
import { type Verdict, verdictOfHighs } from "./oracle.js";
import {
  activity,
  boundsAround,
  inOtherUnits,
  randomLp,
  randomRow,
  type Shape,
} from "./random-lp.js";

const SCALAR_KERNELS = new WebAssembly.Module(await compileKernels("simplex", { simd: false }));

const IMPLEMENTATIONS: Record<string, (lp: LinearProgram) => Simplex> = {
  SparseSimplex: (lp) => new SparseSimplex(lp),
  "DenseSimplex with SIMD": (lp) => new DenseSimplex(lp),
  "DenseSimplex without SIMD": (lp) => new DenseSimplex(lp, instantiateKernels(SCALAR_KERNELS)),
};

const SHAPES: Record<string, Shape & { readonly draws: number }> = {
  tiny: { columns: 3, rows: 4, density: 70, size: 3, slack: 3, draws: 120 },
  tall: { columns: 8, rows: 30, density: 100, size: 99, slack: 50, draws: 20 },
  wide: { columns: 30, rows: 12, density: 40, size: 9, slack: 5, draws: 20 },
  degenerate: { columns: 25, rows: 50, density: 20, size: 1, slack: 0, draws: 20 },
  sparse: { columns: 150, rows: 200, density: 3, size: 9, slack: 4, draws: 6 },
};

const CASES = Object.entries(SHAPES).map(([name, shape]) => {
  const random = new Random(1);
  const lps = Array.from({ length: shape.draws }, (_, draw) => randomLp(random, shape, draw % 3));
  return { name, solved: lps.map((lp) => ({ lp, verdict: verdictOfHighs(lp) })) };
});

function row(coefficients: number[], lower: number, upper: number): LpRow {
  return { indices: coefficients.map((_, j) => j), coefficients, lower, upper };
}

function read(simplex: Simplex, what: "readValues" | "readRay"): Float64Array {
  const values = new Float64Array(simplex.columnCount + simplex.rowCount);
  simplex[what](values);
  return values;
}

function costAt({ cost }: LinearProgram, point: Float64Array): number {
  return Array.from(cost).reduce((sum, entry, j) => sum + entry * point[j], 0);
}

function expectNear(actual: number, expected: number): void {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-6 * (1 + Math.abs(expected)));
}

/** A direction is held against the bounds moved to zero. */
function expectWithinBounds(lp: LinearProgram, point: Float64Array, isDirection = false): void {
  const side = (bound: number) => (isDirection && Number.isFinite(bound) ? 0 : bound);
  const excess = (value: number, lower: number, upper: number, size: number) =>
    Math.max(side(lower) - value, value - side(upper)) / (1 + size);
  const ofColumns = Array.from(lp.cost, (_, j) =>
    excess(point[j], lp.lower[j], lp.upper[j], Math.abs(point[j])),
  );
  const ofRows = lp.rows.map((row) => {
    const size = row.indices.reduce(
      (sum, j, k) => sum + Math.abs(row.coefficients[k] * point[j]),
      0,
    );
    return excess(activity(row, point), row.lower, row.upper, size);
  });
  expect(Math.max(...ofColumns, ...ofRows)).toBeLessThanOrEqual(1e-6);
}

function expectVerdict(simplex: Simplex, lp: LinearProgram, verdict: Verdict): void {
  expect(simplex.solve()).toBe(typeof verdict === "number" ? "optimal" : verdict);
  if (verdict === "infeasible") return;
  const point = read(simplex, "readValues");
  expectWithinBounds(lp, point);
  if (verdict === "unbounded") {
    const ray = read(simplex, "readRay");
    expectWithinBounds(lp, ray, true);
    expect(costAt(lp, ray)).toBeLessThan(0);
  } else {
    expectNear(simplex.objective, verdict);
    expectNear(costAt(lp, point), verdict);
  }
}

/** A random walk of changes, with the LP and its verdict after each. */
function changes(seed: number) {
  const random = new Random(seed);
  const shape = { columns: 7, rows: 10, density: 60, size: 9, slack: 12 };
  const start = randomLp(random, shape);
  const stack: LinearProgram[] = [];
  let lp = start;
  const draw = (): ((simplex: Simplex) => void) => {
    const kind = random.integer(0, 9);
    if (kind <= 2 && stack.length > 0) {
      lp = stack.pop()!;
      return (simplex) => simplex.pop();
    }
    if (kind <= 4 && stack.length === 0) {
      const cost = random.vector(shape.columns, -9, 9);
      lp = { ...lp, cost };
      return (simplex) => simplex.setCost(cost);
    }
    stack.push(lp);
    if (kind >= 8) {
      const added = randomRow(random, shape, random.vector(shape.columns, -1, 1));
      lp = { ...lp, rows: [...lp.rows, added] };
      return (simplex) => (simplex.push(), simplex.addRow(added));
    }
    const variable = random.integer(0, shape.columns + lp.rows.length - 1);
    const [lower, upper] = boundsAround(random, random.integer(-3, 3), shape.slack);
    lp = {
      cost: lp.cost,
      lower: Array.from(lp.lower, (old, j) => (j === variable ? lower : old)),
      upper: Array.from(lp.upper, (old, j) => (j === variable ? upper : old)),
      rows: lp.rows.map((old, i) =>
        shape.columns + i === variable ? { ...old, lower, upper } : old,
      ),
    };
    return (simplex) => (simplex.push(), simplex.setBounds(variable, lower, upper));
  };
  const steps = Array.from({ length: 25 }, () => ({
    apply: draw(),
    lp,
    verdict: verdictOfHighs(lp),
  }));
  return { start, steps };
}

const WALKS = [1, 2, 3, 4, 5, 6, 7, 8].map(changes);
const WITH_OPTIMUM = CASES.flatMap(({ solved }) => solved).flatMap(({ lp, verdict }) =>
  typeof verdict === "number" ? [{ lp, optimum: verdict }] : [],
);

test("the random LPs have every kind of verdict", () => {
  const verdicts = CASES.flatMap(({ solved }) => solved.map(({ verdict }) => verdict));
  expect(verdicts).toEqual(expect.arrayContaining(["infeasible", "unbounded", expect.any(Number)]));
});

describe.each(Object.entries(IMPLEMENTATIONS))("%s", (_, create) => {
  test.each(CASES)("agrees with HiGHS on $name LPs", ({ solved }) => {
    for (const { lp, verdict } of solved) expectVerdict(create(lp), lp, verdict);
  });

  test.each(CASES)("gives the same verdict on $name LPs in other units", ({ solved }) => {
    const random = new Random(2);
    for (const { lp, verdict } of solved) {
      const rescaled = inOtherUnits(random, lp, 3);
      expectVerdict(create(rescaled), rescaled, verdict);
    }
  });

  test("follows changes of bounds, rows and cost, and undoes them", () => {
    for (const { start, steps } of WALKS) {
      const simplex = create(start);
      for (const { apply, lp, verdict } of steps) {
        apply(simplex);
        expect(simplex.rowCount).toBe(lp.rows.length);
        expectVerdict(simplex, lp, verdict);
      }
    }
  });

  test("stops at a cutoff only with a valid bound", () => {
    let cutoffs = 0;
    for (const { lp, optimum } of WITH_OPTIMUM) {
      expect(create(lp).solve(optimum + 0.01)).toBe("optimal");
      const simplex = create(lp);
      if (simplex.solve(optimum - 1) !== "cutoff") continue;
      cutoffs++;
      expect(simplex.objective).toBeGreaterThanOrEqual(optimum - 1);
      expect(simplex.objective).toBeLessThanOrEqual(optimum + 1e-6);
    }
    expect(cutoffs).toBeGreaterThan(WITH_OPTIMUM.length / 2);
  });

  test("reaches the optimum in slices when the deadline has passed", () => {
    for (const { lp, optimum } of WITH_OPTIMUM) {
      const simplex = create(lp);
      let status = simplex.solve(Infinity, 0);
      for (let call = 0; status === "limit" && call < 10_000; call++)
        status = simplex.solve(Infinity, 0);
      expect(status).toBe("optimal");
      expectNear(simplex.objective, optimum);
    }
  });

  test("has reduced costs and tableau rows that add up to the cost", () => {
    for (const { lp } of WITH_OPTIMUM) {
      const simplex = create(lp);
      simplex.solve();
      const { columnCount } = simplex;
      const tableau = {
        count: 0,
        nonbasic: new Int32Array(columnCount),
        slopes: new Float64Array(columnCount),
      };
      const sums = new Float64Array(columnCount + simplex.rowCount);
      for (let j = 0; j < columnCount; j++) {
        simplex.readTableauRow(j, tableau);
        for (let k = 0; k < tableau.count; k++)
          sums[tableau.nonbasic[k]] += lp.cost[j] * tableau.slopes[k];
      }
      sums.forEach((sum, v) => {
        if (simplex.lower(v) < simplex.upper(v)) expectNear(simplex.reducedCost(v), sum);
      });
    }
  });

  test("gives multipliers and a bound that prove its verdict", () => {
    for (const { lp, verdict } of CASES.flatMap(({ solved }) => solved)) {
      if (verdict === "unbounded") continue;
      const simplex = create(lp);
      simplex.solve();
      const multipliers = new Float64Array(lp.rows.length);
      simplex.readMultipliers(multipliers);
      const certificate = new Certificate(simplex.columnCount);
      certificate.begin(verdict === "infeasible" ? undefined : lp.cost);
      lp.rows.forEach((row, i) => certificate.addRow(row, multipliers[i], row.lower, row.upper));
      const bound = certificate.finish(lp.lower, lp.upper);
      if (verdict === "infeasible") expect(bound).toBeGreaterThan(0);
      else for (const proven of [bound, simplex.provenBound()]) expectNear(proven, verdict);
    }
  });

  test("stops after so many pivots with a valid bound, and goes on", () => {
    let stops = 0;
    for (const { lp, optimum } of WITH_OPTIMUM) {
      const simplex = create(lp);
      if (simplex.solve(Infinity, Infinity, 2) !== "limit") continue;
      stops++;
      expect(simplex.provenBound()).toBeLessThanOrEqual(optimum + 1e-6);
      expectVerdict(simplex, lp, optimum);
    }
    expect(stops).toBeGreaterThan(10);
  });

  test("removes rows, and keeps its optimum when they are slack", () => {
    for (const { lp, optimum } of WITH_OPTIMUM) {
      const simplex = create(lp);
      simplex.solve();
      const first = simplex.columnCount;
      const slack = lp.rows.map((_, i) => first + i).filter((v) => simplex.isBasic(v));
      simplex.removeRows(slack);
      const rows = lp.rows.filter((_, i) => !slack.includes(first + i));
      expectVerdict(simplex, { ...lp, rows }, optimum);
      if (rows.length === 0) continue;
      simplex.removeRows([first]);
      const fewer = { ...lp, rows: rows.slice(1) };
      expectVerdict(simplex, fewer, verdictOfHighs(fewer));
    }
  });

  test("starts at its optimum from a saved basis, and gets there from any other", () => {
    const random = new Random(4);
    for (const { lp, optimum } of WITH_OPTIMUM) {
      const [first, second] = [create(lp), create(lp)];
      first.solve();
      second.loadBasis(first.saveBasis());
      const pivots = second.pivots;
      expectVerdict(second, lp, optimum);
      expect(second.pivots - pivots).toBeLessThanOrEqual(first.pivots / 4);
      second.push();
      second.setBounds(0, 7, 7);
      second.solve();
      second.pop();
      second.loadBasis(new Int8Array(lp.cost.length + lp.rows.length).fill(2));
      expectVerdict(second, lp, optimum);
      second.loadBasis(Int8Array.from(random.vector(lp.cost.length + lp.rows.length, -1, 2)));
      expectVerdict(second, lp, optimum);
    }
  });

  test("has rows of the basis inverse that single out each basic variable", () => {
    for (const { lp } of WITH_OPTIMUM) {
      const simplex = create(lp);
      simplex.solve();
      const variables = [...Array(lp.cost.length + lp.rows.length).keys()];
      const basics = variables.filter((v) => simplex.isBasic(v));
      const weights = new Float64Array(lp.rows.length);
      for (const basic of [basics[0], basics.at(-1)!]) {
        simplex.readInverseRow(basic, weights);
        const sums = new Float64Array(variables.length);
        lp.rows.forEach(({ indices, coefficients }, r) => {
          indices.forEach((j, k) => (sums[j] += weights[r] * coefficients[k]));
          sums[lp.cost.length + r] = -weights[r];
        });
        for (const v of basics) expectNear(sums[v], v === basic ? 1 : 0);
      }
    }
  });

  test("does not cycle on Beale's example", () => {
    const lp = {
      cost: [-0.75, 150, -0.02, 6],
      lower: [0, 0, 0, 0],
      upper: [Infinity, Infinity, Infinity, Infinity],
      rows: [
        row([0.25, -60, -0.04, 9], -Infinity, 0),
        row([0.5, -90, -0.02, 3], -Infinity, 0),
        row([0, 0, 1, 0], -Infinity, 1),
      ],
    };
    expectVerdict(create(lp), lp, -0.05);
  });

  test("takes LPs without rows, with empty rows and with crossed bounds", () => {
    const box = { cost: [1, -1], lower: [-2, -Infinity], upper: [Infinity, 3], rows: [] };
    expectVerdict(create(box), box, -5);
    const open = { ...box, cost: [1, 1] };
    expectVerdict(create(open), open, "unbounded");
    expect(create({ ...box, rows: [row([], 1, 2)] }).solve()).toBe("infeasible");
    expect(create({ ...box, upper: [-3, 3] }).solve()).toBe("infeasible");
    expect(create({ cost: [], lower: [], upper: [], rows: [] }).solve()).toBe("optimal");
  });

  test("does not take rounding for infeasibility", () => {
    const lp = {
      cost: [1, 1],
      lower: [0.1, 0.2],
      upper: [1, 1],
      rows: [row([1e9, 1e9], 0, 0.3e9)],
    };
    expectVerdict(create(lp), lp, 0.3);
  });

  test("finds a solution that is far away behind a small coefficient", () => {
    const free = { lower: [-Infinity, -Infinity], upper: [Infinity, Infinity] };
    const lp = { ...free, cost: [0, 1], rows: [row([1, 1e-11], 1, Infinity), row([1, 0], -1, 0)] };
    expectVerdict(create(lp), lp, 1e11);
  });
});

test("SparseSimplex solves a chain of 30,000 rows in about one pivot each", () => {
  const length = 30_000;
  const simplex = new SparseSimplex({
    cost: new Float64Array(2 * length).map((_, j) => 1 + (j % 2)),
    lower: new Float64Array(2 * length),
    upper: new Float64Array(2 * length).fill(Infinity),
    rows: Array.from({ length }, (_, i) => ({
      indices: [2 * i, 2 * i + 1, (2 * i + 3) % (2 * length)],
      coefficients: [1, 0.5, 0.5],
      lower: 1,
      upper: Infinity,
    })),
  });
  // A unit of cover costs 1 from an even column and 2 from an odd one.
  expect(simplex.solve()).toBe("optimal");
  expectNear(simplex.objective, length);
  expect(simplex.pivots).toBeLessThan(2 * length);
});
