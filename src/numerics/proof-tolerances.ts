// The tolerances of the search for a certificate. None of them bears on what a certificate says:
// a poor one costs time, since each step is made exact before it is written. Rows have a largest
// coefficient of 1.

/** Propagation trusts a violation beyond this, and beyond this share of the row's terms. */
export const TRUSTED_VIOLATION = 1e-9;
export const TRUSTED_SHARE = 1e-12;
/** What is left of a column's terms, relatively, when they were meant to cancel. */
export const CANCELLED = 1e-9;
/** An LP's point that misses a condition or an integer by less is tried as a solution. */
export const NEAR_ENOUGH = 1e-7;
/** A cut's constant gives way by this share of its terms, for the rounding of its coefficients. */
export const CUT_SLACK = 1e-8;
/** The bound to be proven lies this share of the gap from the point, so that it can be rounded. */
export const SHARE_OF_GAP = 0.99;
