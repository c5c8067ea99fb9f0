// Exact fractions, for the constants of a model that is to be certified, and for the checker.

/** In lowest terms, with a positive denominator. */
export interface Fraction {
  readonly top: bigint;
  readonly bottom: bigint;
}

export const magnitude = (whole: bigint): bigint => (whole < 0n ? -whole : whole);

export function gcd(first: bigint, second: bigint): bigint {
  while (second !== 0n) {
    const rest = first % second;
    first = second;
    second = rest;
  }
  return magnitude(first);
}

export function lcm(first: bigint, second: bigint): bigint {
  return first % second === 0n ? first : (first / gcd(first, second)) * second;
}

/** For a denominator other than zero. */
export function fraction(top: bigint, bottom = 1n): Fraction {
  if (bottom === 1n) return { top, bottom };
  const divisor = bottom < 0n ? -gcd(top, bottom) : gcd(top, bottom);
  return { top: top / divisor, bottom: bottom / divisor };
}

export const ZERO = fraction(0n);
export const ONE = fraction(1n);

export const negated = ({ top, bottom }: Fraction): Fraction => ({ top: -top, bottom });

export const plus = (a: Fraction, b: Fraction): Fraction =>
  a.bottom === b.bottom
    ? fraction(a.top + b.top, a.bottom)
    : fraction(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom);

export const minus = (a: Fraction, b: Fraction): Fraction => plus(a, negated(b));

export const times = (a: Fraction, b: Fraction): Fraction =>
  fraction(a.top * b.top, a.bottom * b.bottom);

export const over = (a: Fraction, b: Fraction): Fraction =>
  fraction(a.top * b.bottom, a.bottom * b.top);

export const isBelow = (a: Fraction, b: Fraction): boolean => a.top * b.bottom < b.top * a.bottom;

export function floor({ top, bottom }: Fraction): bigint {
  return top >= 0n ? top / bottom : -((bottom - 1n - top) / bottom);
}

export function fractionText({ top, bottom }: Fraction): string {
  return bottom === 1n ? `${top}` : `${top}/${bottom}`;
}

/** Of a numeral such as `-1.5e-3`, whose exponent the caller has limited. */
export function ofDecimal(numeral: string): Fraction {
  const [mantissa, exponent = "0"] = numeral.toLowerCase().split("e");
  const [whole, decimals = ""] = mantissa.split(".");
  const [digits, power] = [BigInt(whole + decimals), BigInt(Number(exponent) - decimals.length)];
  if (digits === 0n) return ZERO;
  return power < 0n ? fraction(digits, 10n ** -power) : fraction(digits * 10n ** power);
}

/** Two more than a double has, so that the last can stand for all that follow. */
const QUOTIENT_BITS = 55;

/** The nearest double. A greater fraction never gives a smaller one. */
export function nearest({ top, bottom }: Fraction): number {
  if (bottom === 1n) return Number(top);
  const shift =
    QUOTIENT_BITS + 4 * (1 + bottom.toString(16).length - magnitude(top).toString(16).length);
  const dividend = magnitude(top) << BigInt(Math.max(shift, 0));
  const divisor = bottom << BigInt(Math.max(-shift, 0));
  const quotient = (dividend / divisor) | BigInt(dividend % divisor !== 0n);
  const half = Math.trunc(shift / 2);
  return Number(top < 0n ? -quotient : quotient) / 2 ** half / 2 ** (shift - half);
}
