export const EXIT = {
  /** Also for `infeasible` and `unbounded`. */
  decided: 0,
  badInput: 1,
  usage: 2,
  /** A limit, a failure, or answers that disagree. */
  undecided: 3,
} as const;
