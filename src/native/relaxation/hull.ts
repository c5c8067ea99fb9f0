import { boundChange } from "../core/node.js";
import type { FocusNode, Plugin, Setting } from "../core/plugin.js";

/** Takes the disjuncts that a node has lost out of their lifted hull. */
export function hullWeights({ indexSets, hull }: Setting): Plugin | false {
  if (!hull) return false;
  const { first, count } = indexSets;

  const closeLost = (node: FocusNode): void => {
    for (let d = 0; d < count && !node.isPruned; d++) {
      const alive = indexSets.aliveOf(d);
      for (let k = first[d]; k < first[d + 1]; k++) {
        const { weight, copies } = hull.disjuncts[k];
        if (alive.includes(k) || node.lp.upper(weight) === 0) continue;
        for (const column of [weight, ...copies.values()]) node.apply(boundChange(column, 0, 0));
      }
    }
  };
  return { tighten: closeLost, separate: closeLost };
}
