import { addScaled, constantForm, shift, type Affine } from "../model/affine.js";
import { positionOfLargest, zeros } from "../convex/vector.js";

/** weight · left · right */
export interface QuadraticTerm {
  readonly weight: number;
  readonly left: Affine;
  readonly right: Affine;
}

/** A larger form is eliminated as a sparse one, and given up if it fills in by more than this. */
const MOST_DENSE_VARIABLES = 400;
const MOST_WORK_PER_ENTRY = 300;
/** Multiplying a larger constant out would cancel digits. */
const LARGEST_CONSTANT = 1e3;
/** What elimination leaves of a zero, as a share of the diagonal entries beside it. */
const ROUNDING = 256 * Number.EPSILON;

type SparseRow = Map<number, number>;

interface Square {
  readonly weight: number;
  readonly line: readonly (readonly [position: number, entry: number])[];
}

function addTo(row: SparseRow, position: number, value: number): void {
  row.set(position, (row.get(position) ?? 0) + value);
}

/** The sum of the terms as squares with positive weights and a linear part, if it is convex. */
export function asSumOfSquares(
  terms: readonly QuadraticTerm[],
): { squares: QuadraticTerm[]; linear: Affine } | undefined {
  const forms = terms.flatMap(({ left, right }) => [left, right]);
  const variables = [...new Set(forms.flatMap(({ indices }) => indices))].sort((a, b) => a - b);
  const isTame = forms.every(({ constant }) => Math.abs(constant) <= LARGEST_CONSTANT);
  if (!isTame) return undefined;
  const positions = new Map(variables.map((j, k) => [j, k]));
  const matrix: SparseRow[] = variables.map(() => new Map());
  let linear = constantForm(0);
  for (const { weight, left, right } of terms) {
    left.indices.forEach((i, k) => {
      right.indices.forEach((j, l) => {
        const half = (weight * left.coefficients[k] * right.coefficients[l]) / 2;
        addTo(matrix[positions.get(i)!], positions.get(j)!, half);
        addTo(matrix[positions.get(j)!], positions.get(i)!, half);
      });
    });
    if (left.constant !== 0) linear = addScaled(linear, right, weight * left.constant);
    if (right.constant !== 0) {
      linear = addScaled(linear, shift(left, -left.constant), weight * right.constant);
    }
  }
  const eliminate = variables.length > MOST_DENSE_VARIABLES ? eliminateInOrder : eliminateByLargest;
  const squares = eliminate(matrix)?.map(({ weight, line }) => {
    const indices = line.map(([k]) => variables[k]);
    const left = { indices, coefficients: line.map(([, entry]) => entry), constant: 0 };
    return { weight, left, right: left };
  });
  return squares && { squares, linear };
}

/** Completes one square after another. Undefined unless nothing but rounding is left. */
function eliminateByLargest(rows: readonly SparseRow[]): Square[] | undefined {
  const matrix = rows.map((row) => zeros(rows.length).map((_, j) => row.get(j) ?? 0));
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
    squares.push({ weight, line: [...line.entries()].filter(([, entry]) => entry !== 0) });
  }
  return matrix.every((row, i) => row.every((entry, j) => isNoise(entry, i, j)))
    ? squares
    : undefined;
}

/** The same in the order of the variables, which reads and changes the upper triangle only. */
function eliminateInOrder(matrix: readonly SparseRow[]): Square[] | undefined {
  const sizes = matrix.map((row, k) => Math.sqrt(Math.abs(row.get(k) ?? 0)));
  let work = MOST_WORK_PER_ENTRY * matrix.reduce((count, row) => count + row.size, 0);
  const squares: Square[] = [];
  for (const [i, row] of matrix.entries()) {
    const entries = [...row]
      .filter(([j, entry]) => j >= i && Math.abs(entry) > ROUNDING * sizes[i] * sizes[j])
      .sort(([j], [l]) => j - l);
    if (entries.length === 0) continue;
    const [[position, weight], ...rest] = entries;
    work -= rest.length ** 2;
    if (position !== i || weight < 0 || work < 0) return undefined;
    rest.forEach(([j, first], k) => {
      for (const [l, second] of rest.slice(k)) addTo(matrix[j], l, (-first * second) / weight);
    });
    squares.push({ weight, line: entries.map(([j, entry]) => [j, entry / weight]) });
  }
  return squares;
}
