// The tolerances for curves, each with its reason.

// The local finish. Its points are checked, so no verdict rests on these.

/** A column whose range is narrower, relative to its place, is held. */
export const NO_WIDTH = 1e-9;
/** An interior-point method ends beside the bounds that bind. So near a one, relatively, is tried on it. */
export const ON_BOUND = 1e-5;
/** The tangent of a curve with a lower price proves nothing. */
export const LEAST_PRICE = 1e-7;
/** A model that misses its supremum by less, relatively above 1, would give the same point again. */
export const MODEL_ERROR = 1e-12;
