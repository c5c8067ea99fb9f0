import { SparseSimplex } from "../../../lp/sparse/simplex.js";
import type { Cumulative } from "./cumulative.js";

const MOST_ROUNDS_PER_TASK = 6;
const MOST_KNAPSACK_NODES = 20_000;
const CONVERGED = 1 + 1e-6;

/**
 * Shares of the capacity, one for each task, that tasks which fit together cannot exceed, chosen to
 * make Σ length · share large. That is the dual of Gilmore and Gomory's LP, solved by adding sets
 * as they are violated. The result is divided by the heaviest set, so it holds whatever the LP did.
 */
export function heaviestShares(cumulative: Cumulative): { shares: Float64Array; steps: number } {
  const { tasks } = cumulative;
  const simplex = new SparseSimplex({
    cost: tasks.map(({ length }) => -length),
    lower: tasks.map(() => 0),
    upper: tasks.map(() => 1),
    rows: [],
  });
  const weights = new Float64Array(tasks.length);
  let shares = new Float64Array(tasks.length);
  let best = 0;
  let steps = 0;
  for (let round = 0; round < MOST_ROUNDS_PER_TASK * tasks.length; round++) {
    if (simplex.solve() !== "optimal") break;
    simplex.readValues(weights);
    const { set, bound, nodes } = heaviestSet(cumulative, weights);
    steps += 10 * nodes + 500 * tasks.length;
    const total = tasks.reduce((sum, { length }, k) => sum + length * weights[k], 0) / bound;
    if (total > best)
      [best, shares] = [total, weights.map((weight) => Math.max(0, weight) / bound)];
    if (bound <= CONVERGED || nodes > MOST_KNAPSACK_NODES) break;
    simplex.addRow({ indices: set, coefficients: set.map(() => 1), lower: -Infinity, upper: 1 });
  }
  return { shares, steps };
}

/** A knapsack by branch and bound. No set weighs more than `bound`, even if the search is cut short. */
function heaviestSet(
  { tasks, capacity }: Cumulative,
  weights: Float64Array,
): { set: number[]; bound: number; nodes: number } {
  const density = (task: number): number => weights[task] / tasks[task].demand;
  const order = [...tasks.keys()]
    .filter((task) => weights[task] > 0)
    .sort((a, b) => density(b) - density(a));
  const chosen: number[] = [];
  let set: number[] = [];
  let bound = 0;
  let nodes = 0;
  const visit = (from: number, free: number, weight: number): void => {
    if (weight > bound) [bound, set] = [weight, [...chosen]];
    for (let k = from; k < order.length; k++) {
      const task = order[k];
      const most = weight + free * density(task);
      if (most <= bound) return;
      if (++nodes > MOST_KNAPSACK_NODES) bound = most;
      if (tasks[task].demand > free) continue;
      chosen.push(task);
      visit(k + 1, free - tasks[task].demand, weight + weights[task]);
      chosen.pop();
    }
  };
  visit(0, capacity, 0);
  // Tasks with no weight yet would take it next, so they join the set where they fit.
  let free = set.reduce((left, task) => left - tasks[task].demand, capacity);
  tasks.forEach(({ demand }, task) => {
    if (demand > free || set.includes(task)) return;
    set.push(task);
    free -= demand;
  });
  return { set, bound, nodes };
}
