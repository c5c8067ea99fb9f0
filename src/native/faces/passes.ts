// Depth-first search wastes most of its time above the optimum, before it has a good point. So it
// runs in passes, each cut off at a ceiling of its own, which rises until a pass finds a point below it.

/** Each pass should take about so many times the pivots of the last. */
const GROWTH = 5;
/** A rise is at most this share of the ceiling's height above the root. */
const MOST_RISE = 0.6;
/** Ceilings end once the earlier passes have cost this many times the last, beyond the free pivots. */
const MOST_REPETITION = 2;
const FREE_PIVOTS = 2000;
const PIVOTS_OF_ONE_SPLIT = 20;

export class Passes {
  /** No point below the incumbent's cutoff costs less: it is the ceiling of the last whole pass. */
  floor: number;
  private height: number;
  private former = { height: 0, pivots: PIVOTS_OF_ONE_SPLIT };
  private readonly pivotsAtFirst: number;

  /** Without a gap to expect, there is one pass and no ceiling. */
  constructor(
    private readonly rootBound: number,
    expectedGap: number,
    private pivotsAtStart: number,
  ) {
    this.floor = rootBound;
    this.height = expectedGap > 0 && rootBound > -Infinity ? expectedGap : Infinity;
    this.pivotsAtFirst = pivotsAtStart;
  }

  get ceiling(): number {
    return this.height < Infinity ? this.rootBound + this.height : Infinity;
  }

  /** Ends a pass, given the pivots of all threads so far. They grow about exponentially with height. */
  raise(totalPivots: number): void {
    const { height, former } = this;
    const pivots = totalPivots - this.pivotsAtStart + 1;
    const earlier = this.pivotsAtStart - this.pivotsAtFirst;
    const rate = Math.log(pivots / former.pivots) / (height - former.height);
    const rise = Math.min(rate > 0 ? Math.log(GROWTH) / rate : Infinity, MOST_RISE * height);
    this.floor = this.ceiling;
    this.height = earlier > MOST_REPETITION * pivots + FREE_PIVOTS ? Infinity : height + rise;
    this.former = { height, pivots };
    this.pivotsAtStart = totalPivots;
  }
}
