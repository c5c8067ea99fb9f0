import { CANCELLATION, type Affine } from "../affine.js";
import { refuse } from "./fault.js";

/** Fails on NaN, and on an infinity that did not come from one. */
export function checked(result: number, hadInfinity: boolean): number {
  if (Number.isFinite(result)) return result;
  if (!hadInfinity) refuse("overflow", "the result is too large for a floating-point number");
  if (!Number.isNaN(result)) return result;
  return refuse("undefined-value", "the result is undefined, as `inf - inf` and `0 * inf` are");
}

/** Adds up any number of forms in time linear in their terms. */
export class Combiner {
  private sums = new Float64Array(0);
  /** The largest term of each sum; zero where there has been none. */
  private largest = new Float64Array(0);
  private touched = new Int32Array(0);
  private touchedCount = 0;

  reserve(quantityCount: number): void {
    if (quantityCount <= this.sums.length) return;
    this.sums = new Float64Array(2 * quantityCount);
    this.largest = new Float64Array(2 * quantityCount);
    this.touched = new Int32Array(2 * quantityCount);
  }

  /** Σ factors[k] · terms[k]. An infinite constant swallows the variables, which are finite. */
  combine(terms: readonly (number | Affine)[], factors?: readonly number[]): number | Affine {
    const constant = constantOf(terms, factors);
    if (!Number.isFinite(constant)) return constant;
    for (let k = 0; k < terms.length; k++) {
      const term = terms[k];
      if (typeof term !== "number") this.add(term, factors ? factors[k] : 1);
    }
    return this.touchedCount === 0 ? constant : this.take(constant);
  }

  private add({ indices, coefficients }: Affine, factor: number): void {
    const { sums, largest, touched } = this;
    for (let k = 0; k < indices.length; k++) {
      const index = indices[k];
      const term = factor * coefficients[k];
      if (term === 0) continue;
      if (largest[index] === 0) touched[this.touchedCount++] = index;
      largest[index] = Math.max(largest[index], Math.abs(term));
      sums[index] += term;
    }
  }

  private take(constant: number): number | Affine {
    const { sums, largest, touched, touchedCount } = this;
    this.touchedCount = 0;
    if (touchedCount === 2 && touched[0] > touched[1]) {
      [touched[0], touched[1]] = [touched[1], touched[0]];
    } else if (touchedCount > 2) touched.subarray(0, touchedCount).sort();
    const indices = new Array<number>(touchedCount);
    const coefficients = new Array<number>(touchedCount);
    let count = 0;
    let extreme = 0;
    for (let k = 0; k < touchedCount; k++) {
      const index = touched[k];
      extreme = Math.max(extreme, Math.abs(sums[index]));
      if (Math.abs(sums[index]) > CANCELLATION * largest[index]) {
        indices[count] = index;
        coefficients[count++] = sums[index];
      }
      sums[index] = largest[index] = 0;
    }
    checked(extreme, false);
    if (count < touchedCount) indices.length = coefficients.length = count;
    return count === 0 ? constant : { indices, coefficients, constant };
  }
}

function constantOf(terms: readonly (number | Affine)[], factors?: readonly number[]): number {
  let sum = 0;
  let largest = 0;
  let hadInfinity = false;
  for (let k = 0; k < terms.length; k++) {
    const term = terms[k];
    const factor = factors ? factors[k] : 1;
    if (typeof term !== "number" && !Number.isFinite(factor)) {
      refuse("undefined-value", "a variable cannot be multiplied by `inf`");
    }
    const constant = typeof term === "number" ? term : term.constant;
    hadInfinity ||= !Number.isFinite(constant) || !Number.isFinite(factor);
    largest = Math.max(largest, Math.abs(factor * constant));
    sum += factor * constant;
  }
  if (Math.abs(sum) < Math.min(1, CANCELLATION * largest)) return 0;
  return checked(sum, hadInfinity);
}
