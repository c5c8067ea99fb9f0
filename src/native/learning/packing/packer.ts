import type { Literals } from "../literals.js";
import type { Load, Shelf } from "../structure/shelves.js";
import type { Trail } from "../trail.js";
import { heaviestShares } from "./shares.js";
import { AREA_ROUNDING, Sweep } from "./sweep.js";

const TURN = 50_000;
/** Better shares are worth an LP only once the plain sweep has taken this long. */
const STEPS_BEFORE_SHARES = 500_000;
/** After this many schedules that led nowhere, the shelf is not what makes the problem hard. */
const MOST_PROPOSALS = 500;

/**
 * Solves a shelf on its own, within the root's bounds, in turns with the main search. If it has no
 * schedule the problem has no solution. If it has one, the main search tries to complete that.
 */
export class Packer {
  private readonly sweep: Sweep;
  private leastExtent: number;
  private horizon = Infinity;
  private proposalsLeft = MOST_PROPOSALS;
  private hasShares = false;
  /** The trail's steps at which the next turn is due. */
  private nextTurn = 0;

  constructor(
    private readonly trail: Trail,
    private readonly shelf: Shelf,
  ) {
    const shares = new Float64Array(shelf.loads.map(({ demand }) => demand / shelf.capacity));
    this.leastExtent = extentBy(shelf.loads, shares);
    this.sweep = new Sweep(shelf);
    this.sweep.addMeasure(shares);
  }

  get isDue(): boolean {
    return this.trail.steps >= this.nextTurn;
  }

  /** The root's bounds have moved, so the next turn need not wait. */
  wake(): void {
    this.nextTurn = 0;
  }

  /** False if the loads cannot fit. May add a schedule to `proposal`. */
  takeTurn(proposal: Literals): boolean {
    const { trail, sweep } = this;
    const { loads } = this.shelf;
    const [origin, horizon] = this.windowOf(trail.rootLower);
    const before = sweep.steps;
    if (horizon < this.horizon) {
      this.proposalsLeft = MOST_PROPOSALS;
      sweep.begin((this.horizon = horizon));
    }
    if (!this.hasShares && sweep.steps > STEPS_BEFORE_SHARES) {
      const { shares, steps } = heaviestShares(this.shelf);
      this.hasShares = true;
      sweep.steps += steps;
      this.leastExtent = Math.max(this.leastExtent, extentBy(loads, shares));
      sweep.addMeasure(shares);
      sweep.begin(horizon);
    }
    const state = this.proposalsLeft > 0 ? sweep.run(sweep.steps + TURN) : "spent";
    const spent = sweep.steps - before;
    trail.steps += spent;
    this.nextTurn = trail.steps + (state === "spent" ? TURN : spent);
    if (state !== "schedule") return state !== "refuted";
    this.proposalsLeft--;
    loads.forEach(({ view, offset }, load) => {
      const value = origin + sweep.starts[load] - offset;
      proposal.add(view, value);
      proposal.add(view ^ 1, 0 - value);
    });
    return true;
  }

  /** False, with the trail's conflict set, if the current bounds leave too little area. */
  hasArea(): boolean {
    const [origin, extent] = this.windowOf(this.trail.lower);
    if (extent >= this.leastExtent) return true;
    const conflict = this.trail.beginConflict();
    for (const { view, offset, length } of this.shelf.loads) {
      conflict.add(view, origin - offset);
      conflict.add(view ^ 1, offset + length - (origin + this.leastExtent - 1));
    }
    return false;
  }

  /** Where the stretch that holds all loads starts, and how long it is. */
  private windowOf(lower: Float64Array): [number, number] {
    const { loads } = this.shelf;
    const start = Math.min(...loads.map(({ view, offset }) => lower[view] + offset));
    const end = Math.max(
      ...loads.map(({ view, offset, length }) => offset + length - lower[view ^ 1]),
    );
    return [start, end - start];
  }
}

function extentBy(loads: readonly Load[], shares: Float64Array): number {
  const area = loads.reduce((sum, { length }, load) => sum + length * shares[load], 0);
  return Math.ceil(area * (1 - AREA_ROUNDING));
}
