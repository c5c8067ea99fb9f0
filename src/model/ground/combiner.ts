import { CANCELLATION, type Affine } from "../affine.js";
import type { Budget } from "./budget.js";
import { refuse } from "./fault.js";

/** Fails on NaN, and on an infinity that did not come from one. */
export function checked(result: number, hadInfinity: boolean): number {
  if (Number.isFinite(result)) return result;
  if (!hadInfinity) refuse("overflow", "the result is too large for a floating-point number");
  if (!Number.isNaN(result)) return result;
  return refuse("undefined-value", "the result is undefined, as `inf - inf` and `0 * inf` are");
}

/** What making a form costs, apart from its coefficients. */
const FORM_STEPS = 4;
/** So few indices are put in order by insertion, which needs no call into the engine. */
const FEW_INDICES = 12;
/** How many arrays of coefficients are remembered; a power of two. */
const RECENT = 256;

/** Adds up any number of forms in time linear in their terms. */
export class Combiner {
  private sums = new Float64Array(0);
  /** The largest term of each sum; zero where there has been none. */
  private largest = new Float64Array(0);
  private touched = new Int32Array(0);
  private touchedCount = 0;
  private readonly recent = new Array<readonly number[]>(RECENT).fill([]);

  constructor(private readonly budget: Budget) {}

  /** Σ factors[k] · terms[k]. An infinite constant swallows the variables, which are finite. */
  combine(terms: readonly (number | Affine)[], factors?: readonly number[]): number | Affine {
    let formCount = 0;
    let lastForm = 0;
    let coefficientCount = 0;
    let lastIndex = 0;
    for (let k = 0; k < terms.length; k++) {
      const term = terms[k];
      if (typeof term === "number" || term.indices.length === 0) continue;
      formCount++;
      lastForm = k;
      coefficientCount += term.indices.length;
      lastIndex = Math.max(lastIndex, term.indices[term.indices.length - 1]);
    }
    this.budget.spend(1 + terms.length + (formCount && FORM_STEPS + coefficientCount));
    const constant = constantOf(terms, factors);
    if (formCount === 0 || !Number.isFinite(constant)) return constant;
    if (formCount === 1) {
      const { indices, coefficients } = terms[lastForm] as Affine;
      const scaled = times(coefficients, factors ? factors[lastForm] : 1);
      if (scaled) return { indices, coefficients: scaled, constant };
    }
    this.reserve(lastIndex + 1);
    for (let k = 0; k < terms.length; k++) {
      const term = terms[k];
      if (typeof term !== "number") this.add(term, factors ? factors[k] : 1);
    }
    return this.take(constant);
  }

  private reserve(length: number): void {
    if (length <= this.sums.length) return;
    this.sums = new Float64Array(2 * length);
    this.largest = new Float64Array(2 * length);
    this.touched = new Int32Array(2 * length);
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
    let count = 0;
    let extreme = 0;
    let isSorted = true;
    for (let k = 0; k < touchedCount; k++) {
      const index = touched[k];
      const size = Math.abs(sums[index]);
      extreme = Math.max(extreme, size);
      if (size > CANCELLATION * largest[index]) {
        isSorted &&= count === 0 || touched[count - 1] < index;
        touched[count++] = index;
      } else sums[index] = 0;
      largest[index] = 0;
    }
    if (!isSorted) sortStart(touched, count);
    const indices = this.takeIndices(count);
    const coefficients = this.takeCoefficients(count);
    // Only now may a fault be thrown, with the scratch space clean for the next statement.
    checked(extreme, false);
    if (!isSorted) this.budget.spend(count * Math.log2(count));
    return count === 0 ? constant : { indices, coefficients, constant };
  }

  /** V8 learns that the arrays of a literal last, and then stops copying them around. */
  private takeIndices(count: number): number[] {
    const { touched } = this;
    if (count === 2) return [touched[0], touched[1]];
    const indices = new Array<number>(count);
    for (let k = 0; k < count; k++) indices[k] = touched[k];
    return indices;
  }

  /** The rows of a binder mostly repeat their coefficients, and then share one array. */
  private takeCoefficients(count: number): readonly number[] {
    const { sums, touched, recent } = this;
    let hash = 0;
    for (let k = 0; k < count; k++) hash = (31 * hash + 17 * sums[touched[k]]) & (RECENT - 1);
    const known = recent[hash];
    let isKnown = known.length === count;
    for (let k = 0; isKnown && k < count; k++) isKnown = known[k] === sums[touched[k]];
    if (!isKnown) {
      const coefficients = new Array<number>(count);
      for (let k = 0; k < count; k++) coefficients[k] = sums[touched[k]];
      recent[hash] = coefficients;
    }
    for (let k = 0; k < count; k++) sums[touched[k]] = 0;
    return recent[hash];
  }
}

/** Gives nothing if a product vanishes or overflows. */
function times(coefficients: readonly number[], factor: number): readonly number[] | undefined {
  if (factor === 1) return coefficients.includes(0) ? undefined : coefficients;
  const products = new Array<number>(coefficients.length);
  for (let k = 0; k < coefficients.length; k++) {
    const product = factor * coefficients[k];
    if (product === 0 || !Number.isFinite(product)) return undefined;
    products[k] = product;
  }
  return products;
}

function sortStart(numbers: Int32Array, count: number): void {
  if (count > FEW_INDICES) return void numbers.subarray(0, count).sort();
  for (let k = 1; k < count; k++) {
    const number = numbers[k];
    let place = k;
    for (; place > 0 && numbers[place - 1] > number; place--) numbers[place] = numbers[place - 1];
    numbers[place] = number;
  }
}

function constantOf(terms: readonly (number | Affine)[], factors?: readonly number[]): number {
  let sum = 0;
  let largest = 0;
  for (let k = 0; k < terms.length; k++) {
    const term = terms[k];
    const part = (factors ? factors[k] : 1) * (typeof term === "number" ? term : term.constant);
    if (Math.abs(part) > largest) largest = Math.abs(part);
    sum += part;
  }
  if (Number.isFinite(sum)) return Math.abs(sum) < Math.min(1, CANCELLATION * largest) ? 0 : sum;
  let hadInfinity = false;
  terms.forEach((term, k) => {
    const isBounded = Number.isFinite(factors ? factors[k] : 1);
    if (typeof term !== "number" && !isBounded) {
      refuse("undefined-value", "a variable cannot be multiplied by `inf`");
    }
    hadInfinity ||= !isBounded || !Number.isFinite(typeof term === "number" ? term : term.constant);
  });
  return checked(sum, hadInfinity);
}
