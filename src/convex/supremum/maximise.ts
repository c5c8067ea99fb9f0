import type { Supremum } from "../function.js";
import { bySet, supportPoint } from "../index-set.js";
import { remembered } from "../remember.js";
import { combination, inner, type Vector } from "../vector.js";
import { byDuality } from "./ball-dual.js";
import { linearPieces, type LinearPiece } from "./linear.js";
import { patchesOf, type Patch } from "./patch.js";
import { isSettled, subdivide, type Maximum, type Peak } from "./subdivide.js";

const MOST_KEPT = 512;
/** In about microseconds. Most searches end within the first of these. */
const FIRST_EFFORT = 10_000;
const MOST_EFFORT = 2_000_000;
/** What is accepted of a first search or of the dual, and what counts as proven at all. */
const GOOD_ACCURACY = 1e-9;
const LEAST_ACCURACY = 2e-7;

/**
 * The global maximum of weights·(slopes(u), offset(u)) over all pieces and indices: by support
 * functions for the pieces that are affine in u, and by subdivision for the others.
 */
export function maximise(shape: Supremum, weights: Vector): Maximum {
  const history = historyOf(shape);
  const { recent, costly } = history;
  const key = String(weights);
  const known = recent.get(key) ?? costly.get(key);
  if (known) return known;
  const quick = maximiseQuickly(shape, weights);
  if (holds(quick, weights, GOOD_ACCURACY)) return keep(recent, key, quick);
  const last = searchOn(shape, weights, quick, history.mostEffort);
  if (!holds(last, weights, LEAST_ACCURACY)) history.mostEffort /= 2;
  return keep(costly, key, last);
}

/** For what is asked before a search starts, which no deadline covers and a wide bound serves. */
export function maximiseRoughly(shape: Supremum, weights: Vector): Maximum {
  const { recent } = historyOf(shape);
  const key = `roughly ${weights}`;
  const known = recent.get(key);
  if (known) return known;
  const quick = maximiseQuickly(shape, weights);
  const lacksBound = quick.upper === Infinity && !Number.isNaN(quick.value);
  return keep(recent, key, lacksBound ? searchOn(shape, weights, quick, MOST_EFFORT) : quick);
}

interface History {
  readonly recent: Map<string, Maximum>;
  /** Kept apart, so that the check of the answer finds its own after many quick ones. */
  readonly costly: Map<string, Maximum>;
  mostEffort: number;
}

/**
 * A solver asks for a point's value, its tangent and its check, and cells share their corners, so
 * maxima are kept. The effort allowed halves each time it is spent in vain, so that the search soon
 * gives up on a supremum that is out of reach.
 */
const historyOf = remembered<Supremum, History>(() => ({
  recent: new Map(),
  costly: new Map(),
  mostEffort: MOST_EFFORT,
}));

function keep(maxima: Map<string, Maximum>, key: string, maximum: Maximum): Maximum {
  if (maxima.size >= MOST_KEPT) maxima.clear();
  maxima.set(key, maximum);
  return maximum;
}

function holds(found: Maximum, weights: Vector, accuracy: number): boolean {
  return isSettled(found, found.upper, weights, accuracy);
}

/** Undefined when a piece that is not affine in the index has no patches. */
const curvedPatches = remembered((shape: Supremum): Patch[] | undefined => {
  const linear = linearPieces(shape);
  if (linear.every(Boolean)) return [];
  return patchesOf(shape)?.flatMap((patches, position) => (linear[position] ? [] : patches));
});

function maximiseQuickly(shape: Supremum, weights: Vector): Maximum {
  let best: Peak = { value: -Infinity, coefficients: weights.map(() => NaN) };
  const patches = curvedPatches(shape);
  const peaks = linearPieces(shape).flatMap((piece) =>
    piece ? linearPeak(shape, piece, weights) : [],
  );
  for (const peak of peaks) if (peak.value > best.value) best = peak;
  if (!patches || peaks.some(({ value }) => Number.isNaN(value))) {
    return { ...best, value: NaN, upper: Infinity };
  }
  const first = subdivide(patches, weights, best, FIRST_EFFORT);
  return holds(first, weights, GOOD_ACCURACY) ? first : byDuality(shape, weights, first);
}

/** Improves on a maximum that is known, with this much effort. */
export function searchOn(
  shape: Supremum,
  weights: Vector,
  known: Maximum,
  effort: number,
): Maximum {
  const found = subdivide(curvedPatches(shape)!, weights, known, effort);
  return { ...found, upper: Math.max(found.value, Math.min(known.upper, found.upper)) };
}

function linearPeak({ sets }: Supremum, piece: LinearPiece, weights: Vector): Peak {
  const directions = bySet(sets, combination(piece, weights));
  const index = [...sets.flatMap((set, k) => supportPoint(set, directions[k])), 1];
  const coefficients = piece.map((row) => inner(row, index));
  return { value: inner(coefficients, weights), coefficients };
}
