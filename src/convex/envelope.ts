// Lines on either side of a function of one number, over a range. Any slope will do: the line is
// lowered until it touches, which is at an end or where f has that slope. So a line's validity
// never rests on how its slope was found.
import { PLANE_ROUNDING, STEEPEST_PLANE } from "../numerics/curves.js";
import { leastArgument } from "./evaluate.js";
import type { UnivariateShape } from "./function.js";
import { clamp, holdsZero, isBounded, isZero, width, type Interval } from "./interval.js";
import type { Plane } from "./plane.js";
import { univariate, type Univariate } from "./univariate.js";

const BISECTIONS = 30;
/** Near a pole or the foot of a root, a tangent is taken no nearer than this share of where f is t. */
const SHARE_OF_LEVEL = 0.25;

interface Support {
  readonly slope: number;
  /** −Infinity if no line of this slope is below the function. */
  readonly offset: number;
  readonly touches: number;
}

/** sign·f over a range, which is to be bounded from below. */
class Graph {
  private readonly f: Univariate;
  /** Whether sign·f falls without end at a pole. */
  readonly isBottomless: boolean;

  constructor(
    shape: UnivariateShape,
    private readonly sign: number,
    private readonly side: Interval,
  ) {
    this.f = univariate(shape);
    const { lower, upper } = this.f.range(side);
    const hasPole = shape.kind === "power" && shape.exponent < 0 && holdsZero(side);
    this.isBottomless = hasPole && (isZero(side) || (sign > 0 ? lower : -upper) === -Infinity);
  }

  value(z: number): number {
    return this.sign * this.f.value(z);
  }

  slope(z: number): number {
    return clamp(this.sign * this.f.slope(z) || 0, {
      lower: -STEEPEST_PLANE,
      upper: STEEPEST_PLANE,
    });
  }

  support(slope: number): Support {
    const { f, sign, side } = this;
    let [offset, touches] = [Infinity, NaN];
    for (const z of [side.lower, side.upper, ...f.withSlope(sign * slope, side)]) {
      if (!(z >= side.lower && z <= side.upper)) continue;
      const height = this.heightAt(z, slope);
      if (height < offset) [offset, touches] = [height, z];
    }
    return { slope, offset: offset < Infinity ? offset : -Infinity, touches };
  }

  /** NaN at a pole, where the function rises without end. */
  private heightAt(z: number, slope: number): number {
    if (!Number.isFinite(z)) {
      return z * (this.sign * this.f.farSlope(z) - slope) > 0 ? Infinity : -Infinity;
    }
    const value = this.value(z);
    if (Math.abs(value) === Infinity) return value;
    return value - slope * z - PLANE_ROUNDING * (Math.abs(value) + Math.abs(slope * z));
  }
}

/**
 * The facet at z of the convex envelope of f over the side, for sign 1, or of the concave one, for
 * sign −1. Where that is very steep, a milder line that still passes (z, level). Undefined if the
 * function has no bound on that side.
 */
export function envelopeLine(
  shape: UnivariateShape,
  sign: number,
  range: Interval,
  z: number,
  level?: number,
): Plane | undefined {
  const side = { lower: Math.max(range.lower, leastArgument(shape)), upper: range.upper };
  const graph = new Graph(shape, sign, side);
  if (graph.isBottomless || shape.kind === "nonzero" || !(side.lower <= side.upper)) return;
  const at = clamp(awayFromZero(shape, side, z, level), side);
  const heightOf = ({ slope, offset }: Support): number => slope * at + offset;
  let best = graph.support(graph.slope(at));
  const chord = (graph.value(side.upper) - graph.value(side.lower)) / width(side);
  const isTangent = Math.abs(best.touches - at) <= 1e-9 * Math.abs(at);
  if (!isTangent && isBounded(side) && Math.abs(chord) <= STEEPEST_PLANE) {
    const other = graph.support(chord);
    if (!(heightOf(other) < heightOf(best))) best = other;
  }
  const isChord = best.slope === chord && [side.lower, side.upper].includes(best.touches);
  // The height at z is concave in the slope, and rises while the line touches to the left of z.
  let [low, high] = [-Math.asinh(STEEPEST_PLANE), Math.asinh(STEEPEST_PLANE)];
  for (let step = 0; step < BISECTIONS && !isTangent && !isChord; step++) {
    const middle = (low + high) / 2;
    const other = graph.support(Math.sinh(middle));
    if (heightOf(other) > heightOf(best)) best = other;
    if (other.touches < at) low = middle;
    else high = middle;
  }
  if (best.offset === -Infinity) return undefined;
  return { slopes: [sign * best.slope], offset: sign * best.offset };
}

function awayFromZero(shape: UnivariateShape, side: Interval, z: number, level = NaN): number {
  let nearest = 0;
  if (shape.kind === "entropy") nearest = Math.min(1e-3, level ** 2 / 16);
  else if (shape.kind === "power" && shape.exponent < 1) {
    nearest = Math.min(1, SHARE_OF_LEVEL * Math.abs(level) ** (1 / shape.exponent));
  }
  if (!(Math.abs(z) < nearest)) return z;
  return z < 0 || side.upper <= 0 ? -nearest : nearest;
}
