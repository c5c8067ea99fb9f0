import type { LpStatus } from "../../lp/simplex.js";
import { NO_DISTANCE } from "../../numerics/search-tolerances.js";
import { splitsSpace } from "../options.js";
import type { FocusNode, Plugin, Setting } from "../core/plugin.js";
import { intersect, within } from "../core/trials.js";

const MOST_STEPS = 8;

const hasPoint = (status: LpStatus): boolean => status === "optimal" || status === "unbounded";

/**
 * The local finish. A Newton step takes the nearest disjunct of each open disjunction as active,
 * and solves the LP in which the active ones hold. If that is empty, the inactive pieces are let go,
 * so that the step lands where the active ones meet, and the active pieces are chosen again there.
 *
 * Where space is split it runs at each node, and otherwise at ever longer intervals.
 */
export function newtonFinish({ indexSets, program, table, options }: Setting): Plugin | false {
  if (indexSets.count === 0) return false;
  const everywhere = splitsSpace(options);
  let point = new Float64Array(0);
  let calls = 0;
  let nextCall = 0;

  function activeAt(): number[] {
    const active: number[] = [];
    for (let d = 0; d < indexSets.count; d++) {
      if (indexSets.isOpen(d)) active.push(indexSets.nearest(d, point));
    }
    return active;
  }

  /** A rational polyhedron that holds an integer point holds more of them along each of its rays. */
  function provesUnbounded(): boolean {
    const isIntegral = (j: number): boolean =>
      Math.abs(point[j] - Math.round(point[j])) <= NO_DISTANCE;
    return (
      program.curves.length === 0 &&
      program.columns.every(({ integer }, j) => !integer || isIntegral(j))
    );
  }

  function solveForPoint(node: FocusNode): LpStatus {
    const status = node.solveTrial();
    if (hasPoint(status)) node.lp.readValues(point);
    return status;
  }

  function finishOn(node: FocusNode, active: readonly number[]): boolean {
    const bounds = active.flatMap((disjunct) => indexSets.bounds[disjunct]);
    const status = within(node.lp, bounds, () => solveForPoint(node));
    const isFeasible = hasPoint(status);
    const isSolution = isFeasible && node.propose(point);
    if (isSolution && status === "unbounded" && provesUnbounded()) node.declareUnbounded();
    return isFeasible;
  }

  function stepTo(node: FocusNode, active: readonly number[]): boolean {
    const { lp } = node;
    lp.push();
    for (const disjunct of active) {
      for (const other of indexSets.aliveOf(indexSets.owner[disjunct])) {
        if (other === disjunct) continue;
        for (const { variable } of indexSets.bounds[other])
          lp.setBounds(variable, -Infinity, Infinity);
      }
    }
    for (const disjunct of active) {
      for (const bound of indexSets.bounds[disjunct]) {
        const { variable } = bound;
        intersect(lp, { variable, lower: table.lower[variable], upper: table.upper[variable] });
        intersect(lp, bound);
      }
    }
    const hasLanded = hasPoint(solveForPoint(node));
    lp.pop();
    return hasLanded;
  }

  return {
    separate(node) {
      if (node.violated.length === 0 || (!everywhere && calls++ < nextCall)) return;
      nextCall = 4 * calls + 32;
      point = node.point.slice();
      let former = "";
      for (let step = 0; step < MOST_STEPS; step++) {
        const active = activeAt();
        if (String(active) === former || finishOn(node, active) || !stepTo(node, active)) break;
        former = String(active);
      }
      node.solveTrial();
    },
  };
}
