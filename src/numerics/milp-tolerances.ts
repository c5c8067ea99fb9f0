// The tolerances of formulating an integer program and of calling another solver on it.

/** An M from an LP is rounded up to so many digits, so that it reads well. */
export const DIGITS_OF_M = 7;
/**
 * Terms that move a row by less than this distance, and this share of its largest term, are idle:
 * it is well above the margin of a derived bound, and below what a solver's tolerance can see.
 */
export const IDLE_REACH = 1e-8;
/** Entries of a ray below this share of its largest are rounding, and name no variable to bound. */
export const RAY_NOISE = 1e-9;

/** Solvers refuse a tighter tolerance than this, or cannot keep it. */
export const LEAST_SOLVER_TOLERANCE = 1e-9;
/** What solvers allow a row and a reduced cost by default. They are never given more. */
export const USUAL_SOLVER_TOLERANCE = 1e-7;
