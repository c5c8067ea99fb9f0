// Grounding with exact constants. Numbers stay doubles, and each stands for one fraction near it,
// which this table knows. A greater double stands for a greater fraction, and a whole one for an
// integer. So comparing or rounding doubles is exact as it is, and only arithmetic comes here.
// A double that came some other way is not in the table, and is refused at its first use.
import type { Affine } from "../affine.js";
import {
  floor,
  fraction,
  isBelow,
  magnitude,
  minus,
  nearest,
  negated,
  ofDecimal,
  ONE,
  over,
  plus,
  times,
  ZERO,
  type Fraction,
} from "../fraction.js";
import type { Budget } from "./budget.js";
import { checked } from "./combiner.js";
import { refuse } from "./fault.js";

/** Euclid's algorithm is quadratic, so a fraction may be only so long. */
const MOST_BITS = 8192;
const LONGEST = 1n << BigInt(MOST_BITS);
const LARGEST_WHOLE = BigInt(Number.MAX_SAFE_INTEGER);
/** Below this, doubles have fewer digits. */
const LEAST_NORMAL = 2 ** -1022;
/** How many doubles away from its nearest one a computed fraction may be put. */
const REACH = 8;
const STEPS_PER_HEX_DIGIT = 1;

export function notCertifiable(what: string, hint?: string): never {
  return refuse("not-certifiable", `a certificate cannot cover ${what}`, hint);
}

export function irrational(what: string): never {
  return notCertifiable(`${what}, which need not be a fraction`, "write it as a decimal");
}

/** A positive double, and so many on each side of it, the nearest first. */
function doublesAround(number: number, count: number): number[] {
  const [bits] = new BigInt64Array(Float64Array.of(number).buffer);
  const steps = (k: number): bigint => BigInt(k % 2 === 1 ? (k + 1) / 2 : -k / 2);
  const all = BigInt64Array.from({ length: 2 * count + 1 }, (_, k) => bits + steps(k));
  return [...new Float64Array(all.buffer)];
}

export class ExactNumbers {
  /** By magnitude. Safe integers stand for themselves. */
  private readonly known = new Map<number, Fraction>();
  private hasMoved = false;

  constructor(private readonly budget: Budget) {}

  readonly reader = (number: number): Fraction => this.fractionOf(number);

  fractionOf(number: number): Fraction {
    if (Number.isSafeInteger(number)) return fraction(BigInt(number));
    const found = this.known.get(Math.abs(number)) ?? irrational(`the constant ${number}`);
    return number < 0 ? negated(found) : found;
  }

  /** The nearest double if that is free, and else one at most `reach` steps from it. */
  numberOf(value: Fraction, reach = REACH): number {
    const size = { top: magnitude(value.top), bottom: value.bottom };
    if (size.bottom === 1n && size.top <= LARGEST_WHOLE) return Number(value.top);
    if (size.top > LONGEST || size.bottom > LONGEST) tooLong();
    this.budget.spend(STEPS_PER_HEX_DIGIT * size.bottom.toString(16).length);
    const near = checked(nearest(size), false);
    if (near < LEAST_NORMAL) tooLong();
    const number = this.placeFor(size, near, reach);
    this.known.set(number, size);
    this.hasMoved ||= number !== near;
    return value.top < 0n ? -number : number;
  }

  private placeFor(size: Fraction, near: number, reach: number): number {
    const holder = (number: number): Fraction | undefined =>
      Number.isSafeInteger(number) ? fraction(BigInt(number)) : this.known.get(number);
    const isOwn = (other?: Fraction): boolean =>
      other?.top === size.top && other.bottom === size.bottom;
    const isFree = (number: number): boolean =>
      !holder(number) && number < Infinity && (size.bottom === 1n) === Number.isInteger(number);
    // Rounding to the nearest keeps the order by itself.
    if (isOwn(holder(near)) || (!this.hasMoved && isFree(near))) return near;
    const around = doublesAround(near, 3 * REACH + 2);
    const keepsOrder = (number: number): boolean =>
      around.every((each) => {
        const other = holder(each);
        return !other || each < number === isBelow(other, size);
      });
    const places = around.slice(0, 2 * reach + 1);
    const own = around.find((each) => isOwn(holder(each)));
    const place = own ?? places.find((each) => isFree(each) && keepsOrder(each));
    if (place !== undefined && places.includes(place)) return place;
    return notCertifiable(`constants so close to ${near} that doubles cannot keep them apart`);
  }

