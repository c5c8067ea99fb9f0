// What the search did, for a certificate: the nodes that it entered, and the multipliers that pruned
// them. Each record is its kind, its length and so many numbers. One that does not fit is left out,
// and so are all after it, until the reader has emptied the log.
import { set } from "../../../lp/dense/assembly/vectors";
import { Logged } from "../event";
import { reserve } from "./heap";

export let log: usize = 0;
export let logLength: i32 = 0;
let capacity: i32 = 0;
let isFull = false;

export function startLog(numbers: i32): void {
  log = reserve(8 * numbers);
  capacity = numbers;
}

export function emptyLog(): void {
  logLength = 0;
  isFull = false;
}

export function isLogging(): bool {
  return capacity > 0;
}

/** Whether there is room for it. */
export function openRecord(kind: Logged, length: i32): bool {
  isFull = isFull || logLength + 2 + length > capacity;
  if (!isFull) logPair(kind, length);
  return !isFull;
}

export function logPair(first: f64, second: f64): void {
  set(log, logLength++, first);
  set(log, logLength++, second);
}

export function logRecord(kind: Logged, first: i32, second: i32): void {
  if (isLogging() && openRecord(kind, 2)) logPair(first, second);
}
