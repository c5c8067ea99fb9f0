// Depth-first search wastes most of its time above the optimum, before it has a good point. So it
// runs in passes, each cut off at a ceiling of its own, which rises until a pass finds a point below it.
import type { SolverStats } from "../../dnf/outcome.js";

/** Each pass should take about so many times the steps, nodes and pivots, of the last. */
const GROWTH = 5;
/** A rise is at most this share of the ceiling's height above the root. */
const MOST_RISE = 0.6;
/** Ceilings end once the earlier passes have cost this many times the last, beyond the free steps. */
const MOST_REPETITION = 2;
const FREE_STEPS = 2000;
const STEPS_OF_ONE_SPLIT = 20;

const stepsIn = ({ nodes, pivots = 0 }: SolverStats): number => nodes + pivots;
const cutOffIn = ({ prunes }: SolverStats): number => prunes?.bound ?? 0;

export class Passes {
  /** No point below the incumbent's cutoff costs less: it is the ceiling of the last whole pass. */
  floor: number;
  private height: number;
  private former = { height: 0, steps: STEPS_OF_ONE_SPLIT };
  private earlierSteps = 0;

  /** Without a gap to expect, there is one pass and no ceiling. */
  constructor(
    private readonly rootBound: number,
    expectedGap: number,
    private atStart: SolverStats,
  ) {
    this.floor = rootBound;
    this.height = expectedGap > 0 && rootBound > -Infinity ? expectedGap : Infinity;
  }

  get ceiling(): number {
    return this.height < Infinity ? this.rootBound + this.height : Infinity;
  }

  /** Ends a pass, given what all threads have done so far. Steps grow about exponentially with height. */
  raise(total: SolverStats): void {
    const { height, former, atStart } = this;
    const steps = stepsIn(total) - stepsIn(atStart) + 1;
    const rate = Math.log(steps / former.steps) / (height - former.height);
    const rise = Math.min(rate > 0 ? Math.log(GROWTH) / rate : Infinity, MOST_RISE * height);
    const pays =
      cutOffIn(total) > cutOffIn(atStart) &&
      this.earlierSteps <= MOST_REPETITION * steps + FREE_STEPS;
    this.floor = this.ceiling;
    this.height = pays ? height + rise : Infinity;
    this.former = { height, steps };
    this.earlierSteps += steps;
    this.atStart = total;
  }
}
