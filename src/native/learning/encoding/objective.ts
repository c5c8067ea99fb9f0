import type { DisjunctiveProgram } from "../../../dnf/program.js";
import { CONTINUOUS, fixedPart, isFixed } from "./grid.js";
import { addVariable, viewOf, type System } from "./system.js";
import { LARGEST_WHOLE, wholeFloor, wholeProportions } from "./whole-numbers.js";

/** The program's objective is constant + Σ costs[k] · views[k], with positive costs. */
export interface Costs {
  readonly views: readonly number[];
  readonly costs: readonly number[];
  readonly constant: number;
}

/** The program's objective is at most constant + view / scale, and at an optimum equals it. */
export interface Objective extends Costs {
  readonly view: number;
  readonly scale: number;
}

export function costsOf({ objective, columns }: DisjunctiveProgram, scales: Float64Array): Costs {
  const views: number[] = [];
  const costs: number[] = [];
  objective.indices.forEach((column, k) => {
    if (isFixed(columns[column])) return;
    const scale = scales[column] === CONTINUOUS ? 1 : scales[column];
    views.push(viewOf(column, objective.coefficients[k]));
    costs.push(Math.abs(objective.coefficients[k]) / scale);
  });
  return { views, costs, constant: objective.constant + fixedPart(objective, columns) };
}

/** Gives the objective a view of its own. That is discrete if the costs have whole proportions. */
export function addObjective(system: System, terms: Costs): Objective {
  const { views, costs } = terms;
  if (views.length === 0) return { ...terms, view: 2 * addVariable(system, 0, 0, true), scale: 1 };
  if (views.length === 1) return { ...terms, view: views[0], scale: 1 / costs[0] };

  const total = (weights: readonly number[], valueOf: (view: number) => number): number =>
    views.reduce((sum, view, k) => sum + weights[k] * valueOf(view), 0);
  const { lower } = system;
  const sizeOf = (view: number): number => Math.max(-lower[view], -lower[view ^ 1]);
  const proportions = wholeProportions(costs);
  const isDiscrete =
    proportions !== undefined &&
    views.every((view) => system.isDiscrete[view >> 1]) &&
    total(proportions.wholes, sizeOf) <= LARGEST_WHOLE;
  const weights = isDiscrete ? proportions.wholes : costs;
  const least = total(weights, (view) => lower[view]);
  const most = isDiscrete ? total(weights, (view) => -lower[view ^ 1]) : Infinity;
  const view = 2 * addVariable(system, least, most, isDiscrete);
  system.rows.push({ views: [...views, view ^ 1], coefficients: [...weights, 1], bound: 0 });
  return { ...terms, view, scale: isDiscrete ? proportions.factor : 1 };
}

/** The most that the objective's view may be at a point below the cutoff. */
export function objectiveLimit(
  { objective, isDiscrete }: { objective: Objective; isDiscrete: Uint8Array },
  cutoff: number,
): number {
  const limit = (cutoff - objective.constant) * objective.scale;
  return isDiscrete[objective.view >> 1] ? -wholeFloor(-limit) - 1 : limit;
}
