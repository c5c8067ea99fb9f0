import {
  CONVERSION_ROUNDING,
  FRACTION_NOISE,
  GRID_NOISE,
  LARGEST_WHOLE,
} from "../../numerics/search-tolerances.js";
import { greatestCommonDivisor } from "../../presolve/arithmetic.js";

/** Any number is near a fraction with a larger denominator, so that would mean nothing. */
const LARGEST_DENOMINATOR = 1e5;

/**
 * The least multiple of `denominator` that makes `value` whole, found among the convergents of its
 * continued fraction; Infinity if that would be too large.
 */
export function extendDenominator(denominator: number, value: number): number {
  let rest = value * denominator;
  let before = 0;
  let factor = 1;
  while (denominator * factor <= LARGEST_DENOMINATOR) {
    const multiple = denominator * factor;
    const steps = value * multiple;
    const noise = FRACTION_NOISE + CONVERSION_ROUNDING * Math.abs(steps);
    if (Math.abs(steps - Math.round(steps)) <= noise) return multiple;
    rest = 1 / (rest - Math.floor(rest));
    [before, factor] = [factor, Math.floor(rest) * factor + before];
  }
  return Infinity;
}

/** The largest whole number that is at most a limit, which rounding may have moved by `noise`. */
export function wholeAtMost(limit: number, noise: number): number {
  return Math.floor(limit + noise) + 0;
}

/** The largest whole number below such a limit. Where the noise is large, it may be the limit. */
export function wholeBelow(limit: number, noise: number): number {
  return noise <= GRID_NOISE ? Math.ceil(limit - noise) - 1 : wholeAtMost(limit, noise);
}

/**
 * The least whole numbers in the same proportions as some positive numbers, with the factor that
 * gives them. They will multiply variables, so only a rounding in the last digits is forgiven.
 */
export function wholeProportions(
  numbers: readonly number[],
): { wholes: number[]; factor: number } | undefined {
  if (numbers.every(Number.isSafeInteger)) {
    const divisor = numbers.reduce(greatestCommonDivisor, 0);
    return { wholes: numbers.map((number) => number / divisor), factor: 1 / divisor };
  }
  const least = numbers.reduce((first, second) => Math.min(first, second), Infinity);
  const factor = numbers.reduce((soFar, each) => extendDenominator(soFar, each / least), 1) / least;
  const wholes = numbers.map((number) => Math.round(number * factor));
  const isExact = (whole: number, k: number): boolean =>
    whole <= LARGEST_WHOLE && Math.abs(whole - numbers[k] * factor) <= CONVERSION_ROUNDING * whole;
  return wholes.every(isExact) ? { wholes, factor } : undefined;
}
