import type { Encoding } from "../encoding/encode.js";
import { ALWAYS } from "./literals.js";
import type { Reasoner } from "./reasoner.js";

const MOST_TRIALS = 40;
const MOST_DRIVERS = 4;
/** The objective is followed through no more views than this. */
const MOST_FOLLOWED = 12;

/** At the root: bisects for the highest bound on a discrete view that propagation alone can prove. */
export function shave(reasoner: Reasoner, view: number): void {
  const { trail } = reasoner;
  let reach = Infinity;
  for (let trial = 0; trial < MOST_TRIALS && reach > 0 && reasoner.settle(); trial++) {
    const range = -trail.lower[view ^ 1] - trail.lower[view];
    if (range === 0 || range === Infinity) break;
    reach = Math.floor(Math.min(reach, range) / 2);
    if (reasoner.assume(view ^ 1, 0 - (trail.lower[view] + reach), false) === "conflict") {
      reasoner.learn();
      reach = 2 * reach + 1;
    } else reasoner.backtrack(0);
  }
}

/**
 * The discrete views that push the objective up through sums and curves, the widest first; none if
 * there are many. A cutoff on `makespan + penalty(makespan)` bounds the makespan only once shaved.
 */
export function driversOf({ objective, sums, system, program }: Encoding): number[] {
  const { lower, isDiscrete } = system;
  const followed = new Set(objective.costly);
  for (const view of followed) {
    if (followed.size > MOST_FOLLOWED) return [];
    if (isDiscrete[view >> 1] && !program.columns[(view >> 1) - 1].integer) continue;
    for (const { views, guard } of sums) {
      if (guard !== ALWAYS || !views.includes(view ^ 1)) continue;
      for (const other of views) if (!followed.has(other ^ 1)) followed.add(other);
    }
    const curve = program.curves.find(({ column }) => 2 * column + 2 === view);
    for (const j of curve?.arguments.flatMap(({ indices }) => indices) ?? []) {
      if (!followed.has(2 * j + 3)) followed.add(2 * j + 2);
    }
  }
  const widthOf = (view: number): number => -lower[view] - lower[view ^ 1];
  const drivers = [...followed].filter((view) => isDiscrete[view >> 1] && widthOf(view) > 1);
  return drivers.length > MOST_DRIVERS ? [] : drivers.sort((a, b) => widthOf(b) - widthOf(a) || 0);
}
