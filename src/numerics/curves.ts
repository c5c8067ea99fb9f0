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
/** A function that stays below this is resolved well enough by an LP in its own unit. */
export const PLAIN_VALUE = 1e4;
/** An LP cannot use a steeper plane. */
export const STEEPEST_PLANE = 1e8;

// Rows, bounds and rays.

/** The LP would not move for a cut that is shallower than this. */
export const LEAST_DEPTH = 2e-9;
/** A slope this much smaller than another is what rounding left of a zero, as in sin(π). */
export const SLOPE_NOISE = 1e-14;
/** A smaller argument of a root is what rounding left of a zero. */
export const LP_ZERO = 1e-11;
/** A ray must lower the objective by this share of its cost, so that rounding cannot fake it. */
export const LEAST_DESCENT = 1e-4;
/** A ray keeps a row if it leaves it by no more than this share of their sizes. */
export const RAY_ROUNDING = 1e-13;
/** A side shorter than this, relative to its place, is not cut. */
export const SHORTEST_SIDE = 1e-8;
/** No side is cut further out, where the squares of arguments are too large for an LP. */
export const FURTHEST_CUT = 1e7;
/** A narrower side, relative to its place, would magnify rounding when it is scaled to 1. */
export const LEAST_CUBE_SIDE = 1e-3;
/** What that scaling may do to a row. */
export const CUBE_ROUNDING = 1e-9;
/** An LP cannot use a row whose coefficients are further apart. */
export const STEEPEST_ROW = 1e9;
/** A smaller bound of a factor is moved outwards, to zero or to this. */
export const LEAST_FACTOR_BOUND = 1e-9;
/** Of the terms of a plane's constant, what their rounding may come to. */
export const PLANE_ROUNDING = 8 * EPSILON;
/** A product is at its bound if it is this near, relatively. */
export const AT_BOUND = 1e-9;
/** An LP's tolerance on t lets z pass far through a tangent that is flatter than this. */
export const FLAT_TANGENT = 1e-2;
/** What is allowed for rounding in the offset of such a tangent. */
export const FLAT_TANGENT_ROUNDING = 1e-13;
/** However steep a curve is, no LP meets a linear row more closely than this. */
export const LEAST_LINEAR_TOLERANCE = 1e-11;
/** Bounds are kept this much wider, relative to their size, than they are computed. */
export const BOUND_SAFETY = 1e-12;
/** A smaller lower bound is what rounding left of a zero. */
export const LEAST_SCALE = 1e-9;
/** A larger derived bound is of no use to an LP, and may come of an overflow. */
export const LARGEST_BOUND = 1e12;
/** An inverse function is trusted to this share: a rounded exponent alone costs |log z| roundings. */
export const INVERSE_ROUNDING = 1e-12;
/** Beside a crest, an arc sine loses half of its digits. */
export const ANGLE_ROUNDING = 1e-7;
/** A power below this may have been rounded to zero. */
export const UNDERFLOW = 1e-300;
/** A gap in an argument's values is narrowed by this much, so that rounding cannot lose its ends. */
export const GAP_MARGIN = 1e-12;

// The local finish. Its points are checked, so no verdict rests on these.

/** A column whose range is narrower, relative to its place, is held. */
export const NO_WIDTH = 1e-9;
/** An interior-point method ends beside the bounds that bind. So near a one, relatively, is tried on it. */
export const ON_BOUND = 1e-5;
/** The tangent of a curve with a lower price proves nothing. */
export const LEAST_PRICE = 1e-7;
/** A model that misses its supremum by less, relatively above 1, would give the same point again. */
export const MODEL_ERROR = 1e-12;
/** Tangents of a supremum whose slopes differ by a smaller share probably belong to one peak. */
export const SAME_PEAK = 0.1;
