import type { Literals } from "../../core/literals.js";
import { cumulativeOf, windowOf, type CumulativeTask, type Cumulative } from "./cumulative.js";
import type { Guide, Propagator } from "../../core/propagator.js";
import type { Encoding } from "../../encoding/encode.js";
import type { Trail } from "../../core/trail.js";
import { heaviestShares } from "./shares.js";
import { AREA_ROUNDING, Sweep } from "./sweep.js";

const TURN = 50_000;
/** Better shares are worth an LP only once the plain sweep has taken this long. */
const STEPS_BEFORE_SHARES = 500_000;
/** That LP cannot be paused, and on many tasks it adds little to the plain area. */
const MOST_TASKS_FOR_SHARES = 60;
/** Each time this many schedules have led nowhere, the main search gets one more turn in between. */
const PROPOSALS_PER_WAIT = 16;
/** With several threads one sweeps and the others learn, each for this many turns to one. */
const SPECIALISATION = 16;
const SWEEPING_WORKER = 1;
const LEAST_WAIT = 100;

export function packingPropagators(trail: Trail, encoding: Encoding, worker: number): Propagator[] {
  const cumulative = cumulativeOf(encoding);
  return cumulative ? [new Packer(trail, cumulative, worker)] : [];
}

/**
 * Solves a cumulative constraint on its own, within the root's bounds, in turns with the main search. If it has no
 * schedule the problem has no solution. If it has one, the main search tries to complete that.
 */
class Packer implements Propagator, Guide {
  readonly triggers: readonly number[];
  readonly guide = this;
  private readonly sweep: Sweep;
  private leastExtent: number;
  private horizon = Infinity;
  private failedProposals = 0;
  /** The main search's work for each unit of work here. */
  private wait: number;
  private wantsShares: boolean;
  /** The trail's steps at which the next turn is due. */
  private nextTurn = 0;
  private turnStart = 0;

  constructor(
    private readonly trail: Trail,
    private readonly cumulative: Cumulative,
    private readonly worker: number,
  ) {
    this.triggers = cumulative.tasks.flatMap(({ view }) => [view, view ^ 1]);
    this.wantsShares = cumulative.tasks.length <= MOST_TASKS_FOR_SHARES;
    this.wait = worker === SWEEPING_WORKER ? 1 / SPECIALISATION : 1;
    const shares = new Float64Array(
      cumulative.tasks.map(({ demand }) => demand / cumulative.capacity),
    );
    this.leastExtent = extentBy(cumulative.tasks, shares);
    this.sweep = new Sweep(cumulative);
    this.sweep.addMeasure(shares);
  }

  get isDue(): boolean {
    return this.trail.steps >= this.nextTurn;
  }

  /** Whether its schedules have lately been of use, or not yet tried. */
  get isLeading(): boolean {
    return this.failedProposals < PROPOSALS_PER_WAIT;
  }

  noteCompany(): void {
    if (this.worker !== SWEEPING_WORKER) this.wait = SPECIALISATION;
  }

  /** The last schedule has become a solution. */
  noteSuccess(): void {
    this.failedProposals = this.nextTurn = 0;
  }

  /** The last schedule has been given up. The time that it took counts as part of its turn. */
  noteFailure(): void {
    this.failedProposals++;
    this.endTurn();
  }

  /** False if the tasks cannot fit. May add a schedule to `proposal`. */
  takeTurn(proposal: Literals): boolean {
    const { trail, sweep } = this;
    const { tasks } = this.cumulative;
    const [origin, horizon] = windowOf(tasks, trail.rootLower);
    const before = sweep.steps;
    this.turnStart = trail.steps;
    if (horizon === Infinity) {
      this.nextTurn = trail.steps + TURN;
      return true;
    }
    if (horizon < this.horizon) sweep.begin((this.horizon = horizon));
    if (this.wantsShares && sweep.steps > STEPS_BEFORE_SHARES) {
      const { shares, steps } = heaviestShares(this.cumulative);
      this.wantsShares = false;
      sweep.steps += steps;
      this.leastExtent = Math.max(this.leastExtent, extentBy(tasks, shares));
      sweep.addMeasure(shares);
      sweep.begin(horizon);
    }
    const state = sweep.run(sweep.steps + TURN);
    trail.steps += sweep.steps - before;
    if (state === "spent") this.nextTurn = trail.steps + TURN;
    else this.endTurn();
    if (state !== "schedule") return state !== "refuted";
    tasks.forEach(({ view, offset }, task) => {
      const value = origin + sweep.starts[task] - offset;
      proposal.add(view, value);
      proposal.add(view ^ 1, 0 - value);
    });
    return true;
  }

  /** Fails if the current bounds leave too little area. */
  propagate(): boolean {
    const [origin, extent] = windowOf(this.cumulative.tasks, this.trail.lower);
    if (extent >= this.leastExtent) return true;
    const conflict = this.trail.beginConflict();
    for (const { view, offset, length } of this.cumulative.tasks) {
      conflict.add(view, origin - offset);
      conflict.add(view ^ 1, offset + length - (origin + this.leastExtent - 1));
    }
    return false;
  }

  private endTurn(): void {
    const { steps } = this.trail;
    const wait = this.wait * (1 + Math.floor(this.failedProposals / PROPOSALS_PER_WAIT));
    this.nextTurn = steps + LEAST_WAIT + wait * (steps - this.turnStart);
  }
}

function extentBy(tasks: readonly CumulativeTask[], shares: Float64Array): number {
  const area = tasks.reduce((sum, { length }, task) => sum + length * shares[task], 0);
  return Math.ceil(area * (1 - AREA_ROUNDING));
}
