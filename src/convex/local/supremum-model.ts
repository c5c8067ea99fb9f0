// A supremum is dear to evaluate, and has a kink wherever two peaks are level. So the local solver
// gets a model of it: the highest peak to second order, and the tangents of earlier models for the rest.
import { SAME_PEAK } from "../../numerics/curves.js";
import type { Supremum } from "../function.js";
import type { Interval } from "../interval.js";
import { heightOf } from "../plane.js";
import { tangentAt, type Tangent } from "../tangent.js";
import { inner, scaled, type Vector } from "../vector.js";
import type { Term } from "./problem.js";

/**
 * A model is bent a little less than the supremum, and the more so after a long step. Where the
 * constraint only touches its bound, the error of an exact one could leave it without a solution.
 */
const MOST_FLATTENING = 0.1;

export class SupremumModel {
  readonly tangent: Tangent;
  readonly earlier: readonly Tangent[];
  /** The arguments stay in this box, since nothing else may bound the model. */
  readonly trusted: readonly Interval[];
  private readonly bends: readonly Vector[];

  constructor(
    shape: Supremum,
    private readonly centre: Vector,
    former?: SupremumModel,
  ) {
    this.tangent = tangentAt(shape, centre);
    this.earlier = former ? [...former.earlier, former.tangent] : [];
    const share = 1 - Math.min(MOST_FLATTENING, Math.sqrt(former?.distanceTo(centre) ?? 1));
    this.bends = this.tangent.hessian().map((row) => scaled(row, share));
    this.trusted = centre.map((z) => {
      const reach = Math.max(1, Math.abs(z));
      return { lower: z - reach, upper: z + reach };
    });
  }

  /**
   * The second-order term stands for the rest of the earlier tangents. As rows those all but bind, and
   * their barriers hold the point off the optimum.
   */
  get ofOtherPeaks(): Tangent[] {
    const { slopes } = this.tangent;
    return this.earlier.filter((other) => {
      const turn = slopes.map((slope, k) => slope - other.slopes[k]);
      return inner(turn, turn) >= SAME_PEAK ** 2 * inner(slopes, slopes);
    });
  }

  /** Whether an optimum of this model at the centre of the next one is an optimum of the supremum. */
  foresees({ centre, tangent: { value } }: SupremumModel, error: number): boolean {
    const isInside = this.distanceTo(centre) < 1 / 2;
    const heights = this.earlier.map((plane) => heightOf(plane, centre));
    const modelled = Math.max(this.heightAt(centre, []), ...heights);
    return isInside && Math.abs(value - modelled) <= error * Math.max(1, Math.abs(value));
  }

  termOf(variables: readonly number[]): Term {
    const { bends } = this;
    const pairs = bends.flatMap((row, k) => row.slice(0, k + 1).map((_, l) => [k, l] as const));
    const evaluate: Term["evaluate"] = (point, into) => {
      pairs.forEach(([k, l], p) => (into[variables.length + p] = bends[k][l]));
      return this.heightAt(
        variables.map((j) => point[j]),
        into,
      );
    };
    return { variables, pairs, evaluate };
  }

  /** As a share of the way to the edge of the trusted box. */
  private distanceTo(z: Vector): number {
    const shares = this.centre.map((at, k) => Math.abs(z[k] - at) / Math.max(1, Math.abs(at)));
    return Math.max(0, ...shares);
  }

  /** Also writes the slopes. */
  private heightAt(z: Vector, slopes: Float64Array | number[]): number {
    const { tangent, bends, centre } = this;
    const step = z.map((at, k) => at - centre[k]);
    return step.reduce((height, length, k) => {
      const turn = bends.length > 0 ? inner(bends[k], step) : 0;
      slopes[k] = tangent.slopes[k] + turn;
      return height + length * (tangent.slopes[k] + turn / 2);
    }, tangent.value);
  }
}
