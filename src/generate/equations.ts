import { inner } from "../convex/vector.js";
import type { Family, Sizes } from "./family.js";
import type { Random } from "./random.js";

const MAX_COEFFICIENT = 99;
const MAX_COST = 9;
const MAX_SHIFT = 200;

const largest = (values: readonly number[]): number =>
  values.reduce((most, value) => Math.max(most, value));

const coefficients = (rows: number, columns: number, random: Random): number[][] =>
  random.matrix(rows, columns, -MAX_COEFFICIENT, MAX_COEFFICIENT);

const costs = (n: number, random: Random): number[] => random.vector(n, -MAX_COST, MAX_COST);

/** A point of [-5, 5]^n, counted in tenths so that the right-hand sides it gives are exact. */
const hiddenTenths = (n: number, random: Random): number[] => random.vector(n, -50, 50);

function plantedSystem(
  { n, m, k }: Sizes,
  random: Random,
  maxShift = 0,
): { a: number[][][]; b: number[] } {
  const point = hiddenTenths(n, random);
  const a = Array.from({ length: m }, () => coefficients(k, n, random));
  const shifts = maxShift > 0 ? random.vector(m, 1, maxShift) : a.map(() => 0);
  const tenths = a.map((pieces) => largest(pieces.map((piece) => inner(piece, point))));
  return { a, b: tenths.map((value, equation) => (value + 10 * shifts[equation]) / 10) };
}

const DENSE_SYSTEM = `var x[len(a[1, 1])] in [-10, 10]
forall j in 1..len(a): max(a[j, i]·x for i in 1..len(a[j])) = b_j`;

const denseCount = ({ n, m, k }: Sizes): number => n * m * k;

export const planted: Family = {
  summary: "m max-equations of k dense pieces in n unknowns, which a hidden point solves",
  otherSizes: (n) => ({ m: n + 2, k: 5 }),
  numberCount: denseCount,
  draw: (sizes, random) => plantedSystem(sizes, random),
  model: DENSE_SYSTEM,
};

export const shifted: Family = {
  summary: "a planted system with each right-hand side raised, which seldom leaves a solution",
  otherSizes: (n) => ({ m: n + Math.max(3, Math.round(n / 6)), k: 5 }),
  numberCount: denseCount,
  draw: (sizes, random) => plantedSystem(sizes, random, MAX_SHIFT),
  model: DENSE_SYSTEM,
};

export const cost: Family = {
  summary: "a planted system with a linear cost",
  otherSizes: (n) => ({ m: Math.ceil((3 * n) / 4), k: 5 }),
  numberCount: denseCount,
  draw: (sizes, random) => ({ ...plantedSystem(sizes, random), c: costs(sizes.n, random) }),
  model: `${DENSE_SYSTEM}\nminimize c·x`,
};

export const maxPlus: Family = {
  summary: "m max-plus equations in n unknowns, which a hidden point solves, and a linear cost",
  otherSizes: (n) => ({ m: n }),
  numberCount: ({ n, m }) => n * m,
  draw({ n, m }, random) {
    const point = random.vector(n, -50, 50);
    const A = coefficients(m, n, random);
    const b = A.map((row) => largest(row.map((entry, column) => entry + point[column])));
    return { A, b, c: costs(n, random) };
  },
  model: `var x[len(c)] in [-100, 100]
forall j in 1..len(A): max(A[j] + x) = b_j
minimize c·x`,
};

export const absoluteValue: Family = {
  summary: "the absolute value equation A x - |x| = b in n unknowns, which a hidden point solves",
  otherSizes: () => ({}),
  numberCount: ({ n }) => n * n,
  draw({ n }, random) {
    const point = hiddenTenths(n, random);
    // Entries in [-1, 1] put singular values below 1; above it the equation is easy.
    const hundredths = coefficients(n, n, random);
    const b = hundredths.map((row, j) => (inner(row, point) - 100 * Math.abs(point[j])) / 1000);
    return { A: hundredths.map((row) => row.map((entry) => entry / 100)), b };
  },
  model: `var x[len(b)] in [-10, 10]
A*x - abs(x) = b`,
};

export const complementarity: Family = {
  summary: "a linear complementarity problem in n unknowns, which a hidden point solves",
  otherSizes: () => ({}),
  numberCount: ({ n }) => n * n,
  draw({ n }, random) {
    // The positive part of the hidden point is z, and its negative part is the slack M z + q.
    const point = hiddenTenths(n, random);
    const z = point.map((value) => Math.max(value, 0));
    const M = coefficients(n, n, random);
    const q = M.map((row, j) => (MAX_COEFFICIENT * (z[j] - point[j]) - inner(row, z)) / 10);
    return { M, q };
  },
  model: `var z[len(q)] in [0, 10]
min(z, M*z + q) = 0`,
};
