import { DenseSimplex } from "../../lp/dense/dense-simplex.js";
import type { Setting } from "../part.js";
import type { NodeInHand } from "../tree/current-node.js";

/**
 * Picks the index set to split. A disjunct far from the LP's vertex makes a small subtree, so the
 * set with the least Σ 1 / distance² is taken: few disjuncts, all of them far.
 */
export class IndexChoice {
  /** By disjunct. */
  private readonly distances: Float64Array;

  constructor(
    private readonly setting: Setting,
    private readonly node: NodeInHand,
  ) {
    this.distances = new Float64Array(setting.indexSets.bounds.length);
  }

  /** What is left of the chosen set, nearest first; undefined if the node was changed instead. */
  choose(): number[] | undefined {
    const { node, distances } = this;
    const { indexSets } = this.setting;
    const { first, alive } = indexSets;
    const { violated } = node;
    let chosen = violated[0];
    let leastWeight = Infinity;
    for (let v = 0; v < violated.length; v++) {
      let weight = 0;
      for (let k = first[violated[v]]; k < first[violated[v] + 1] && weight < leastWeight; k++) {
        if (alive[k]) weight += 1 / (distances[k] = this.distanceTo(k)) ** 2;
      }
      if (weight < leastWeight) [chosen, leastWeight] = [violated[v], weight];
    }
    const disjuncts = indexSets.aliveOf(chosen);
    return disjuncts.sort((k, l) => distances[k] - distances[l] || k - l);
  }

  private distanceTo(disjunct: number): number {
    const { lp, point, ray } = this.node;
    const { indexSets } = this.setting;
    if (ray || !(lp instanceof DenseSimplex)) return indexSets.gaps[disjunct];
    const bounds = indexSets.bounds[disjunct];
    let distance = 0;
    for (let b = 0; b < bounds.length; b++) {
      const { variable, lower, upper } = bounds[b];
      const value = point[variable];
      if (value >= lower && value <= upper) continue;
      distance = Math.max(distance, lp.distance(variable, value < lower ? lower : upper));
    }
    return distance;
  }
}
