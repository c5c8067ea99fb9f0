import type { LpStatus } from "../lp/simplex.js";
import type { CurrentNode, Part, Setting } from "./part.js";
import { intersect, within } from "./tree/path.js";

const MOST_STEPS = 8;

const hasPoint = (status: LpStatus): boolean => status === "optimal" || status === "unbounded";

/**
 * The local finish. A Newton step takes the nearest disjunct of each open disjunction as active,
 * and solves the LP in which the active ones hold. If that is empty, the inactive pieces are let go,
 * so that the step lands where the active ones meet, and the active pieces are chosen again there.
 *
 * With `everywhere` it runs at each node, and otherwise at ever longer intervals.
 */
export function newtonFinish(setting: Setting, everywhere: boolean): Part {
  const { indexSets, program, table } = setting;
  const point = new Float64Array(table.lower.length);
  let calls = 0;
  let nextCall = 0;

  function activeAt(): number[] {
    const active: number[] = [];
    for (let d = 0; d < indexSets.count; d++) {
      if (indexSets.aliveCount[d] > 1) active.push(indexSets.nearest(d, point));
    }
    return active;
  }

  /** A rational polyhedron that holds an integer point holds more of them along each of its rays. */
  function provesUnbounded(): boolean {
    const isIntegral = (j: number): boolean => Math.abs(point[j] - Math.round(point[j])) <= 1e-9;
    return (
      program.curves.length === 0 &&
      program.columns.every(({ integer }, j) => !integer || isIntegral(j))
    );
  }

  function solveForPoint(node: CurrentNode): LpStatus {
    const status = node.solveTrial();
    if (hasPoint(status)) node.lp.readValues(point);
    return status;
  }

  function finishOn(node: CurrentNode, active: readonly number[]): boolean {
    const bounds = active.flatMap((disjunct) => indexSets.bounds[disjunct]);
    const status = within(node.lp, bounds, () => solveForPoint(node));
    const isFeasible = hasPoint(status);
    const isSolution = isFeasible && node.propose(point);
    if (isSolution && status === "unbounded" && provesUnbounded()) node.declareUnbounded();
    return isFeasible;
  }

  function stepTo(node: CurrentNode, active: readonly number[]): boolean {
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
      point.set(node.point);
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
