import type { Status } from "../solve/result.js";

export const EXIT = {
  /** Also for `infeasible` and `unbounded`. */
  decided: 0,
  badInput: 1,
  usage: 2,
  /** A limit, a failure, or answers that disagree. */
  undecided: 3,
  /** As a shell reports a process that SIGINT ended. */
  interrupted: 130,
} as const;

export function exitStatusOf(status: Status): number {
  if (status === "error") return EXIT.badInput;
  return status === "limit" || status === "failed" ? EXIT.undecided : EXIT.decided;
}
