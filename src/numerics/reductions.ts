// The tolerances of bound propagation and presolve. Each errs towards keeping a solution.

/** A row is impossible only if it misses by this much, beyond the rounding of its terms. */
export const LEAST_CONTRADICTION = 1e-7;
/** A derived bound is widened by this share of the terms that it came from. */
export const BOUND_ROUNDING = 1e-14;
/** That covers a sum of so many terms. */
export const ROUNDINGS_IN_A_SUM = 64.0;
/** A computed bound this near a whole number still allows that number. */
export const WHOLE_BOUND = 1e-9;
/** A derived bound must cut off this share of the range, which ends slowly converging loops. */
export const LEAST_BOUND_SHARE = 1e-3;
export const LEAST_BOUND_STEP = 1e-6;
/** A larger derived bound tells nothing, and would spoil sums. */
export const LARGEST_DERIVED_BOUND = 1e15;

/** Rewriting a row may move it by this distance, which is below what an LP notices. */
export const HARMLESS_SHIFT = 1e-10;
/** A row of numbers up to a thousand is off by this distance from its own rounding. */
export const UNNOTICED_SHIFT = 1e-12;
/** `HARMLESS_SHIFT` is so much less in a row of integers, which is held to 1e-12. */
export const INTEGER_ROW_UNIT = 1e-3;
/** A coefficient that cancels to less than this share of its terms has too few digits left. */
export const LEAST_REMAINDER = 1e-5;
/** A column is solved for only if its coefficient is at least this share of the largest. */
export const LEAST_PIVOT_SHARE = 1e-3;
/** A new coefficient stays within this factor of those beside it, or an LP would lose the less. */
export const WIDEST_SPREAD = 1e6;
/** Rows that state a disjunction may have whole coefficients up to this, if it stays beside them. */
export const WIDEST_WHOLE_SPREAD = 1e9;
