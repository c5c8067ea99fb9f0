import { SparseSimplex } from "../../../lp/sparse/simplex.js";
import type { Shelf } from "../structure/shelf.js";

const MOST_ROUNDS_PER_LOAD = 6;
const MOST_KNAPSACK_NODES = 20_000;
const CONVERGED = 1 + 1e-6;

/**
 * Shares of the capacity, one for each load, that loads which fit together cannot exceed, chosen to
 * make Σ length · share large. That is the dual of Gilmore and Gomory's LP, solved by adding sets
 * as they are violated. The result is divided by the heaviest set, so it holds whatever the LP did.
 */
export function heaviestShares(shelf: Shelf): { shares: Float64Array; steps: number } {
  const { loads } = shelf;
  const simplex = new SparseSimplex({
    cost: loads.map(({ length }) => -length),
    lower: loads.map(() => 0),
    upper: loads.map(() => 1),
    rows: [],
  });
  const weights = new Float64Array(loads.length);
  let shares = new Float64Array(loads.length);
  let best = 0;
  let steps = 0;
  for (let round = 0; round < MOST_ROUNDS_PER_LOAD * loads.length; round++) {
    if (simplex.solve() !== "optimal") break;
    simplex.readValues(weights);
    const { set, bound, nodes } = heaviestSet(shelf, weights);
    steps += 10 * nodes + 500 * loads.length;
    const total = loads.reduce((sum, { length }, k) => sum + length * weights[k], 0) / bound;
    if (total > best)
      [best, shares] = [total, weights.map((weight) => Math.max(0, weight) / bound)];
    if (bound <= CONVERGED || nodes > MOST_KNAPSACK_NODES) break;
    simplex.addRow({ indices: set, coefficients: set.map(() => 1), lower: -Infinity, upper: 1 });
  }
  return { shares, steps };
}

/** A knapsack by branch and bound. No set weighs more than `bound`, even if the search is cut short. */
function heaviestSet(
  { loads, capacity }: Shelf,
  weights: Float64Array,
): { set: number[]; bound: number; nodes: number } {
  const density = (load: number): number => weights[load] / loads[load].demand;
  const order = [...loads.keys()]
    .filter((load) => weights[load] > 0)
    .sort((a, b) => density(b) - density(a));
  const chosen: number[] = [];
  let set: number[] = [];
  let bound = 0;
  let nodes = 0;
  const visit = (from: number, free: number, weight: number): void => {
    if (weight > bound) [bound, set] = [weight, [...chosen]];
    for (let k = from; k < order.length; k++) {
      const load = order[k];
      const most = weight + free * density(load);
      if (most <= bound) return;
      if (++nodes > MOST_KNAPSACK_NODES) bound = most;
      if (loads[load].demand > free) continue;
      chosen.push(load);
      visit(k + 1, free - loads[load].demand, weight + weights[load]);
      chosen.pop();
    }
  };
  visit(0, capacity, 0);
  // Loads with no weight yet would take it next, so they join the set where they fit.
  let free = set.reduce((left, load) => left - loads[load].demand, capacity);
  loads.forEach(({ demand }, load) => {
    if (demand > free || set.includes(load)) return;
    set.push(load);
    free -= demand;
  });
  return { set, bound, nodes };
}
