import type { Supremum } from "../function.js";
import { bySet, supportPoint } from "../index-set.js";
import { remembered } from "../remember.js";
import { combination, inner, type Vector } from "../vector.js";
import { byDuality } from "./ball-dual.js";
import { linearPieces, type LinearPiece } from "./linear.js";
import { patchesOf, type Patch } from "./patch.js";
import { isSettled, subdivide, type Maximum, type Peak } from "./subdivide.js";

const MOST_RECENT = 512;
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
  const { recent } = historyOf(shape);
  const key = String(weights);
  const maximum = recent.get(key) ?? maximiseAfresh(shape, weights);
  if (recent.size >= MOST_RECENT) recent.clear();
  recent.set(key, maximum);
  return maximum;
}

/**
 * A solver asks for a point's value, its tangent and its check, and cells share their corners, so
 * recent maxima are kept. The effort allowed halves each time it is spent in vain, so that a
 * supremum that is out of reach cannot hold a solver long past its time limit.
 */
const historyOf = remembered<Supremum, { recent: Map<string, Maximum>; mostEffort: number }>(
  () => ({ recent: new Map(), mostEffort: MOST_EFFORT }),
);

function maximiseAfresh(shape: Supremum, weights: Vector): Maximum {
  let best: Peak = { value: -Infinity, coefficients: weights.map(() => NaN) };
  const patches: Patch[] = [];
  for (const [position, piece] of linearPieces(shape).entries()) {
    const peak = piece && linearPeak(shape, piece, weights);
    const covering = piece ? [] : patchesOf(shape)?.[position];
    if (!covering || Number.isNaN(peak?.value)) return { ...best, value: NaN, upper: Infinity };
    if (peak && peak.value > best.value) best = peak;
    patches.push(...covering);
  }
  const holds = (found: Maximum, accuracy: number): boolean =>
    isSettled(found, found.upper, weights, accuracy);
  const first = subdivide(patches, weights, best, FIRST_EFFORT);
  const second = holds(first, GOOD_ACCURACY) ? first : byDuality(shape, weights, first);
  if (holds(second, GOOD_ACCURACY)) return second;
  const history = historyOf(shape);
  const third = subdivide(patches, weights, second, history.mostEffort);
  const last = { ...third, upper: Math.max(third.value, Math.min(second.upper, third.upper)) };
  if (!holds(last, LEAST_ACCURACY)) history.mostEffort /= 2;
  return last;
}

function linearPeak({ sets }: Supremum, piece: LinearPiece, weights: Vector): Peak {
  const directions = bySet(sets, combination(piece, weights));
  const index = [...sets.flatMap((set, k) => supportPoint(set, directions[k])), 1];
  const coefficients = piece.map((row) => inner(row, index));
  return { value: inner(coefficients, weights), coefficients };
}
