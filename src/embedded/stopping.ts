import type { BackEndSettings } from "../milp/back-end.js";

/** `setTimeout` fires at once if it is asked to wait longer than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export function secondsLeft({ deadline }: BackEndSettings): number {
  return Math.max(0, deadline - performance.now()) / 1000;
}

/**
 * Calls `stop` on an abort, or when a solver has not kept its own time limit within the grace.
 * Returns the function that calls this off.
 */
export function whenOverdue(
  settings: BackEndSettings,
  graceMilliseconds: number,
  stop: () => void,
): () => void {
  const { signal } = settings;
  const wait = signal?.aborted ? 0 : secondsLeft(settings) * 1000 + graceMilliseconds;
  const timer = wait <= LONGEST_TIMEOUT ? setTimeout(stop, wait) : undefined;
  signal?.addEventListener("abort", stop);
  return () => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  };
}
