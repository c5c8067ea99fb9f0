import { DenseSimplex } from "../../lp/dense/dense-simplex.js";
import type { Branch, FocusNode, Setting } from "../core/plugin.js";

const LOOKAHEAD_PIVOTS = 30;
/** A survivor is solved twice, which outweighs the saving where pivots are dearer than this. */
const LOOKAHEAD_ENTRIES = 4000;

/** Measures the disjuncts from the vertex of the focus node, to pick an index set and order it. */
export class IndexChoice {
  constructor(
    private readonly setting: Setting,
    private readonly node: FocusNode,
  ) {}

  /** What a look ahead leaves of a set, nearest first; undefined if the node was changed instead. */
  survivorsOf(disjunction: number): number[] | undefined {
    const { node, tableau } = this;
    const { indexSets, options } = this.setting;
    const { first, gaps } = indexSets;
    const disjuncts: number[] = [];
    for (let k = first[disjunction]; k < first[disjunction + 1]; k++) {
      if (indexSets.isDropped(k)) continue;
      let at = disjuncts.length;
      for (; at > 0 && gaps[disjuncts[at - 1]] > gaps[k]; at--) disjuncts[at] = disjuncts[at - 1];
      disjuncts[at] = k;
    }
    if (!tableau || node.isInDive) return disjuncts;

    // Most children of a wide set fail in their first LP, which costs less here than as a node.
    // The nearest is likely to survive, and so are all until there is a cutoff.
    const cutoff = node.lpCutoff;
    const mostFail = disjuncts.length > 2 && (cutoff < Infinity || !node.hasObjective);
    const isSmall = tableau.rowCount * tableau.columnCount <= LOOKAHEAD_ENTRIES;
    const pivots = mostFail && isSmall && options.branch === "auto" ? LOOKAHEAD_PIVOTS : 0;
    const survivors: number[] = [];
    const failures: number[] = [];
    for (let k = 0; k < disjuncts.length; k++) {
      const fails = this.isRuledOut(tableau, disjuncts[k], cutoff, k > 0 ? pivots : 0);
      (fails ? failures : survivors).push(disjuncts[k]);
    }
    for (let k = 0; k < failures.length; k++) node.apply({ kind: "drop", disjunct: failures[k] });
    if (node.isStale) return undefined;
    // Propagation may have dropped more, or enforced one that the point already satisfies.
    if (indexSets.isOpen(disjunction)) return survivors.filter((k) => !indexSets.isDropped(k));
    return void node.repeat();
  }

  branchesOf(disjunction: number): Branch[] {
    const { tableau } = this;
    const { indexSets } = this.setting;
    return indexSets.aliveOf(disjunction).map((key) => ({
      key,
      change: { kind: "choose", disjunct: key },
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
    const { indexSets } = this.setting;
    const { first, gaps } = indexSets;
    const { violated } = this.node;
    let chosen = violated[0];
    let leastWeight = Infinity;
    for (let v = 0; v < violated.length; v++) {
      let weight = 0;
      for (let k = first[violated[v]]; k < first[violated[v] + 1] && weight < leastWeight; k++) {
        if (indexSets.isDropped(k)) continue;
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

  private isRuledOut(
    tableau: DenseSimplex,
    disjunct: number,
    cutoff: number,
    pivots: number,
  ): boolean {
    const { point } = this.node;
    const bounds = this.setting.indexSets.bounds[disjunct];
    for (let b = 0; b < bounds.length; b++) {
      const { variable, lower, upper } = bounds[b];
      if (point[variable] >= lower && point[variable] <= upper) continue;
      const target = point[variable] < lower ? lower : upper;
      if (tableau.rulesOut(variable, target, cutoff, bounds.length === 1 ? pivots : 0)) return true;
    }
    return false;
  }
}
