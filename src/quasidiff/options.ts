import { NUMBER_RULES, oneOf, SOLVE_RULES, type Rules } from "../solve/option-rules.js";

/** The first is the default. */
export const QUASIDIFF_METHODS = ["direct", "bisect"] as const;

export interface QuasidiffOptions {
  /** How many vertices V and W have. */
  readonly vertices: readonly [number, number];
  readonly method?: (typeof QUASIDIFF_METHODS)[number];
  /** Each coordinate of a vertex is sought in [−radius, radius]. */
  readonly radius?: number;
  /** How near the error must be to its bound: absolute, or relative above 1. */
  readonly tolerance?: number;
  /** In seconds. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
}

const MOST_VERTICES = 100;

export const QUASIDIFF_RULES: Rules<QuasidiffOptions> = {
  vertices: {
    expected: `two whole numbers from 1 to ${MOST_VERTICES}, one for V and one for W`,
    accepts: (value) =>
      Array.isArray(value) &&
      value.length === 2 &&
      value.every((count) => NUMBER_RULES.positiveInteger.accepts(count) && count <= MOST_VERTICES),
  },
  method: oneOf(QUASIDIFF_METHODS),
  radius: NUMBER_RULES.positiveNumber,
  tolerance: NUMBER_RULES.fraction,
  timeLimit: NUMBER_RULES.seconds,
  signal: SOLVE_RULES.signal,
};
