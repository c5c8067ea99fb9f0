// The numbers in a certificate's lines.
import { fraction, type Fraction } from "../model/fraction.js";
import { reject } from "./rejection.js";

const MOST_DIGITS = 20_000;

export function wholeOf(word = ""): bigint {
  if (word.length > MOST_DIGITS) reject(`a number has more than ${MOST_DIGITS} digits`);
  return /^-?\d+$/.test(word) ? BigInt(word) : reject("an integer is expected");
}

export function indexOf(word: string): number {
  return /^-?\d{1,15}$/.test(word) ? Number(word) : reject("a number of an item is expected");
}

export function positive(whole: bigint): bigint {
  return whole > 0n ? whole : reject("a denominator is not positive");
}

export function fractionOf(word: string): Fraction {
  const slash = word.indexOf("/");
  if (slash < 0) return fraction(wholeOf(word));
  return fraction(wholeOf(word.slice(0, slash)), positive(wholeOf(word.slice(slash + 1))));
}
