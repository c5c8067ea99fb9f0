import { valueOf } from "../../convex/evaluate.js";
import type { Curve } from "../../dnf/program.js";
import type { Completion } from "./completion.js";
import { argumentsAt, LEAST_DEPTH } from "./rows.js";

/** A curve that a relaxation's point misses. */
export interface Miss {
  readonly curve: Curve;
  /** t − f(z) */
  readonly excess: number;
  /** The size of that, relative to f when it is above 1. */
  readonly size: number;
}

/** The curves that keep the point from being a solution of its value, the worst first. */
export function missesAt(completion: Completion, point: Float64Array): Miss[] {
  const culprits = completion.culprits(point, completion.complete(point));
  const misses = completion.program.curves.flatMap((curve) => {
    const value = valueOf(curve.shape, argumentsAt(curve, point));
    // A division by zero is mended through the test of its divisor.
    const excess = point[curve.column] - value;
    const size = Number.isFinite(value) ? Math.abs(excess) / Math.max(1, Math.abs(value)) : 1;
    const isNeeded = excess > 0 ? curve.hypograph : curve.epigraph;
    return isNeeded && Math.abs(excess) > LEAST_DEPTH ? [{ curve, excess, size }] : [];
  });
  const guilty = misses.filter(({ curve }) => culprits.has(curve.column));
  return (guilty.length > 0 ? guilty : misses).sort((first, second) => second.size - first.size);
}
