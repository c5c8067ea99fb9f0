import type { CurrentNode, Part, Setting } from "../part.js";
import { within } from "../tree/path.js";

/** Drops each disjunct whose LP over the cell is empty or cut off: an exact test of its sign there. */
export function disjunctProbing({ indexSets, program }: Setting): Part {
  const { indices, constant } = program.objective;

  function isImpossible(node: CurrentNode, disjunct: number): boolean {
    const cutoff = indices.length > 0 ? node.cutoff - constant : Infinity;
    const status = within(node.lp, indexSets.bounds[disjunct], () => node.solveTrial(cutoff));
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
