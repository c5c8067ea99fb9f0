import type { LpStatus } from "../../lp/simplex.js";
import type { Branch, FocusNode } from "../core/plugin.js";

/** Branches without a history are tried out, but no more than this at one node. */
const MOST_TRIALS = 40;
/** A child that is cut off or empty counts as this much more than was seen of it. */
const BEYOND_CUTOFF = 1.5;
const EMPTY_GAIN = 3;
/** A gain counts as at least this share of the usual one, so that one zero does not erase a history. */
const LEAST_GAIN = 0.05;

/**
 * What each branch has added to the LP's objective so far, as a geometric mean of gain / √distance.
 * A branch that is new is first tried out: strong branching.
 */
export class PseudoCosts {
  private readonly logSums: Float64Array;
  private readonly counts: Int32Array;
  private overallLogSum = 0;
  private overallCount = 0;

  constructor(
    keyCount: number,
    private readonly node: FocusNode,
  ) {
    this.logSums = new Float64Array(keyCount);
    this.counts = new Int32Array(keyCount);
  }

  /** The position of the split with the least Σ 1 / gain, whose children all gain much. */
  best(splits: readonly (readonly Branch[])[]): number {
    const untried = splits.flat().filter(({ key }) => this.counts[key] === 0);
    for (const branch of untried.slice(0, MOST_TRIALS)) this.tryOut(branch);
    if (untried.length > 0) this.node.solveTrial();
    let best = 0;
    let leastWeight = Infinity;
    splits.forEach((branches, position) => {
      let weight = 0;
      for (const branch of branches) weight += 1 / this.expectedGain(branch);
      if (weight < leastWeight) [best, leastWeight] = [position, weight];
    });
    return best;
  }

  /** Takes note of the LP that has just been solved on this branch. */
  record({ key, distance, start }: Branch, status: LpStatus): void {
    const { lp, lpCutoff } = this.node;
    const reach = Math.sqrt(distance);
    if (!(reach > 0 && reach < Infinity)) return;
    const usual = reach * Math.exp(this.overallLogRate);
    let gain = usual;
    if (status === "optimal") gain = lp.objective - start;
    else if (status === "cutoff") gain = BEYOND_CUTOFF * (lp.objective - start);
    else if (status === "infeasible") {
      gain = lpCutoff < Infinity ? BEYOND_CUTOFF * (lpCutoff - start) : EMPTY_GAIN * usual;
    }
    const logRate = Math.log(Math.max(gain, LEAST_GAIN * usual, Number.EPSILON) / reach);
    this.logSums[key] += logRate;
    this.counts[key]++;
    this.overallLogSum += logRate;
    this.overallCount++;
  }

  private get overallLogRate(): number {
    return this.overallLogSum / Math.max(1, this.overallCount);
  }

  private expectedGain({ key, distance }: Branch): number {
    const logRate = (this.logSums[key] + this.overallLogRate) / (this.counts[key] + 1);
    return Math.sqrt(distance) * Math.exp(logRate);
  }

  private tryOut(branch: Branch): void {
    const { node } = this;
    node.probe(() => {
      this.record(
        branch,
        node.assume(branch.change) ? node.solveTrial(node.lpCutoff) : "infeasible",
      );
    });
  }
}
