/** More digits than the default tolerance vouches for; `--json` has them all. */
const SHOWN_DIGITS = 8;
/** The tolerance is a distance, so a large value such as a Unix time keeps its decimals. */
const LEAST_DECIMALS = 3;
const MOST_DIGITS = 15;

export function formatNumber(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  const wholeDigits = Math.floor(Math.log10(Math.abs(value) || 1)) + 1;
  const digits = Math.min(Math.max(SHOWN_DIGITS, wholeDigits + LEAST_DECIMALS), MOST_DIGITS);
  return String(Number(value.toPrecision(digits)));
}

/** For times, ratios and errors, where only the size matters. */
export function formatRoughly(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}
