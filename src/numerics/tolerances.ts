// Every tolerance, with its reason. This file is read both as TypeScript and as AssemblyScript.

/** The distance from 1 to the next double. One operation errs by half of this, relatively. */
export const EPSILON = 2.220446049250313e-16;

// Whether a point solves a model.

/** The distance, in the real variables, by which a point may miss a constraint. */
export const DEFAULT_TOLERANCE = 1e-6;
/** A search accepts this share of the tolerance, since the final check adds up several rows. */
export const TOLERANCE_SHARE = 0.1;
/** No double comes closer to a row than a few roundings of its largest term. */
export const ROW_ROUNDING = 8 * EPSILON;
/**
 * The weight of a row of integers. At the default tolerance it allows 1e-12, which is what a
 * constant such as `1000.3 - 1000` loses, and far less than any step of an integer.
 */
export const INTEGER_WEIGHT = 1e-6;
/**
 * The least slope that a curve is taken to have, since planes cannot follow a flatter one any
 * closer. It falls with the curve's value, to a tenth of this.
 */
export const LEAST_CURVE_SLOPE = 1e-2;
/** A value this near a whole number is tried as one. The rounded point must still pass the rows. */
export const INTEGRALITY = 1e-6;

/** For a dual, a curve's tangent stands for it this far from the point, relatively above 1. */
export const DUAL_NEIGHBOURHOOD = 1e-3;

// The units that a solver works in.

/** A column is measured from its bound if that is this far from zero, where doubles grow coarse. */
export const FAR_ORIGIN = 1e5;
/** A column with a smaller range is magnified, or the tolerances would blur it. */
export const SMALL_EXTENT = 1e-2;
/** A range that is a smaller share of its ends is rounding, and the column is as good as fixed. */
export const LEAST_RELATIVE_EXTENT = 1e-9;

// Proofs.

/**
 * A model's numbers are decimals, or short computations, rounded to doubles. So a sum that cancels
 * to this share of its terms is zero: 0.1x + 0.3y is parallel to x + 3y.
 */
export const COEFFICIENT_ROUNDING = 16 * EPSILON;
/** For the same reason, a contradiction must exceed this share of the sides that make it up. */
export const SIDE_ROUNDING = 2 * EPSILON;
/** An LP is `optimal` when its proven bound is this near its objective, relatively above 1. */
export const PROOF_GAP = 1e-8;
/** A proof that fails may give up this share of its multipliers, which keeps it within that gap. */
export const MULTIPLIER_SHRINKAGE = 2e-9;
/** The gap when an LP is solved again because its verdict was too close to call. */
export const FINE_PROOF_GAP = 8 * EPSILON;

// The simplex method. These apply to the scaled LP, in which the largest entry of a row is near 1.
// They steer the pivots, and no verdict rests on them.

/** A variable this far outside a bound is moved back. */
export const PRIMAL_TOLERANCE = 1e-9;
/** Added to the above for each unit of the bound's size, since large values carry large rounding. */
export const RELATIVE_PRIMAL_TOLERANCE = 4 * EPSILON;
/** A violation that no pivot can mend is put down to rounding, not infeasibility, up to this. */
export const FORGIVEN_VIOLATION = 1e-7;
/** What is left of these tolerances while a verdict is refined. */
export const FINE_SHARE = 1e-4;
/** Rounding in a scaled cost above this would drown the dual tolerance. */
export const LARGEST_SCALED_COST = 65536.0;
/** A reduced cost may have the wrong sign by this much. */
export const DUAL_TOLERANCE = 1e-9;
/** Smaller tableau entries are not pivoted on. */
export const PIVOT_TOLERANCE = 1e-9;
/** The relative size of the cost perturbation that breaks ties in the dual ratio test. */
export const PERTURBATION = 1e-7;
/** A bound from rows scaled to unit length is lowered by this much of the size of its terms. */
export const CERTIFICATE_ROUNDING = 1e-14;
