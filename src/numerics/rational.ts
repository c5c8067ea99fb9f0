// Exact fractions, for where doubles cannot decide.

/** Not always in lowest terms. The denominator is positive. */
export interface Rational {
  readonly top: bigint;
  readonly bottom: bigint;
}

const ZERO: Rational = { top: 0n, bottom: 1n };
/** Every decimal of this many digits has a double of its own. */
const DECIMAL_DIGITS = 15;

export function magnitudeOf(whole: bigint): bigint {
  return whole < 0n ? -whole : whole;
}

export function greatestDivisor(first: bigint, second: bigint): bigint {
  while (second !== 0n) {
    const rest = first % second;
    first = second;
    second = rest;
  }
  return magnitudeOf(first);
}

export function commonMultiple(first: bigint, second: bigint): bigint {
  return first % second === 0n ? first : (first / greatestDivisor(first, second)) * second;
}

/** Whether a number is likely to be as its author wrote it, and not the result of a computation. */
export function isShortDecimal(value: number, digits = DECIMAL_DIGITS): boolean {
  return Number.isSafeInteger(value) || Number(value.toPrecision(digits)) === value;
}

/** The short decimal that a finite double stands for, so that 0.1 + 0.2 is 0.3; or else itself. */
export function rationalOf(value: number): Rational {
  if (Number.isSafeInteger(value)) return { top: BigInt(value), bottom: 1n };
  if (isShortDecimal(value)) {
    const [mantissa, exponent] = value.toExponential().split("e");
    const [whole, fraction = ""] = mantissa.split(".");
    const [top, power] = [BigInt(whole + fraction), BigInt(Number(exponent) - fraction.length)];
    return power < 0n ? { top, bottom: 10n ** -power } : { top: top * 10n ** power, bottom: 1n };
  }
  let bottom = 1n;
  for (; !Number.isInteger(value); value *= 2) bottom *= 2n;
  return { top: BigInt(value), bottom };
}

export function bitsOf(whole: bigint): number {
  return 4 * whole.toString(16).length;
}

/** The nearest double, or all but. */
export function toDouble({ top, bottom }: Rational): number {
  if (top === 0n) return 0;
  const shift = 72 + bitsOf(bottom) - bitsOf(top);
  const scaled = (top << BigInt(Math.max(shift, 0))) / (bottom << BigInt(Math.max(-shift, 0)));
  const half = Math.trunc(shift / 2);
  return Number(scaled) / 2 ** half / 2 ** (shift - half);
}

export function difference(first: Rational, second: Rational): Rational {
  return {
    top: first.top * second.bottom - second.top * first.bottom,
    bottom: first.bottom * second.bottom,
  };
}

/** start + Σ left[k] · right[k], with each double read by `rationalOf`. */
export function sumOfProducts(
  left: readonly number[],
  right: readonly number[],
  start = ZERO,
): Rational {
  return left.reduce((sum, factor, k) => {
    if (right[k] === 0) return sum;
    const [first, second] = [rationalOf(factor), rationalOf(right[k])];
    const own = first.bottom * second.bottom;
    const bottom = commonMultiple(sum.bottom, own);
    return {
      top: sum.top * (bottom / sum.bottom) + first.top * second.top * (bottom / own),
      bottom,
    };
  }, start);
}

export function isLess(first: Rational, second: Rational): boolean {
  return first.top * second.bottom < second.top * first.bottom;
}
