import type { Supremum } from "../function.js";
import { bySet, supportPoint } from "../index-set.js";
import { middle, splitBox, times, type Interval } from "../interval.js";
import { remembered } from "../remember.js";
import { combination, inner, type Vector } from "../vector.js";
import { boundCell, type CellBound } from "./cell-bound.js";
import { linearPieces, type LinearPiece } from "./linear.js";
import { patchesOf, weigh, type Patch } from "./patch.js";

/** The accuracy asked of a search, absolute or relative, by the effort that it has spent. */
const ACCURACY_SCHEDULE = [
  { untilEffort: 20_000, accuracy: 1e-11 },
  { untilEffort: 100_000, accuracy: 1e-9 },
  { untilEffort: 2_000_000, accuracy: 1e-7 },
];
/** What rounding may hide, for each unit of the size of the terms of a value. */
const ROUNDING_NOISE = 64 * Number.EPSILON;

const MOST_RECENT = 512;

/** The best index found. */
export interface Peak {
  readonly value: number;
  /** The slopes and the offset at that index. */
  readonly coefficients: Vector;
  /** Left out for a piece that is affine in the index. */
  readonly place?: { readonly patch: Patch; readonly point: Vector };
}

export interface Maximum extends Peak {
  /** Proven: no index gives more. Close to `value` unless the search ran out of effort. */
  readonly upper: number;
}

/**
 * The global maximum of weights·(slopes(u), offset(u)) over all pieces and indices: by support
 * functions for the pieces that are affine in u, and by subdivision for the others.
 */
export function maximise(shape: Supremum, weights: Vector): Maximum {
  const recent = recentMaxima(shape);
  const key = String(weights);
  const maximum = recent.get(key) ?? maximiseAfresh(shape, weights);
  if (recent.size >= MOST_RECENT) recent.clear();
  recent.set(key, maximum);
  return maximum;
}

/** A search asks for a point's value, its tangent and its check, and cells share their corners. */
const recentMaxima = remembered<Supremum, Map<string, Maximum>>(() => new Map());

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
  return subdivide(patches, weights, best);
}

function linearPeak({ sets }: Supremum, piece: LinearPiece, weights: Vector): Peak {
  const directions = bySet(sets, combination(piece, weights));
  const index = [...sets.flatMap((set, k) => supportPoint(set, directions[k])), 1];
  const coefficients = piece.map((row) => inner(row, index));
  return { value: inner(coefficients, weights), coefficients };
}

export function peakAt(patch: Patch, point: Vector, weights: Vector): Peak {
  const coefficients = patch.at(point, 0).value;
  return { value: weigh(coefficients, weights), coefficients, place: { patch, point } };
}

export function noiseOf({ value, coefficients }: Peak, weights: Vector): number {
  if (!Number.isFinite(value)) return 0;
  const size = weights.reduce(
    (sum, weight, k) => sum + Math.abs(times(weight, coefficients[k])),
    0,
  );
  return ROUNDING_NOISE * size;
}

/** Halves, round by round, every cell that may still hold more than the best value found. */
function subdivide(patches: readonly Patch[], weights: Vector, start: Peak): Maximum {
  let best = start;
  let effort = 0;
  const bound = (patch: Patch, cell: readonly Interval[]): CellBound & { patch: Patch } => {
    effort += patch.effort;
    const found = boundCell(patch, cell, weights);
    const peak = found.upper > best.value ? peakAt(patch, found.guess, weights) : best;
    if (peak.value > best.value) best = peak;
    return { ...found, patch };
  };
  let upper = -Infinity;
  let open = patches.map((patch) => bound(patch, patch.box));
  while (open.length > 0) {
    open = open.flatMap(({ patch, cell, axis, upper: cellUpper }) => {
      const stage = ACCURACY_SCHEDULE.find(({ untilEffort }) => effort < untilEffort);
      const size = Number.isFinite(best.value) ? Math.max(1, Math.abs(best.value)) : 1;
      const enough = stage ? best.value + stage.accuracy * size + noiseOf(best, weights) : Infinity;
      if (cellUpper > enough && canHalve(cell[axis])) {
        return splitBox(cell, axis, middle(cell[axis])).map((half) => bound(patch, half));
      }
      upper = Math.max(upper, cellUpper);
      return [];
    });
  }
  return { ...best, upper: Math.max(upper, best.value + noiseOf(best, weights)) };
}

function canHalve(side: Interval | undefined): boolean {
  return side !== undefined && side.lower < middle(side) && middle(side) < side.upper;
}
