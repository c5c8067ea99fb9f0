// The tolerances of cuts on integer columns. Only the first two bear on whether a cut is valid.

/** An inequality is relaxed by this share of its terms, which covers the rounding of a long sum. */
export const CUT_ROUNDING = 2e-14;
/** A sum that cancels to this share of its terms is zero. */
export const CUT_CANCELLATION = 1e-14;
/** A cut keeps no coefficient below this share of its largest, since an LP would lose it. */
export const LEAST_CUT_COEFFICIENT = 1e-6;
/** Rounding divides by the side's distance from a whole number, which must be at least this. */
export const LEAST_FRACTION = 0.01;
/** No side beyond this is rounded: too few of its digits would lie after the point. */
export const LARGEST_ROUNDED = 1e7;
/** A cover must pass the capacity by this share of it, and ties in its lifting are this wide. */
export const COVER_MARGIN = 1e-7;
/** A variable this near a bound is taken to rest on it. */
export const ON_BOUND = 1e-6;
/** A cut must remove the point by this distance to be worth a row. */
export const LEAST_CUT_DEPTH = 1e-4;
/** A row with less than this share of the largest weight is left out of a tableau row. */
export const LEAST_ROW_WEIGHT = 1e-9;
