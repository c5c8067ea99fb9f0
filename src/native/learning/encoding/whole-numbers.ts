/** Data this close to a fraction is that fraction, blurred by rounding. */
const NOISE = 1e-9;
const RELATIVE_NOISE = 1e-14;
/** With a larger denominator, the noise of a long path of rows could add up to a whole step. */
export const LARGEST_DENOMINATOR = 1e5;
/** Sums of a few whole numbers up to this are exact in a double. */
export const LARGEST_WHOLE = 2 ** 50;

function isWhole(value: number, denominator: number): boolean {
  const scaled = value * denominator;
  return (
    Math.abs(scaled - Math.round(scaled)) <= NOISE * denominator + RELATIVE_NOISE * Math.abs(scaled)
  );
}

/**
 * The least multiple of `denominator` that makes `value` whole, found among the convergents of its
 * continued fraction; Infinity if that would be too large.
 */
export function extendDenominator(denominator: number, value: number): number {
  let rest = value * denominator;
  let before = 0;
  let factor = 1;
  while (denominator * factor <= LARGEST_DENOMINATOR) {
    if (isWhole(value, denominator * factor)) return denominator * factor;
    rest = 1 / (rest - Math.floor(rest));
    const next = Math.floor(rest) * factor + before;
    before = factor;
    factor = next;
  }
  return Infinity;
}

/** The largest whole number that is at most `value`, forgiving its noise. */
export function wholeFloor(value: number): number {
  return (isWhole(value, 1) ? Math.round(value) : Math.floor(value)) + 0;
}

/**
 * Whole numbers in the same proportions as some positive numbers, with the factor that gives them.
 * They will multiply variables, so only a rounding error in the last digits is forgiven.
 */
export function wholeProportions(
  numbers: readonly number[],
): { wholes: number[]; factor: number } | undefined {
  const least = numbers.reduce((first, second) => Math.min(first, second), Infinity);
  const denominator = numbers.reduce(
    (soFar, number) => extendDenominator(soFar, number / least),
    1,
  );
  const factor = denominator / least;
  const wholes = numbers.map((number) => Math.round(number * factor));
  const isExact = wholes.every(
    (whole, k) => whole <= LARGEST_WHOLE && isRoundingOf(whole, numbers[k] * factor),
  );
  return isExact ? { wholes, factor } : undefined;
}

export function isRoundingOf(whole: number, value: number): boolean {
  return Math.abs(whole - value) <= RELATIVE_NOISE * Math.abs(value);
}
