// The tolerances for curves, each with its reason.
import { EPSILON } from "./tolerances.js";

/** A bound that cuts a smaller share of its size from a function's range is that range, rounded. */
export const RANGE_SLACK = 1e-12;
/** Exponents such as 1/3 add up to 1 only to within this. */
export const EXPONENT_ROUNDING = 8 * EPSILON;
/** The tangent of a composite is moved by this share of its terms: a power loses |log z| roundings. */
export const COMPOSITE_ROUNDING = 1e-13;
/** A sum or a multiple of larger values may overflow. */
export const NEAR_OVERFLOW = 1e200;
/** An LP cannot use a steeper plane. */
export const STEEPEST_PLANE = 1e8;

// The local finish. Its points are checked, so no verdict rests on these.

/** A column whose range is narrower, relative to its place, is held. */
export const NO_WIDTH = 1e-9;
/** An interior-point method ends beside the bounds that bind. So near a one, relatively, is tried on it. */
export const ON_BOUND = 1e-5;
/** The tangent of a curve with a lower price proves nothing. */
export const LEAST_PRICE = 1e-7;
/** A model that misses its supremum by less, relatively above 1, would give the same point again. */
export const MODEL_ERROR = 1e-12;
