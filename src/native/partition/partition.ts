import type { LpStatus } from "../../lp/simplex.js";
import { warning } from "../../syntax/diagnostic.js";
import { splitsSpace } from "../options.js";
import type { Part, Setting, Split } from "../part.js";
import type { NodeInHand } from "../tree/current-node.js";
import { splitBox } from "./box.js";
import { IndexChoice } from "./index-choice.js";
import { splitIndexSet } from "./index-split.js";
import { integerBranches, splitInteger, splitOnBranches } from "./integer.js";
import { PseudoCosts, type Branch } from "./pseudo-costs.js";

const TINY_CELL = warning(
  "cell-too-small",
  "a cell that cannot be split further still holds an undecided disjunction",
  undefined,
  "let the search split index sets too, with --branch double",
);

/** Decides what to split at the node in hand: an index set, the cell, or what a part owns. */
export class Partition {
  private readonly indexChoice: IndexChoice;
  private readonly history: PseudoCosts | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly parts: readonly Part[],
    private readonly node: NodeInHand,
  ) {
    this.indexChoice = new IndexChoice(setting, node);
    const keyCount = setting.indexSets.bounds.length + 2 * setting.table.columnCount;
    this.history = setting.long?.history ? new PseudoCosts(keyCount, node) : undefined;
  }

  record(branch: Branch, status: LpStatus): void {
    this.history?.record(branch, status);
  }

  /** Undefined if the node was changed instead, or if nothing is left to split. */
  split(): Split | undefined {
    const { node } = this;
    if (this.history && !node.ray && !node.isDiscreteSolution)
      return this.splitByHistory(this.history);
    if (node.violated.length > 0) return this.splitForDisjunctions();
    if (node.fractional.length > 0) return splitInteger(node, node.fractional);
    for (const part of this.parts) {
      if (!node.ray && part.accepts?.(node.point)) continue;
      const split = part.split?.(node);
      if (split || node.isStale) return split;
    }
    // The point failed once rounded: a large coefficient has made a tiny fraction matter.
    const leaking = node.findFractional(0);
    return leaking.length > 0 ? splitInteger(node, leaking) : undefined;
  }

  /** A split that needs no LP solution. */
  splitBlindly(): Split | undefined {
    const { indexSets } = this.setting;
    const open = indexSets.aliveCount.findIndex((count) => count > 1);
    return open < 0 ? undefined : splitIndexSet(this.setting, indexSets.aliveOf(open));
  }

  /** The distance from the LP's point to the disjunction that is furthest from holding. */
  residual(): number {
    const { indexSets } = this.setting;
    const { violated, point } = this.node;
    const gapOf = (d: number): number => indexSets.gapAt(indexSets.nearest(d, point), point);
    return violated.reduce((most, d) => Math.max(most, gapOf(d)), 0);
  }

  private splitForDisjunctions(): Split | undefined {
    const { node, setting } = this;
    const { options } = setting;
    const onlySpace = options.branch === "space";
    if (onlySpace || (splitsSpace(options) && node.depth % 2 === 1)) {
      const cell = this.parts.find((part) => part.splitCell);
      const split = cell ? cell.splitCell!(node) : splitBox(setting, node);
      if (split || node.isStale) return split;
      if (onlySpace && node.fractional.length > 0) return splitInteger(node, node.fractional);
      if (onlySpace) return this.closeTinyCell();
    }
    const disjuncts = this.indexChoice.survivorsOf(this.indexChoice.furthest());
    return disjuncts && splitIndexSet(setting, disjuncts);
  }

  private splitByHistory(history: PseudoCosts): Split | undefined {
    const { node, setting, indexChoice } = this;
    const { violated, fractional } = node;
    const firstIntegerKey = setting.indexSets.bounds.length;
    const candidates = [
      ...violated.map((disjunction) => indexChoice.branchesOf(disjunction)),
      ...fractional.map((column) => integerBranches(node, column, firstIntegerKey + 2 * column)),
    ];
    const best = history.best(candidates);
    if (best >= violated.length) return splitOnBranches(candidates[best]);
    const disjuncts = indexChoice.survivorsOf(violated[best]);
    if (!disjuncts) return undefined;
    const { kind, children } = splitIndexSet(setting, disjuncts);
    if (children.length < disjuncts.length) return { kind, children };
    const branchOf = (k: number): Branch =>
      candidates[best].find(({ key }) => key === disjuncts[k])!;
    return { kind, children: children.map(({ changes }, k) => ({ changes, branch: branchOf(k) })) };
  }

  private closeTinyCell(): undefined {
    const { node } = this;
    node.propose(node.point);
    if (node.bound >= node.cutoff) node.prune("solved");
    else node.abandon(TINY_CELL);
    return undefined;
  }
}
