// The tolerances of the native search, each with its reason.
import { EPSILON } from "./tolerances.js";

/** Sums of a few whole numbers up to this are exact in a double. */
export const LARGEST_WHOLE = 2 ** 50;
/** What a short computation, such as a change of units, does to a number, relatively. */
export const CONVERSION_ROUNDING = 16 * EPSILON;
/**
 * Data this near a step of a grid are taken to lie on it, if rounding can explain the rest. A cycle
 * of rows would have to be a thousand long for that to add up to a step.
 */
export const GRID_NOISE = 1e-3;
/** In steps: what a constant such as `1000.3 - 1000` has lost before the solver sees it. */
export const CONSTANT_NOISE = 1e-11;
/** Data this near a step suggest a grid. Any grid is sound, so this may err. */
export const FRACTION_NOISE = 1e-8;
/** In steps: a grid starts this far before its data, well past their noise and far within the gap. */
export const GRID_LEAD = Math.PI * FRACTION_NOISE;
/** Data with no common denominator get this many steps to a unit, far finer than the tolerance. */
export const FINE_GRID = 1e9;

/** Propagation takes a row, with a largest coefficient of 1, as violated only beyond this. */
export const LEAST_VIOLATION = 1e-9;
/** And beyond this share of its terms, which it adds up in plain doubles. */
export const SUM_ROUNDING = 1e-14;

/** An LP's point this far from a disjunct, or from an integer, needs no split unless it fails. */
export const NO_DISTANCE = 1e-9;
/** An LP's bound must pass a step of the objective by this share of a step to rule it out. */
export const STEP_MARGIN = 1e-4;
/** A proof keeps this share of its excess, for the rounding in what it gives away. */
export const PROOF_RESERVE = 1e-6;
/** The share of the tolerance for a point that no split can improve. */
export const LAST_SHARE = 0.9;
/** An incumbent this near its node's bound, relatively above 1, is that bound. */
export const VALUE_ROUNDING = 1e-9;
/** A cut must remove the LP's point by this distance to be worth a row. */
export const LEAST_EFFICACY = 1e-5;
/** A sign test holds by this share of its terms, since a simplex's vertices are rounded. */
export const SIGN_MARGIN = 1e-7;
/** An edge of a cell that is shorter than this, relative to its place, is not cut. */
export const SHORTEST_EDGE = 1e-10;

/** A node holds the debug solution within the first of these, and loses it only past the second. */
export const DEBUG_INSIDE = 1e-9;
export const DEBUG_OUTSIDE = 1e-6;
