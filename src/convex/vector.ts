import type { Linear } from "../lp/simplex.js";

export type Vector = readonly number[];

export function inner(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < left.length; k++) sum += left[k] * right[k];
  return sum;
}

export function lengthOf(vector: Vector): number {
  return Math.sqrt(inner(vector, vector));
}

export function zeros(length: number): number[] {
  return new Array<number>(length).fill(0);
}

export function unitVector(length: number, position: number, value = 1): number[] {
  return zeros(length).with(position, value);
}

/** A sparse row, written out. */
export function denseOf({ indices, coefficients }: Linear, length: number, factor = 1): number[] {
  const dense = zeros(length);
  indices.forEach((position, k) => (dense[position] = factor * coefficients[k]));
  return dense;
}

export function scaled(vector: Vector, factor: number): number[] {
  return vector.map((entry) => entry * factor);
}

/** target += factor · source */
export function addMultiple(target: number[], source: Vector, factor: number): void {
  if (factor === 0) return;
  for (let k = 0; k < source.length; k++) target[k] += factor * source[k];
}

/** Σ weights[k] · rows[k] */
export function combination(rows: readonly Vector[], weights: Vector): number[] {
  const sum = zeros(rows[0]?.length ?? 0);
  rows.forEach((row, k) => addMultiple(sum, row, weights[k]));
  return sum;
}

/** The position of the first largest value. */
export function positionOfLargest(values: Vector): number {
  return values.reduce((best, value, k) => (value > values[best] ? k : best), 0);
}

/** The lower triangle L with L·Lᵀ = matrix, or undefined unless it is positive definite. */
export function cholesky(matrix: readonly Vector[]): Vector[] | undefined {
  const factor: Vector[] = [];
  for (const [k, entries] of matrix.entries()) {
    const row = solveLower(factor, entries);
    const pivot = entries[k] - inner(row, row);
    if (!(pivot > 0 && pivot < Infinity)) return undefined;
    factor.push([...row, Math.sqrt(pivot)]);
  }
  return factor;
}

/** L⁻¹·right, for a lower triangle L given by its rows. */
export function solveLower(triangle: readonly Vector[], right: Vector): number[] {
  const solution: number[] = [];
  triangle.forEach((row, k) => solution.push((right[k] - inner(solution, row)) / row[k]));
  return solution;
}

/** L⁻ᵀ·right, for a lower triangle L given by its rows. */
export function solveTransposed(triangle: readonly Vector[], right: Vector): number[] {
  const solution = [...right];
  for (let k = triangle.length - 1; k >= 0; k--) {
    solution[k] /= triangle[k][k];
    for (let j = 0; j < k; j++) solution[j] -= triangle[k][j] * solution[k];
  }
  return solution;
}

export function transposed<Entry>(matrix: readonly (readonly Entry[])[]): Entry[][] {
  return matrix[0].map((_, column) => matrix.map((row) => row[column]));
}

export function total(values: Vector): number {
  return values.reduce((sum, value) => sum + value, 0);
}
