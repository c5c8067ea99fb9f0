import { GRID_LEAD, LARGEST_WHOLE, CONVERSION_ROUNDING } from "../../numerics/search-tolerances.js";
import type { Inequality, System } from "./system.js";
import { wholeBelow, wholeProportions } from "./whole-numbers.js";

/** The program's objective is at least constant + view / scale. */
export interface Objective {
  readonly view: number;
  readonly scale: number;
  readonly constant: number;
  readonly isDiscrete: boolean;
  /** If the view is a variable of its own: the row that holds it above the costs. */
  readonly row?: Inequality;
  /** The views whose rise costs something. */
  readonly costly: readonly number[];
}

/** Gives the objective a view of its own. That is discrete if the costs have whole proportions. */
export function addObjective(system: System): Objective {
  const { objective } = system.program;
  const {
    views: costly,
    coefficients: costs,
    constant: offset,
  } = system.underestimate(objective, 1);
  const constant = objective.constant + offset;
  const { lower } = system;
  if (costly.length === 0) {
    return {
      view: 2 * system.addVariable(0, 0, true),
      scale: 1,
      constant,
      isDiscrete: true,
      costly,
    };
  }
  let isDiscrete = costly.every((view) => system.isDiscrete[view >> 1]);
  if (costly.length === 1) {
    // A value within the grid's least lead of a step is that step, so that a gap of zero closes too.
    const lead = Math.min(GRID_LEAD, system.grids.leads[(costly[0] >> 1) - 1]);
    return {
      view: costly[0],
      scale: 1 / costs[0],
      constant: constant + lead * costs[0],
      isDiscrete,
      costly,
    };
  }

  const total = (weights: readonly number[], valueOf: (view: number) => number): number =>
    costly.reduce((sum, view, k) => sum + weights[k] * valueOf(view), 0);
  const proportions = isDiscrete ? wholeProportions(costs) : undefined;
  const sizeOf = (view: number): number =>
    Math.max(Math.abs(lower[view]), lower[view ^ 1] > -Infinity ? Math.abs(lower[view ^ 1]) : 0);
  isDiscrete = !!proportions && total(proportions.wholes, sizeOf) <= LARGEST_WHOLE;
  const scale = isDiscrete ? proportions!.factor : 1 / costs.reduce((a, b) => Math.max(a, b));
  const weights = isDiscrete ? proportions!.wholes : costs.map((cost) => cost * scale);
  const least = isDiscrete ? total(weights, (view) => lower[view]) : -Infinity;
  const view = 2 * system.addVariable(least, Infinity, isDiscrete);
  const row = { views: [...costly, view ^ 1], coefficients: [...weights, 1], bound: 0 };
  return { view, scale, constant, isDiscrete, row, costly };
}

/** The most that the objective's view may be at a point below the cutoff. */
export function objectiveLimit({ constant, scale, isDiscrete }: Objective, cutoff: number): number {
  const limit = (cutoff - constant) * scale;
  const noise = CONVERSION_ROUNDING * (Math.abs(cutoff) + Math.abs(constant)) * scale;
  if (!isDiscrete) return limit + noise;
  return Math.abs(limit) <= LARGEST_WHOLE ? wholeBelow(limit, noise) : Infinity;
}
