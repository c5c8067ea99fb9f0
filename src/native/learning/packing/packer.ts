import type { Literals } from "../literals.js";
import { windowOf, type Load, type Shelf } from "../structure/shelf.js";
import type { Trail } from "../trail.js";
import { heaviestShares } from "./shares.js";
import { AREA_ROUNDING, Sweep } from "./sweep.js";

const TURN = 50_000;
/** Better shares are worth an LP only once the plain sweep has taken this long. */
const STEPS_BEFORE_SHARES = 500_000;
/** That LP cannot be paused, and on many loads it adds little to the plain area. */
const MOST_LOADS_FOR_SHARES = 60;
/** Each time this many schedules have led nowhere, the main search gets one more turn in between. */
const PROPOSALS_PER_WAIT = 16;
/** With several threads one sweeps and the others learn, each for this many turns to one. */
const SPECIALISATION = 16;
const SWEEPING_WORKER = 1;
const LEAST_WAIT = 100;

/**
 * Solves a shelf on its own, within the root's bounds, in turns with the main search. If it has no
 * schedule the problem has no solution. If it has one, the main search tries to complete that.
 */
export class Packer {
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
    private readonly shelf: Shelf,
    private readonly worker: number,
  ) {
    this.wantsShares = shelf.loads.length <= MOST_LOADS_FOR_SHARES;
    this.wait = worker === SWEEPING_WORKER ? 1 / SPECIALISATION : 1;
    const shares = new Float64Array(shelf.loads.map(({ demand }) => demand / shelf.capacity));
    this.leastExtent = extentBy(shelf.loads, shares);
    this.sweep = new Sweep(shelf);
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

  /** False if the loads cannot fit. May add a schedule to `proposal`. */
  takeTurn(proposal: Literals): boolean {
    const { trail, sweep } = this;
    const { loads } = this.shelf;
    const [origin, horizon] = windowOf(loads, trail.rootLower);
    const before = sweep.steps;
    this.turnStart = trail.steps;
    if (horizon < this.horizon) sweep.begin((this.horizon = horizon));
    if (this.wantsShares && sweep.steps > STEPS_BEFORE_SHARES) {
      const { shares, steps } = heaviestShares(this.shelf);
      this.wantsShares = false;
      sweep.steps += steps;
      this.leastExtent = Math.max(this.leastExtent, extentBy(loads, shares));
      sweep.addMeasure(shares);
      sweep.begin(horizon);
    }
    const state = sweep.run(sweep.steps + TURN);
    trail.steps += sweep.steps - before;
    if (state === "spent") this.nextTurn = trail.steps + TURN;
    else this.endTurn();
    if (state !== "schedule") return state !== "refuted";
    loads.forEach(({ view, offset }, load) => {
      const value = origin + sweep.starts[load] - offset;
      proposal.add(view, value);
      proposal.add(view ^ 1, 0 - value);
    });
    return true;
  }

  /** False, with the trail's conflict set, if the current bounds leave too little area. */
  hasArea(): boolean {
    const [origin, extent] = windowOf(this.shelf.loads, this.trail.lower);
    if (extent >= this.leastExtent) return true;
    const conflict = this.trail.beginConflict();
    for (const { view, offset, length } of this.shelf.loads) {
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

function extentBy(loads: readonly Load[], shares: Float64Array): number {
  const area = loads.reduce((sum, { length }, load) => sum + length * shares[load], 0);
  return Math.ceil(area * (1 - AREA_ROUNDING));
}
