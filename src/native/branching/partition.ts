import { snapToColumns } from "../../dnf/feasibility.js";
import type { Row } from "../../dnf/program.js";
import { rowHolds } from "../../numerics/row-test.js";
import { TOLERANCE_SHARE } from "../../numerics/tolerances.js";
import type { LpStatus } from "../../lp/simplex.js";
import { warning } from "../../syntax/diagnostic.js";
import { splitsSpace } from "../options.js";
import type { Focus } from "../core/focus.js";
import type { Branch, Plugin, Setting, Split } from "../core/plugin.js";
import { middleOf } from "../core/ranges.js";
import { splitBox, splitRange } from "./box.js";
import { IndexChoice } from "./index-choice.js";
import { splitIndexSet } from "./index-split.js";
import { integerBranches, mostFractional, splitInteger } from "./integer.js";
import { KindChoice } from "./kind-choice.js";
import { ReliabilityBranching } from "./reliability.js";

const TINY_CELL = warning(
  "cell-too-small",
  "a cell that cannot be split further still holds an undecided disjunction",
  undefined,
  "let the search split index sets too, with --branch double",
);

/** Halving a wider range with no LP to prune the halves would not end in time. */
const WIDEST_BLIND_RANGE = 1024;

/** Decides what to split at the focus node: an index set, the cell, or what a plugin owns. */
export class Partition {
  private readonly indexChoice: IndexChoice;
  private readonly history: ReliabilityBranching | undefined;
  private readonly kinds = new KindChoice();

  constructor(
    private readonly setting: Setting,
    private readonly plugins: readonly Plugin[],
    private readonly node: Focus,
  ) {
    this.indexChoice = new IndexChoice(setting, node);
    const keyCount = setting.indexSets.bounds.length + 2 * setting.table.columnCount;
    this.history = setting.means.history ? new ReliabilityBranching(keyCount, node) : undefined;
  }

  record(branch: Branch, status: LpStatus): void {
    this.history?.record(branch, status);
  }

  /** Undefined if the node was changed instead, or if nothing is left to split. */
  split(): Split | undefined {
    const { node, kinds } = this;
    const isFree = this.setting.options.branch === "auto" && !node.isInDive && !node.ray;
    if (!isFree || node.cutoff === Infinity) return this.splitInOrder();
    kinds.survives(node.node, node.cutoff);
    let rival: Split | undefined;
    if (!node.isDiscreteSolution)
      for (const each of this.plugins) rival ??= each.rivalSplit?.(node);
    const split = rival && kinds.prefersSpace ? rival : this.splitInOrder();
    if (rival && split) kinds.chose(node.node, split);
    return split;
  }

  /** Disjunctions and integers go first. */
  private splitInOrder(): Split | undefined {
    const { node } = this;
    if (this.history && !node.ray && !node.isInDive && !node.isDiscreteSolution)
      return this.splitByHistory(this.history);
    if (node.violated.length > 0) return this.splitForDisjunctions();
    if (node.fractional.length > 0) return this.splitColumn(mostFractional(node, node.fractional));
    for (const plugin of this.plugins) {
      if (!node.ray && plugin.accepts?.(node.point)) continue;
      const split = plugin.split?.(node);
      if (split || node.isStale) return split;
    }
    return this.splitWhereFailed();
  }

  /** A split that needs no LP solution. */
  splitBlindly(): Split | undefined {
    const { setting, node } = this;
    const { indexSets } = setting;
    for (let d = 0; d < indexSets.count; d++) {
      if (indexSets.isOpen(d)) return splitIndexSet(setting, indexSets.aliveOf(d));
    }
    const { lp } = node;
    const widthOf = (j: number): number => lp.upper(j) - lp.lower(j);
    const column = node.integers.find((j) => widthOf(j) > 0 && widthOf(j) <= WIDEST_BLIND_RANGE);
    if (column === undefined) return undefined;
    const middle = Math.floor(middleOf(lp.lower(column), lp.upper(column)));
    return splitRange("integer", column, middle, middle + 1, false);
  }

  /** The LP's point is as good as discrete, and yet fails the check: split what it fails on. */
  private splitWhereFailed(): Split | undefined {
    const { setting, node } = this;
    const { program, indexSets, tolerance } = setting;
    const leaking = node.findFractional(0);
    if (leaking.length > 0) return this.splitColumn(mostFractional(node, leaking));
    const point = snapToColumns(program, node.point);
    const fails = (row: Row): boolean =>
      !rowHolds(row, program.columns, point, TOLERANCE_SHARE * tolerance);
    const failing = program.rows.filter(fails);
    for (const [d, { disjuncts }] of program.disjunctions.entries()) {
      if (!disjuncts.every((rows) => rows.some(fails))) continue;
      const alive = indexSets.aliveOf(d);
      if (indexSets.isOpen(d)) return splitIndexSet(setting, alive);
      failing.push(...disjuncts[alive[0] - indexSets.first[d]].filter(fails));
    }
    const isOpen = (j: number): boolean =>
      indexSets.isInteger(j) && node.lp.lower(j) < node.lp.upper(j);
    const column = failing.flatMap(({ indices }) => indices).find(isOpen);
    if (column !== undefined) return this.splitColumn(column);
    // A row of integers that are all fixed fails wherever the reals go.
    const isDecided = (row: Row): boolean =>
      row.indices.every((j) => indexSets.isInteger(j)) &&
      !rowHolds(row, program.columns, point, tolerance);
    if (failing.some(isDecided)) node.prune("infeasible");
    return undefined;
  }

  private splitColumn(column: number): Split {
    return splitInteger(this.node, this.node.node, column, this.keyOf(column));
  }

  private keyOf(column: number): number {
    return this.setting.indexSets.bounds.length + 2 * column;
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
      const cell = this.plugins.find((plugin) => plugin.splitCell);
      const split = cell ? cell.splitCell!(node) : splitBox(setting, node);
      if (split || node.isStale) return split;
      if (onlySpace && node.fractional.length > 0)
        return this.splitColumn(mostFractional(node, node.fractional));
      if (onlySpace) return this.closeTinyCell();
    }
    const disjuncts = this.indexChoice.survivorsOf(this.indexChoice.furthest());
    return disjuncts && splitIndexSet(setting, disjuncts);
  }

  private splitByHistory(history: ReliabilityBranching): Split | undefined {
    const { node, setting, indexChoice } = this;
    const { violated, fractional } = node;
    const candidates = [
      ...violated.map((disjunction) => indexChoice.branchesOf(disjunction)),
      ...fractional.map((column) => integerBranches(node, column, this.keyOf(column))),
    ];
    const best = history.best(candidates);
    if (node.isStale) return undefined;
    if (best >= violated.length) return this.splitColumn(fractional[best - violated.length]);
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
