// All of these apply to the scaled LP, in which the largest entry of a row is near 1.

/** A variable this far outside a bound is moved back. */
export const PRIMAL_TOLERANCE = 1e-9;
/** Added to the above for each unit of the bound's size, since large values carry large rounding. */
export const RELATIVE_PRIMAL_TOLERANCE = 1e-12;
/** A violation that no pivot can mend is put down to rounding, not infeasibility, up to this. */
export const FORGIVEN_VIOLATION = 1e-7;
/** A reduced cost may have the wrong sign by this much. */
export const DUAL_TOLERANCE = 1e-9;
/** Smaller tableau entries are not pivoted on. */
export const PIVOT_TOLERANCE = 1e-9;
/** The relative size of the cost perturbation that breaks ties in the dual ratio test. */
export const PERTURBATION = 1e-7;
/** In a certificate, a column sum this much smaller than its terms is zero. */
export const CERTIFICATE_CANCELLATION = 1e-10;
/** A certificate's bound is lowered by this much of the size of its terms. */
export const CERTIFICATE_ROUNDING = 1e-14;
