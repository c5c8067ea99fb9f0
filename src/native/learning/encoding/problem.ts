import type { DisjunctiveProgram } from "../../../dnf/program.js";
import { findResources, type Resources } from "../structure/resources.js";
import { encode, type Encoding } from "./encode.js";
import { gridScales } from "./grid.js";
import { closeHorizon } from "./horizon.js";
import { addObjective, costsOf, type Objective } from "./objective.js";
import { forEachInequality, isUnitRow, systemOf, type System } from "./system.js";

/** All that the search needs to know about a program. It is the same on every thread. */
export interface Problem extends Encoding, Resources {
  readonly program: DisjunctiveProgram;
  /** By column. */
  readonly scales: Float64Array;
  /** By view. */
  readonly lower: readonly number[];
  /** By variable. */
  readonly isDiscrete: Uint8Array;
  readonly objective: Objective;
  /** The variables that the search fixes. The rest then follow, by `completion`. */
  readonly decisions: readonly number[];
  /**
   * Differences hold when every variable is at its lower bound, or every one at its upper bound.
   * Where neither is best for the objective, or a variable is continuous, it takes an LP.
   */
  readonly completion: "lower" | "upper" | "lp";
}

/** Undefined where the search might not end: for curves, and where needed bounds are missing. */
export function problemOf(program: DisjunctiveProgram, tolerance: number): Problem | undefined {
  if (program.curves.length > 0) return undefined;
  const scales = gridScales(program, tolerance);
  const system = systemOf(program, scales);
  const costs = costsOf(program, scales);
  if (costs.views.some((view) => system.lower[view] === -Infinity)) return undefined;
  if (!closeHorizon(system)) return undefined;

  const { decisions, completion } = planDecisions(program, system, costs.views);
  const resources = findResources(system);
  const objective = addObjective(system, costs);
  const { edges, sums, nogoods, meanings } = encode(system);
  return {
    program,
    scales,
    lower: system.lower,
    isDiscrete: new Uint8Array(system.isDiscrete.map(Number)),
    objective,
    decisions: [...meanings.keys(), ...decisions],
    completion,
    edges,
    sums,
    nogoods,
    meanings,
    ...resources,
  };
}

/** Integer columns that occur only in differences need no decisions, just as real ones do not. */
function planDecisions(
  { columns }: DisjunctiveProgram,
  system: System,
  costViews: readonly number[],
): Pick<Problem, "decisions" | "completion"> {
  const { lower, isDiscrete } = system;
  const integers = columns.flatMap(({ integer }, column) => (integer ? [column + 1] : []));
  const isGeneral = new Uint8Array(isDiscrete.length);
  forEachInequality(system, (row) => {
    const { views } = row;
    if (isUnitRow(row, system) && (views.length === 1 || (views[0] + views[1]) % 2 === 1)) return;
    for (const view of views) isGeneral[view >> 1] = 1;
  });
  const isBinary = (variable: number): boolean =>
    lower[2 * variable] + lower[2 * variable + 1] >= -1;
  if (isDiscrete.every(Boolean)) {
    for (const decisions of [integers.filter((v) => isGeneral[v] || isBinary(v)), integers]) {
      const decided = new Set(decisions);
      const left = costViews.filter((view) => !decided.has(view >> 1));
      if (left.every((view) => view % 2 === 0)) return { decisions, completion: "lower" };
      if (left.every((view) => view % 2 === 1)) return { decisions, completion: "upper" };
    }
  }
  return { decisions: integers, completion: "lp" };
}
