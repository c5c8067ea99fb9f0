const RESTART_UNIT = 50;
/** In units. Forgetting and the clauses of other threads both wait for a restart. */
const LONGEST_RUN = 16;
/** Conflicts that a probe may take before it is given up. */
const PROBE_CONFLICTS = 100;
/** As a share of the range, since on a fine grid a single step is nothing. */
const LEAST_STRIDE = 1e-3;
/** In steps of the trail. */
const FIRST_BOUND_RAISE = 500_000;

/** 1, 1, 2, 1, 1, 2, 4, 1, … from index 1. */
function luby(index: number): number {
  const bits = 32 - Math.clz32(index);
  const half = 2 ** (bits - 1);
  return index === 2 * half - 1 ? half : luby(index - half + 1);
}

/** When a dive restarts, and how far past the incumbent to aim. */
export class Restarts {
  count = 0;
  /**
   * How far below its limit the objective is pushed by the first decision. It doubles while
   * solutions come easily, which spares the search a long descent by small steps.
   */
  private stride = 0;
  private conflictsLeft = RESTART_UNIT;
  private nextBoundRaise = FIRST_BOUND_RAISE;
  private sinceSolution = 0;

  get isDue(): boolean {
    return this.conflictsLeft <= 0;
  }

  noteConflict(): void {
    this.conflictsLeft--;
    this.sinceSolution++;
  }

  /** Returns the stride. `range` is what is left of the objective's range, in whole steps. */
  noteSolution(range: number): number {
    const cameEasily = this.sinceSolution < PROBE_CONFLICTS;
    const doubled = Math.max(2 * this.stride + 1, LEAST_STRIDE * range);
    this.stride = cameEasily ? Math.floor(Math.min(doubled, range / 2)) : 0;
    this.sinceSolution = 0;
    this.conflictsLeft = PROBE_CONFLICTS;
    return this.stride;
  }

  noteProposal(): void {
    this.conflictsLeft = PROBE_CONFLICTS;
  }

  noteRestart(): void {
    this.stride = 0;
    this.conflictsLeft = RESTART_UNIT * Math.min(LONGEST_RUN, luby(++this.count));
  }

  /** Ever more rarely, since the bound moves little after the first time. */
  isTimeToRaiseBound(steps: number): boolean {
    if (steps < this.nextBoundRaise) return false;
    this.nextBoundRaise = 4 * steps;
    return true;
  }
}
