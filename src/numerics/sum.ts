// Sums in twice the precision of a double, by the error-free transformations of Knuth and Dekker.
import type { Linear } from "./linear.js";

const SPLITTER = 2 ** 27 + 1;

/** a + b − sum, exactly, where `sum` is the double a + b. */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** a·b − product, exactly, where `product` is the double a·b. It is 0 near overflow. */
export function productError(a: number, b: number, product: number): number {
  const wideA = SPLITTER * a;
  const wideB = SPLITTER * b;
  const highA = wideA - (wideA - a);
  const highB = wideB - (wideB - b);
  const lowA = a - highA;
  const lowB = b - highB;
  return highA * highB - product + highA * lowB + lowA * highB + lowA * lowB || 0;
}

export class AccurateSum {
  private high = 0;
  private low = 0;

  get value(): number {
    return this.high + (this.low || 0);
  }

  reset(start = 0): void {
    this.high = start;
    this.low = 0;
  }

  addProduct(a: number, b: number): void {
    const product = a * b;
    const sum = this.high + product;
    this.low += productError(a, b, product) + sumError(this.high, product, sum);
    this.high = sum;
  }
}

const scratch = new AccurateSum();

/** constant + form·point, rounded once, however much of it cancels. */
export function accurateValue(form: Linear, point: ArrayLike<number>, constant = 0): number {
  const { indices, coefficients } = form;
  scratch.reset(constant);
  for (let k = 0; k < indices.length; k++) scratch.addProduct(coefficients[k], point[indices[k]]);
  return scratch.value;
}

export function largestTerm({ indices, coefficients }: Linear, point: ArrayLike<number>): number {
  return indices.reduce((most, j, k) => Math.max(most, Math.abs(coefficients[k] * point[j])), 0);
}
