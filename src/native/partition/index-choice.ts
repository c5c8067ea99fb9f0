import { DenseSimplex } from "../../lp/dense/dense-simplex.js";
import type { Setting } from "../part.js";
import type { NodeInHand } from "../tree/current-node.js";

/**
 * Picks the index set to split. A disjunct far from the LP's vertex makes a small subtree, so the
 * set with the least Σ 1 / distance² is taken: few disjuncts, all of them far.
 */
export class IndexChoice {
  constructor(
    private readonly setting: Setting,
    private readonly node: NodeInHand,
  ) {}

  /** What is left of the chosen set, nearest first; undefined if the node was changed instead. */
  choose(): number[] | undefined {
    const { node } = this;
    const { indexSets } = this.setting;
    const { first, alive, gaps } = indexSets;
    const tableau = node.lp instanceof DenseSimplex && !node.ray ? node.lp : undefined;
    const chosen = this.furthest(tableau);
    const disjuncts: number[] = [];
    for (let k = first[chosen]; k < first[chosen + 1]; k++) {
      if (!alive[k]) continue;
      if (tableau && this.failsRatioTest(tableau, k)) {
        node.apply({ kind: "drop", disjunct: k });
        continue;
      }
      let at = disjuncts.length;
      for (; at > 0 && gaps[disjuncts[at - 1]] > gaps[k]; at--) disjuncts[at] = disjuncts[at - 1];
      disjuncts[at] = k;
    }
    return node.isStale ? undefined : disjuncts;
  }

  private furthest(tableau: DenseSimplex | undefined): number {
    const { first, alive, gaps } = this.setting.indexSets;
    const { violated } = this.node;
    let chosen = violated[0];
    let leastWeight = Infinity;
    for (let v = 0; v < violated.length; v++) {
      let weight = 0;
      for (let k = first[violated[v]]; k < first[violated[v] + 1] && weight < leastWeight; k++) {
        if (!alive[k]) continue;
        const distance = tableau ? this.distanceAlongEdges(tableau, k) : gaps[k];
        weight += 1 / (distance * distance);
      }
      if (weight < leastWeight) {
        chosen = violated[v];
        leastWeight = weight;
      }
    }
    return chosen;
  }

  private distanceAlongEdges(tableau: DenseSimplex, disjunct: number): number {
    const { point } = this.node;
    const bounds = this.setting.indexSets.bounds[disjunct];
    let distance = 0;
    for (let b = 0; b < bounds.length; b++) {
      const { variable, lower, upper } = bounds[b];
      if (point[variable] >= lower && point[variable] <= upper) continue;
      const target = point[variable] < lower ? lower : upper;
      distance = Math.max(distance, tableau.distance(variable, target));
    }
    return distance;
  }

  /** Whether one dual step towards the disjunct already passes the cutoff, or finds no way there. */
  private failsRatioTest(tableau: DenseSimplex, disjunct: number): boolean {
    const { point, lpCutoff } = this.node;
    const bounds = this.setting.indexSets.bounds[disjunct];
    // Once one disjunct is left, the LP has changed under the point.
    for (let b = 0; b < bounds.length && !this.node.isStale; b++) {
      const { variable, lower, upper } = bounds[b];
      if (point[variable] >= lower && point[variable] <= upper) continue;
      if (tableau.rulesOut(variable, point[variable] < lower ? lower : upper, lpCutoff))
        return true;
    }
    return false;
  }
}
