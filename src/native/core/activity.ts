import type { Encoding } from "../encoding/encode.js";
import { middleOf } from "./ranges.js";
import { ALWAYS } from "./literals.js";
import type { Trail } from "./trail.js";
import { ActivityHeap } from "./activity-heap.js";

const ACTIVITY_DECAY = 0.97;
const LARGEST_BUMP = 1e100;
/** First activities only break ties, differently on each thread. */
const TIE_BREAK = 1e-16;
const NO_EDGE = -1;

/** Picks the variable most active in recent conflicts, and the value that it has in a good point. */
export class Activity {
  private readonly heap: ActivityHeap;
  private readonly isDecision: Uint8Array;
  // By variable, NaN at first: its value in the point to follow, and the value that it had last.
  private readonly targets: Float64Array;
  private readonly lastValues: Float64Array;
  private isFollowing = false;
  /** By guard: one of the edges that it switches on. */
  private readonly edgeOf: Int32Array;
  /** By variable: the last conflict in which it was rewarded. */
  private readonly rewardedIn: Int32Array;
  private conflict = 1;
  private bump = 1;

  constructor(
    private readonly trail: Trail,
    private readonly encoding: Encoding,
    private readonly worker: number,
  ) {
    const count = trail.isDiscrete.length;
    this.heap = new ActivityHeap(count);
    this.isDecision = new Uint8Array(count);
    this.targets = new Float64Array(count).fill(NaN);
    this.lastValues = new Float64Array(count).fill(NaN);
    this.rewardedIn = new Int32Array(count);
    this.edgeOf = new Int32Array(2 * count).fill(NO_EDGE);
    encoding.edges.forEach(({ guard }, index) => (this.edgeOf[guard] = index));
    let noise = worker + 1;
    for (const variable of decisionsOf(encoding)) {
      noise = (Math.imul(noise, 1664525) + 1013904223) >>> 0;
      this.isDecision[variable] = 1;
      this.heap.increase(variable, TIE_BREAK * noise);
      this.heap.insert(variable);
    }
  }

  /** Credits a variable with a part in the current conflict. */
  reward(variable: number): void {
    if (!this.isDecision[variable] || this.rewardedIn[variable] === this.conflict) return;
    this.rewardedIn[variable] = this.conflict;
    this.heap.increase(variable, this.bump);
  }

  /** Ends a conflict. */
  decay(): void {
    this.conflict++;
    this.bump /= ACTIVITY_DECAY;
    if (this.bump < LARGEST_BUMP) return;
    this.heap.rescale(1 / this.bump);
    this.bump = 1;
  }

  /** Call before backtracking to a level: what is about to be undone can be chosen again. */
  release(level: number): void {
    const { trail, isDecision, heap } = this;
    if (level >= trail.level) return;
    const { views, lower } = trail;
    for (let event = trail.levelStarts[level + 1]; event < trail.size; event++) {
      const variable = views[event] >> 1;
      if (!isDecision[variable]) continue;
      heap.insert(variable);
      if (trail.isFixed(variable)) this.lastValues[variable] = lower[2 * variable];
    }
  }

  follow(values: Float64Array): void {
    this.targets.set(values);
    this.isFollowing = true;
  }

  /** Better solutions are often near the best one, but only one pair of threads always looks there. */
  restart(count: number): void {
    this.isFollowing = count % ((this.worker >> 1) + 1) === 0 && !Number.isNaN(this.targets[0]);
  }

  /** Makes a decision. False if every decision variable is fixed. */
  decide(): boolean {
    const variable = this.mostActive();
    if (variable !== undefined) this.split(variable);
    return variable !== undefined;
  }

  /** The next decision, if it would be on a 0/1 variable; else `ALWAYS`. */
  nextGuard(): number {
    const variable = this.mostActive();
    if (variable === undefined) return ALWAYS;
    const { lower } = this.trail;
    const isBinary = lower[2 * variable] === 0 && lower[2 * variable + 1] === -1;
    return isBinary ? 2 * variable + (this.targets[variable] > 0 ? 0 : 1) : ALWAYS;
  }

  /** Halves a variable's range, and keeps the half with its target, or else with the more slack. */
  split(variable: number): void {
    const { trail } = this;
    const view = 2 * variable;
    const middle = Math.floor(middleOf(trail.lower[view], -trail.lower[view + 1]));
    const target = (this.isFollowing ? this.targets : this.lastValues)[variable];
    const goesUp = Number.isNaN(target)
      ? this.slackOf(view) > this.slackOf(view + 1) || trail.lower[view] === -Infinity
      : target > middle;
    if (goesUp) trail.decide(view, middle + 1);
    else trail.decide(view + 1, 0 - middle);
  }

  private mostActive(): number | undefined {
    const { heap, trail } = this;
    while (heap.size > 0 && trail.isFixed(heap.top)) {
      heap.removeTop();
      trail.steps += 10;
    }
    return heap.size > 0 ? heap.top : undefined;
  }

  private slackOf(guard: number): number {
    if (this.edgeOf[guard] === NO_EDGE) return -Infinity;
    const { from, to, weight } = this.encoding.edges[this.edgeOf[guard]];
    const { lower } = this.trail;
    return (lower[to ^ 1] > -Infinity ? -lower[to ^ 1] : 0) - lower[from] - weight;
  }
}

/**
 * The guards, and the integers whose lower bounds need not make a best point: those of general sums,
 * of two values, or with a cost that falls. The others only meet in differences, as reals on a grid do.
 */
function decisionsOf({ program, system, sums, edges, objective, meanings }: Encoding): number[] {
  const { lower } = system;
  const isGeneral = new Uint8Array(system.isDiscrete.length);
  for (const { views } of sums) {
    if (views !== objective.row?.views) for (const view of views) isGeneral[view >> 1] = 1;
  }
  for (const { from, to } of edges) {
    if ((from ^ to) & 1) isGeneral[from >> 1] = isGeneral[to >> 1] = 1;
  }
  for (const view of objective.costly) if (view & 1) isGeneral[view >> 1] = 1;
  const decisions = [...meanings.keys()];
  program.columns.forEach(({ integer }, j) => {
    const [least, most] = [lower[2 * j + 2], -lower[2 * j + 3]];
    const isOpen = isGeneral[j + 1] || most - least <= 1 || least === -Infinity;
    if (integer && isOpen) decisions.push(j + 1);
  });
  return decisions;
}
