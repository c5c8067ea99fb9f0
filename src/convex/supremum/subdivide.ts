import { keepDeadline } from "../deadline.js";
import { middle, splitBox, times, type Interval } from "../interval.js";
import type { Vector } from "../vector.js";
import { boundCell, type CellBound } from "./cell-bound.js";
import { weigh, type Patch } from "./patch.js";

/** The accuracy asked of a search, absolute or relative, by the effort that it has spent. */
const ACCURACY_SCHEDULE = [
  { untilEffort: 20_000, accuracy: 1e-11 },
  { untilEffort: 100_000, accuracy: 1e-9 },
  { untilEffort: Infinity, accuracy: 1e-7 },
];
/** What rounding may hide, for each unit of the size of the terms of a value. */
const ROUNDING_NOISE = 64 * Number.EPSILON;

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

/** Whether a bound leaves nothing to gain over a peak. */
export function isSettled(
  best: Peak,
  upper: number,
  weights: Vector,
  accuracy = ACCURACY_SCHEDULE[0].accuracy,
): boolean {
  const size = Number.isFinite(best.value) ? Math.max(1, Math.abs(best.value)) : 1;
  return !(upper > best.value + accuracy * size + noiseOf(best, weights));
}

/** Halves, round by round, every cell that may still hold more than the best value found. */
export function subdivide(
  patches: readonly Patch[],
  weights: Vector,
  start: Peak,
  mostEffort: number,
): Maximum {
  let best = start;
  let effort = 0;
  const bound = (patch: Patch, cell: readonly Interval[]): CellBound & { patch: Patch } => {
    keepDeadline();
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
      const { accuracy } = ACCURACY_SCHEDULE.find(({ untilEffort }) => effort < untilEffort)!;
      const isOpen = !isSettled(best, cellUpper, weights, accuracy);
      if (isOpen && effort < mostEffort && canHalve(cell[axis])) {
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
