import type { Setting } from "../part.js";
import type { NodeInHand } from "../tree/current-node.js";

/** Picks the index set to split. */
export class IndexChoice {
  constructor(
    private readonly setting: Setting,
    private readonly node: NodeInHand,
  ) {}

  /** What is left of the chosen set, most promising first; undefined if the node was changed instead. */
  choose(): number[] | undefined {
    const { indexSets } = this.setting;
    const { violated, point } = this.node;
    const gapOf = (d: number): number => indexSets.gaps[indexSets.nearest(d, point)];
    const furthest = violated.reduce((most, d) => (gapOf(d) > gapOf(most) ? d : most));
    return indexSets.aliveOf(furthest).sort((k, l) => indexSets.gaps[k] - indexSets.gaps[l]);
  }
}
