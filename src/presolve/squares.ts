import { addScaled, constantForm, shift, type Affine } from "../model/affine.js";
import { positionOfLargest, zeros } from "../convex/vector.js";

/** weight · left · right */
export interface QuadraticTerm {
  readonly weight: number;
  readonly left: Affine;
  readonly right: Affine;
}

/** The elimination is dense. */
const MOST_VARIABLES = 400;
/** Multiplying a larger constant out would cancel digits. */
const LARGEST_CONSTANT = 1e3;
/** What elimination leaves of a zero, as a share of the diagonal entries beside it. */
const ROUNDING = 256 * Number.EPSILON;

/** The sum of the terms as squares with positive weights and a linear part, if it is convex. */
export function asSumOfSquares(
  terms: readonly QuadraticTerm[],
): { squares: QuadraticTerm[]; linear: Affine } | undefined {
  const forms = terms.flatMap(({ left, right }) => [left, right]);
  const variables = [...new Set(forms.flatMap(({ indices }) => indices))].sort((a, b) => a - b);
  const isTame = forms.every(({ constant }) => Math.abs(constant) <= LARGEST_CONSTANT);
  if (variables.length > MOST_VARIABLES || !isTame) return undefined;
  const positions = new Map(variables.map((j, k) => [j, k]));
  const matrix = variables.map(() => zeros(variables.length));
  let linear = constantForm(0);
  for (const { weight, left, right } of terms) {
    left.indices.forEach((i, k) => {
      right.indices.forEach((j, l) => {
        const half = (weight * left.coefficients[k] * right.coefficients[l]) / 2;
        matrix[positions.get(i)!][positions.get(j)!] += half;
        matrix[positions.get(j)!][positions.get(i)!] += half;
      });
    });
    if (left.constant !== 0) linear = addScaled(linear, right, weight * left.constant);
    if (right.constant !== 0) {
      linear = addScaled(linear, shift(left, -left.constant), weight * right.constant);
    }
  }
  const squares = eliminate(matrix)?.map(({ weight, line }) => {
    const indices = variables.filter((_, k) => line[k] !== 0);
    const left = { indices, coefficients: line.filter((entry) => entry !== 0), constant: 0 };
    return { weight, left, right: left };
  });
  return squares && { squares, linear };
}

/** Completes one square after another. Undefined unless nothing but rounding is left. */
function eliminate(matrix: number[][]): { weight: number; line: number[] }[] | undefined {
  const sizes = matrix.map((row, k) => Math.sqrt(row[k]));
  const isNoise = (entry: number, i: number, j: number): boolean =>
    Math.abs(entry) <= ROUNDING * sizes[i] * sizes[j];
  const squares = [];
  for (;;) {
    const k = positionOfLargest(matrix.map((row, i) => (isNoise(row[i], i, i) ? 0 : row[i])));
    const weight = matrix[k][k];
    if (!(weight > 0) || isNoise(weight, k, k)) break;
    const line = matrix[k].map((entry, j) => (isNoise(entry, k, j) ? 0 : entry / weight));
    matrix.forEach((row, i) => {
      for (let j = 0; j < row.length && line[i] !== 0; j++) row[j] -= weight * line[i] * line[j];
    });
    squares.push({ weight, line });
  }
  return matrix.every((row, i) => row.every((entry, j) => isNoise(entry, i, j)))
    ? squares
    : undefined;
}
