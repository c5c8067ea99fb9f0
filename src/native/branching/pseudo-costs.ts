import type { Branch } from "../core/plugin.js";

/** A gain counts as at least this share of the usual one, so that one zero does not erase a history. */
const LEAST_GAIN = 0.05;
const LEAST_INTEGER_GAIN = 1e-3;

/** A running mean for each key, with the mean over all keys as one more observation. */
class Averages {
  readonly counts: Int32Array;
  private readonly sums: Float64Array;
  private total = 0;
  private count = 0;

  constructor(
    keyCount: number,
    private readonly first: number,
    private readonly weightOfOverall: number,
  ) {
    this.sums = new Float64Array(keyCount);
    this.counts = new Int32Array(keyCount);
  }

  get overall(): number {
    return this.count > 0 ? this.total / this.count : this.first;
  }

  of(key: number): number {
    const { weightOfOverall: weight } = this;
    return (this.sums[key] + weight * this.overall) / (this.counts[key] + weight);
  }

  add(key: number, value: number): void {
    this.sums[key] += value;
    this.counts[key]++;
    this.total += value;
    this.count++;
  }
}

export const isInteger = ({ change }: Branch): boolean => change.kind === "bound";

/**
 * What each branch has added to the LP's objective so far. For an integer that is a mean of
 * gain / distance. A disjunct's gains scatter far more, so it has a geometric mean of gain / √distance.
 */
export class PseudoCosts {
  private readonly rates: Averages;
  private readonly logRates: Averages;

  constructor(keyCount: number) {
    this.rates = new Averages(keyCount, 1, 0.01);
    this.logRates = new Averages(keyCount, 0, 1);
  }

  countOf(branch: Branch): number {
    return (isInteger(branch) ? this.rates : this.logRates).counts[branch.key];
  }

  /** What a branch of this kind and distance gains on average. */
  usualGain(branch: Branch): number {
    const { distance } = branch;
    if (isInteger(branch)) return distance * this.rates.overall;
    return Math.sqrt(distance) * Math.exp(this.logRates.overall);
  }

  expectedGain(branch: Branch): number {
    const { key, distance } = branch;
    if (isInteger(branch)) return distance * this.rates.of(key);
    return Math.sqrt(distance) * Math.exp(this.logRates.of(key));
  }

  record(branch: Branch, gain: number): void {
    const { key, distance } = branch;
    if (!(distance > 0 && distance < Infinity)) return;
    if (isInteger(branch)) return this.rates.add(key, Math.max(0, gain) / distance);
    const counted = Math.max(gain, LEAST_GAIN * this.usualGain(branch), Number.EPSILON);
    this.logRates.add(key, Math.log(counted / Math.sqrt(distance)));
  }

  /**
   * The worth of a split whose children gain so much: 1 / Σ (1 / gain) for an index set, and the
   * product rule for an integer, scaled so that the two agree on equal gains.
   */
  score(branches: readonly Branch[], gainOf: (branch: Branch) => number): number {
    if (!isInteger(branches[0]))
      return 1 / branches.reduce((sum, each) => sum + 1 / gainOf(each), 0);
    const least = LEAST_INTEGER_GAIN * this.rates.overall || Number.EPSILON;
    return (
      Math.sqrt(Math.max(gainOf(branches[0]), least) * Math.max(gainOf(branches[1]), least)) / 2
    );
  }
}
