import { InvalidArgumentError } from "commander";

// Parsers for the values of flags. Commander reports what they throw as bad usage.

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0 && value < Infinity)) throw new InvalidArgumentError("Give a number above 0.");
  return value;
}

export function positiveInteger(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isSafeInteger(value))) {
    throw new InvalidArgumentError("Give a whole number above 0.");
  }
  return value;
}

/** For a flag that may be given several times. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}
