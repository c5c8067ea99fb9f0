import { isBounded, times, type Interval } from "./interval.js";
import { inner, type Vector } from "./vector.js";

/** The affine function slopes·z + offset. */
export interface Plane {
  readonly slopes: Vector;
  readonly offset: number;
}

/** A part of a function's graph: where the conditions are not negative, it is below the caps. */
export interface Facet {
  readonly caps: readonly Plane[];
  readonly conditions: readonly Plane[];
}

export function heightOf({ slopes, offset }: Plane, z: Vector): number {
  return inner(slopes, z) + offset;
}

/** The most by which one plane is above another over a box. */
export function excessOver(above: Plane, below: Plane, box: readonly Interval[]): number {
  return box.reduce((sum, { lower, upper }, k) => {
    const slope = above.slopes[k] - below.slopes[k];
    return sum + times(slope, slope > 0 ? upper : lower);
  }, above.offset - below.offset);
}

export function planeThrough(z: Vector, height: number, slopes: Vector): Plane {
  return { slopes, offset: height - inner(slopes, z) };
}

export function isFinitePlane({ slopes, offset }: Plane): boolean {
  return Number.isFinite(offset) && slopes.every(Number.isFinite);
}

/**
 * A plane that, over the box, lies above every plane that has at most `height` at `anchor` and
 * slopes in the given ranges. Along each axis their maximum is a V, and this is its chord. It is
 * not finite when there is none.
 */
export function planeAboveFamily(
  anchor: Vector,
  height: number,
  slopeRanges: readonly Interval[],
  box: readonly Interval[],
): Plane {
  let lift = 0;
  const slopes = slopeRanges.map(({ lower: least, upper: most }, k) => {
    const [behind, ahead] = [anchor[k] - box[k].lower, box[k].upper - anchor[k]];
    if (least === most || behind <= 0) return most;
    if (ahead <= 0) return least;
    const share = isBounded(box[k]) ? ahead / (ahead + behind) : Number(ahead > behind);
    lift += (most - least) * (ahead === Infinity ? behind : times(ahead, 1 - share));
    return least + share * (most - least);
  });
  return planeThrough(anchor, height + lift, slopes);
}
