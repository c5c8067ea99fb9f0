import { DenseSimplex } from "../../lp/dense/dense-simplex.js";
import type { Setting } from "../part.js";
import type { NodeInHand } from "../tree/current-node.js";
import type { Branch } from "./pseudo-costs.js";

/** Measures the disjuncts from the vertex of the node in hand, to pick an index set and order it. */
export class IndexChoice {
  constructor(
    private readonly setting: Setting,
    private readonly node: NodeInHand,
  ) {}

  /** What a dual step leaves of a set, nearest first; undefined if the node was changed instead. */
  survivorsOf(disjunction: number): number[] | undefined {
    const { node, tableau } = this;
    const { indexSets } = this.setting;
    const { first, alive, gaps } = indexSets;
    const disjuncts: number[] = [];
    for (let k = first[disjunction]; k < first[disjunction + 1]; k++) {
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

  branchesOf(disjunction: number): Branch[] {
    const { tableau } = this;
    const { indexSets } = this.setting;
    return indexSets.aliveOf(disjunction).map((key) => ({
      key,
      bounds: indexSets.bounds[key],
      distance: tableau ? this.distanceAlongEdges(tableau, key) : indexSets.gaps[key],
      start: this.node.lp.objective,
    }));
  }

  /**
   * A disjunct far from the vertex makes a small subtree, so this is the violated set with the
   * least Σ 1 / distance²: few disjuncts, all of them far.
   */
  furthest(): number {
    const { tableau } = this;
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

  private get tableau(): DenseSimplex | undefined {
    const { lp, ray } = this.node;
    return lp instanceof DenseSimplex && !ray ? lp : undefined;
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
