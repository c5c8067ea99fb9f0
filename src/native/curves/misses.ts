import { valueOf } from "../../convex/evaluate.js";
import { LEAST_DEPTH } from "../../numerics/curves.js";
import type { Completion } from "./completion.js";
import type { Composites } from "./composites.js";
import type { Miss } from "./miss.js";
import { argumentsAt } from "./rows.js";

/**
 * The curves that keep the point from being a solution of its value, the worst first. With `least`,
 * only those that are missed by so much; without it, if none is to blame, any that are missed.
 */
export function missesAt(
  completion: Completion,
  composites: Composites,
  point: Float64Array,
  least = 0,
): Miss[] {
  let misses: Miss[] = [];
  for (const curve of completion.program.curves) {
    const { shape } = curve;
    const z = argumentsAt(curve, point);
    const isPole = shape.kind === "power" && shape.exponent < 0 && z[0] === 0;
    const value = isPole ? Infinity : valueOf(shape, z);
    // It is NaN for a quotient by zero, which is mended through the test of its divisor.
    const excess = point[curve.column] - value;
    const size = Number.isFinite(value) ? Math.abs(excess) / Math.max(1, Math.abs(value)) : 1;
    const isNeeded = excess > 0 ? curve.hypograph : curve.epigraph;
    if (isNeeded && Math.abs(excess) > LEAST_DEPTH) misses.push({ curve, excess, size });
  }
  misses = composites.inPlaceOf(misses, point).filter(({ size }) => size >= least);
  if (misses.length === 0) return misses;
  const culprits = completion.culprits(point, completion.complete(point));
  const guilty = misses.filter(({ curve }) => culprits.has(curve.column));
  return (guilty.length > 0 || least > 0 ? guilty : misses).sort(
    (first, second) => second.size - first.size,
  );
}