  /** Takes in a number of the model's text, or with no numeral one of its data. */
  admit(number: number, numeral?: string): void {
    const text = numeral ?? String(number);
    if (!Number.isFinite(number) || (Number.isSafeInteger(number) && text === String(number)))
      return;
    if (text.length > MOST_BITS || (number === 0 && /^[0.]*[1-9]/.test(text))) tooLong();
    if (this.numberOf(ofDecimal(text), 0) !== number) tooLong();
  }

  /** Σ factors[k] · terms[k]. With an infinity among them, the digits do not matter: it gives nothing. */
  combine(
    terms: readonly (number | Affine)[],
    factors?: readonly number[],
  ): number | Affine | undefined {
    if ([...terms, ...(factors ?? [])].some((each) => each === Infinity || each === -Infinity)) {
      return undefined;
    }
    const sums = new Map<number, Fraction>();
    let total = ZERO;
    terms.forEach((term, k) => {
      const factor = factors ? this.fractionOf(factors[k]) : ONE;
      const scaled = (number: number): Fraction => times(factor, this.fractionOf(number));
      total = this.added(total, scaled(typeof term === "number" ? term : term.constant));
      if (typeof term === "number") return;
      this.budget.spend(term.indices.length);
      term.indices.forEach((index, place) => {
        sums.set(index, this.added(sums.get(index) ?? ZERO, scaled(term.coefficients[place])));
      });
    });
    this.budget.spend(1 + terms.length);
    const indices = [...sums.keys()].filter((index) => sums.get(index)!.top !== 0n);
    const constant = this.numberOf(total);
    if (indices.length === 0) return constant;
    indices.sort((first, second) => first - second);
    const coefficients = indices.map((index) => this.numberOf(sums.get(index)!));
    return { indices, coefficients, constant };
  }

  /** For a divisor other than zero. */
  divide(dividend: number, divisor: number): number {
    if (!Number.isFinite(dividend) || !Number.isFinite(divisor)) return dividend / divisor;
    return this.numberOf(over(this.fractionOf(dividend), this.fractionOf(divisor)));
  }

  /** The same. The result has the sign of the divisor. */
  modulo(dividend: number, divisor: number): number {
    const [first, second] = [this.fractionOf(dividend), this.fractionOf(divisor)];
    return this.numberOf(minus(first, times(second, fraction(floor(over(first, second))))));
  }

  /** For a base other than zero, if the exponent is negative. */
  power(base: number, exponent: number): number {
    if (!Number.isSafeInteger(exponent)) irrational(`the power ${exponent}`);
    const { top, bottom } = this.fractionOf(base);
    const bits = (magnitude(top) | bottom).toString(2).length - 1;
    if (bits * Math.abs(exponent) > MOST_BITS) tooLong();
    const count = BigInt(Math.abs(exponent));
    const [upper, lower] = [top ** count, bottom ** count];
    return this.numberOf(exponent < 0 ? fraction(lower, upper) : fraction(upper, lower));
  }

  /** Of the square of a fraction. */
  root(square: number): number {
    const exact = this.fractionOf(square);
    const [top, bottom] = [exact.top, exact.bottom].map((part) => {
      const root = part <= LARGEST_WHOLE ? BigInt(Math.round(Math.sqrt(Number(part)))) : 0n;
      return root * root === part ? root : irrational(`the square root of ${square}`);
    });
    return this.numberOf(fraction(top, bottom));
  }

  private added(first: Fraction, second: Fraction): Fraction {
    if (first.top === 0n) return second;
    const sum = plus(first, second);
    return sum.bottom > LONGEST ? tooLong() : sum;
  }
}

function tooLong(): never {
  return notCertifiable(`a constant with more than ${MOST_BITS} bits, or too small for a double`);
}
