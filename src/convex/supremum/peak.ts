import { clamp } from "../interval.js";
import { cholesky, inner, solveLower, solveTransposed, type Vector } from "../vector.js";
import { noiseOf, peakAt, type Peak } from "./subdivide.js";
import { weigh } from "./patch.js";

/** The body's derivatives along the axes on which a peak is free to move. */
interface Summit {
  readonly axes: readonly number[];
  /** For each of those axes, the derivatives of the slopes and the offset. */
  readonly gradient: readonly Vector[];
  /** The Cholesky factor of minus the Hessian. */
  readonly factor: readonly Vector[];
}

function summitOf({ place }: Peak, weights: Vector): Summit | undefined {
  if (!place) return undefined;
  const { patch, point } = place;
  const axes = patch.axes.filter(
    (k) => patch.box[k].lower < point[k] && point[k] < patch.box[k].upper,
  );
  if (axes.length === 0) return undefined;
  const { gradient, hessian } = patch.at(point, 2);
  const factor = cholesky(axes.map((i) => axes.map((j) => -weigh(hessian[i][j], weights))));
  return factor && { axes, gradient: axes.map((k) => gradient[k]), factor };
}

/** One Newton step on the index. Subdivision finds a peak's height far better than its place. */
export function polished(peak: Peak, weights: Vector): Peak {
  const summit = summitOf(peak, weights);
  if (!summit || !peak.place) return peak;
  const { patch, point } = peak.place;
  const slopes = summit.gradient.map((row) => weigh(row, weights));
  const step = solveTransposed(summit.factor, solveLower(summit.factor, slopes));
  const moved = [...point];
  summit.axes.forEach((axis, k) => (moved[axis] = clamp(point[axis] + step[k], patch.box[axis])));
  const next = peakAt(patch, moved, weights);
  return next.value >= peak.value - noiseOf(peak, weights) ? next : peak;
}

/** The Hessian in z of the peak's height: a′ᵀ(−g″)⁻¹a′, by the implicit function theorem. */
export function curvatureAt(peak: Peak, weights: Vector): Vector[] {
  const summit = summitOf(peak, weights);
  if (!summit) return [];
  const images = weights.slice(0, -1).map((_, k) =>
    solveLower(
      summit.factor,
      summit.gradient.map((row) => row[k]),
    ),
  );
  return images.map((left) => images.map((right) => inner(left, right)));
}
