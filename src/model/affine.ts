/** Σ coefficients[k] · x[indices[k]], with ascending indices and no zero coefficient. */
export interface Linear {
  readonly indices: readonly number[];
  readonly coefficients: readonly number[];
}

export interface Affine extends Linear {
  readonly constant: number;
}

/** A sum this much smaller than its terms is what rounding left of a zero, as in 0.1 + 0.2 − 0.3. */
export const CANCELLATION = 4 * Number.EPSILON;

export function constantForm(constant: number): Affine {
  return { indices: [], coefficients: [], constant };
}

const UNIT: readonly number[] = [1];

export function unitForm(index: number): Affine {
  return { indices: [index], coefficients: UNIT, constant: 0 };
}

export function scale(form: Affine, factor: number): Affine {
  if (factor === 1) return form;
  if (factor === 0) return constantForm(0);
  const coefficients = form.coefficients.map((coefficient) => coefficient * factor);
  return { indices: form.indices, coefficients, constant: form.constant * factor };
}

export function shift(form: Affine, amount: number): Affine {
  const { indices, coefficients, constant } = form;
  return { indices, coefficients, constant: constant + amount };
}

/** left + factor · right, for a factor other than zero. */
export function addScaled(left: Affine, right: Affine, factor: number): Affine {
  if (right.indices.length === 0) return shift(left, factor * right.constant);
  if (left.indices.length === 0) return shift(scale(right, factor), left.constant);
  const indices: number[] = [];
  const coefficients: number[] = [];
  let [l, r] = [0, 0];
  while (l < left.indices.length || r < right.indices.length) {
    const leftIndex = l < left.indices.length ? left.indices[l] : Infinity;
    const rightIndex = r < right.indices.length ? right.indices[r] : Infinity;
    const index = Math.min(leftIndex, rightIndex);
    const first = leftIndex === index ? left.coefficients[l++] : 0;
    const sum = first + (rightIndex === index ? factor * right.coefficients[r++] : 0);
    if (Number.isFinite(sum) && Math.abs(sum) <= CANCELLATION * Math.abs(first)) continue;
    indices.push(index);
    coefficients.push(sum);
  }
  return { indices, coefficients, constant: left.constant + factor * right.constant };
}

export function dot({ indices, coefficients }: Linear, point: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < indices.length; k++) sum += coefficients[k] * point[indices[k]];
  return sum;
}

export function valueAt(form: Affine, point: ArrayLike<number>): number {
  return form.constant + dot(form, point);
}
