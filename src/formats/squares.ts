// The language has squares of linear forms, but no products. So a quadratic form is restated as a
// weighted sum of squares, in a way that keeps a convex or concave one so.
import { CANCELLATION, type Linear } from "../model/affine.js";
import type { Product } from "./instance.js";

/** An elimination that fills the matrix by more than this is given up. */
const MOST_WORK = { base: 100_000, perEntry: 300 };
/** Of a singular matrix, this share of its diagonal: rounding builds up over the steps. */
const LEFT_BY_ROUNDING = 256 * CANCELLATION;

export interface Square {
  readonly weight: number;
  readonly form: Linear;
}

/** The upper triangle of Q in x·Qx, by rows. */
type Triangle = Map<number, Map<number, number>>;

function addTo(matrix: Triangle, i: number, j: number, value: number): void {
  const row = matrix.get(i) ?? matrix.set(i, new Map()).get(i)!;
  const sum = (row.get(j) ?? 0) + value;
  if (Math.abs(sum) <= CANCELLATION * Math.abs(value)) row.delete(j);
  else row.set(j, sum);
}

function triangleOf(products: readonly Product[]): Triangle {
  const matrix: Triangle = new Map();
  for (const { first, second, coefficient } of products) {
    const value = first === second ? coefficient : coefficient / 2;
    addTo(matrix, Math.min(first, second), Math.max(first, second), value);
  }
  return matrix;
}

/** Q = L D Lᵀ, if Q is semidefinite. */
function byElimination(products: readonly Product[]): Square[] | undefined {
  const matrix = triangleOf(products);
  const columns = new Set(products.flatMap(({ first, second }) => [first, second]));
  const sizes = new Map(
    [...columns].map((j) => [j, Math.sqrt(Math.abs(matrix.get(j)?.get(j) ?? 0))]),
  );
  const squares: Square[] = [];
  let work = MOST_WORK.base + MOST_WORK.perEntry * products.length;
  for (const i of [...columns].sort((a, b) => a - b)) {
    const entries = [...(matrix.get(i) ?? [])]
      .filter(([j, value]) => Math.abs(value) > LEFT_BY_ROUNDING * sizes.get(i)! * sizes.get(j)!)
      .sort(([a], [b]) => a - b);
    if (entries.length === 0) continue;
    const [[column, pivot], ...rest] = entries;
    work -= rest.length ** 2;
    if (column !== i || pivot * (squares[0]?.weight ?? pivot) < 0 || work < 0) return undefined;
    rest.forEach(([j, first], k) => {
      for (const [l, second] of rest.slice(k)) addTo(matrix, j, l, (-first * second) / pivot);
    });
    const indices = entries.map(([j]) => j);
    squares.push({
      weight: pivot,
      form: { indices, coefficients: entries.map(([, value]) => value / pivot) },
    });
  }
  return squares;
}

/** 4xy = (x + y)² − (x − y)². */
function termByTerm(products: readonly Product[]): Square[] {
  return [...triangleOf(products)].flatMap(([i, row]) =>
    [...row].flatMap(([j, value]): Square[] =>
      i === j
        ? [{ weight: value, form: { indices: [i], coefficients: [1] } }]
        : [1, -1].map((sign) => ({
            weight: (sign * value) / 2,
            form: { indices: [i, j], coefficients: [1, sign] },
          })),
    ),
  );
}

export function squaresOf(products: readonly Product[] = []): Square[] {
  if (products.length === 0) return [];
  return byElimination(products) ?? termByTerm(products);
}
