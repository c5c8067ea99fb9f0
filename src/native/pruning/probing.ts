import type { FocusNode, Plugin, Setting } from "../core/plugin.js";
import { within } from "../core/trials.js";

/** Drops each disjunct whose LP over the cell is empty or cut off: an exact test of its sign there. */
export function disjunctProbing({ indexSets, options }: Setting): Plugin | false {
  if (options.branch !== "space") return false;

  function isImpossible(node: FocusNode, disjunct: number): boolean {
    const status = within(node.lp, indexSets.bounds[disjunct], () =>
      node.solveTrial(node.lpCutoff),
    );
    return status === "infeasible" || status === "cutoff";
  }

  return {
    separate(node) {
      for (const disjunction of node.violated) {
        for (const disjunct of indexSets.aliveOf(disjunction)) {
          if (!node.isPruned && isImpossible(node, disjunct))
            node.apply({ kind: "drop", disjunct });
        }
      }
      node.solveTrial();
    },
  };
}
