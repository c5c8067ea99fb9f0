import { FormTable } from "../../dnf/forms.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { LAST_SHARE } from "../../numerics/search-tolerances.js";
import { warning } from "../../syntax/diagnostic.js";
import { Partition } from "../branching/partition.js";
import { liftToHull } from "../relaxation/lifting.js";
import { Focus } from "./focus.js";
import { IndexSets } from "./index-sets.js";
import type { Means } from "./means.js";
import { nodeBelow, type Node, type Split } from "./node.js";
import type { Plugin, PluginFactory, Setting } from "./plugin.js";
import type { Reasoner } from "./reasoner.js";
import type { SearchSettings } from "./settings.js";
import type { Statistics } from "./statistics.js";
import { admits } from "./tracer.js";

export const NUMERICAL_TROUBLE = warning(
  "numerical-trouble",
  "a part of the search could not be settled, because rounding spoiled its linear program",
  undefined,
  "rescale the model so that its numbers are closer in size",
);

/** A node takes so many cuts from the pool in each of its first rounds. */
const POOL_CUTS = 10;
const POOL_ROUNDS = 2;

/** What the node solvers of one search have in common. */
export interface Groundwork {
  readonly program: DisjunctiveProgram;
  readonly settings: SearchSettings;
  readonly statistics: Statistics;
  readonly reasoner: Reasoner;
  readonly factories: readonly PluginFactory[];
  readonly searchWithin: Setting["searchWithin"];
}

/** Prunes or splits one node at a time, with the LP and the plugins. */
export class NodeSolver {
  readonly setting: Setting;
  readonly plugins: readonly Plugin[];
  readonly focus: Focus;
  readonly partition: Partition;

  constructor(
    private readonly groundwork: Groundwork,
    means: Means,
    root: Node,
  ) {
    const { settings, reasoner, statistics, factories, searchWithin } = groundwork;
    const { options, tolerance, deadline, tracer, lastPlugin } = settings;
    const isLifted = options.relax === "hull" || means.hull;
    const hull = isLifted ? liftToHull(groundwork.program, means.hull) : undefined;
    const program = hull ? { ...groundwork.program, columns: hull.columns } : groundwork.program;
    const table = new FormTable({ ...program, rows: hull?.rows ?? program.rows });
    const indexSets = new IndexSets(program, table, reasoner.encoding, reasoner.trail);
    const setting = {
      program,
      options,
      tolerance,
      deadline,
      means,
      isHurried: settings.shortSearch !== undefined,
      table,
      indexSets,
      hull,
      searchWithin,
    };
    tracer?.useForms(table);
    this.setting = setting;
    this.plugins = [...factories, lastPlugin].flatMap((build) => {
      const built = [build?.(setting) || []].flat();
      return built.length > 0 && admits(tracer, build!) ? built : [];
    });
    this.focus = new Focus(setting, this.plugins, root, reasoner, statistics, settings);
    this.partition = new Partition(setting, this.plugins, this.focus);
  }

  enter(node: Node): void {
    this.focus.enter(node);
    this.tighten();
  }

  /** Returns a split, or undefined if the node is pruned. */
  settle(deadline: number): Split | undefined | "paused" {
    const { focus, plugins } = this;
    let split: Split | undefined;
    while (!split && !focus.isPruned) {
      const status = focus.relax(deadline);
      if (status === "limit") return "paused";
      if (focus.node.branch && focus.round === 1) this.partition.record(focus.node.branch, status);
      if (status === "trouble") {
        split = this.handleTrouble(false);
        continue;
      }
      if (!focus.isStale) this.takePooledCuts();
      for (const plugin of plugins) if (!focus.isStale) plugin.separate?.(focus);
      if (focus.isStale) {
        if (!focus.isPruned && performance.now() >= deadline) return "paused";
        continue;
      }
      if (focus.depth === 0) this.groundwork.statistics.rootBound ??= focus.bound;
      if (focus.isDiscreteSolution) this.tryAsSolution();
      else if (!focus.isInDive) this.findPoints();
      if (focus.bound >= focus.cutoff) focus.prune("bound");
      if (focus.isStale) continue;
      split = this.partition.split();
      if (!split && !focus.isStale) split = this.handleTrouble(true);
    }
    if (focus.isPruned || !split) return undefined;
    for (const plugin of plugins) split = plugin.amend?.(split, focus) ?? split;
    return split;
  }

  /**
   * Solves the LP where a dive stands, and at a leaf goes on to settle it. `pruned` leaves a conflict
   * on the trail. A split of space is for the tree to make.
   */
  visitDive(isLeaf: boolean): "pruned" | "open" | "stuck" {
    const { focus } = this;
    const { reasoner, settings } = this.groundwork;
    const { root } = focus.path;
    const node = nodeBelow(root, -1, { changes: [], bound: root.bound, depth: 1 });
    const visit = (): "pruned" | "open" | "stuck" => {
      const split = isLeaf ? this.settleLeaf(settings.deadline) : this.relaxOnly(settings.deadline);
      if (focus.prunedBy === "abandoned" || split === "paused") return "stuck";
      if (split) return this.followInDive(split);
      if (!focus.isPruned) return "open";
      this.groundwork.statistics.countPrune(focus.prunedBy!);
      if (!focus.explain()) reasoner.trail.blameDecisions();
      return "pruned";
    };
    focus.path.moveToDive();
    focus.enter(node, true);
    focus.countWork(4 * focus.relaxation.pivotWork + this.setting.indexSets.bounds.length / 20);
    return isLeaf ? focus.path.within(visit, true) : visit();
  }

  private settleLeaf(deadline: number): Split | undefined | "paused" {
    this.tighten();
    return this.settle(deadline);
  }

  private relaxOnly(deadline: number): undefined {
    const { focus } = this;
    const status = focus.relax(deadline);
    if (status === "optimal" && !focus.isPruned && focus.isDiscreteSolution) this.tryAsSolution();
    return undefined;
  }

  private followInDive({ kind, children }: Split): "pruned" | "open" | "stuck" {
    const { trail } = this.groundwork.reasoner;
    const { level } = trail;
    if (kind === "space") return "stuck";
    if (this.focus.path.make(children[0].changes[0]) === "conflict") return "pruned";
    return trail.level > level ? "open" : "stuck";
  }

  private tighten(): void {
    const { focus } = this;
    for (const plugin of this.plugins) if (!focus.isPruned) plugin.tighten?.(focus);
  }

  private findPoints(): void {
    const { focus } = this;
    if (focus.ray) return;
    for (const plugin of this.plugins) {
      if (!focus.isStale && focus.bound < focus.cutoff) plugin.findPoints?.(focus);
    }
  }

  private takePooledCuts(): void {
    const { focus } = this;
    const { pool } = focus;
    if (pool.entries === 0 || focus.ray || focus.depth === 0 || focus.round > POOL_ROUNDS) return;
    focus.countWork(pool.entries / 200);
    for (const row of pool.violatedBy(focus.point, POOL_CUTS))
      focus.apply({ kind: "row", row, isGlobal: true });
  }

  private tryAsSolution(share?: number): void {
    const { focus } = this;
    if (!focus.propose(focus.point, share)) return;
    if (focus.ray && focus.hasObjective) {
      if (this.plugins.every((plugin) => !plugin.accepts)) focus.declareUnbounded();
    } else if (
      this.groundwork.settings.incumbent.meets(focus.bound) ||
      focus.bound >= focus.cutoff
    ) {
      focus.prunedBy = "solved";
    }
  }

  /**
   * Trouble proves nothing, and nor does a point that fails the check. Exact arithmetic gets a try,
   * then the whole tolerance, then a smaller node, before the node is given up.
   */
  private handleTrouble(hasPoint: boolean): Split | undefined {
    const { focus } = this;
    if (!focus.isExact) return void (focus.isExact = true);
    if (hasPoint && focus.isDiscreteSolution) this.tryAsSolution(LAST_SHARE);
    if (focus.isPruned) return undefined;
    const split = this.partition.splitBlindly();
    if (!split) focus.abandon(NUMERICAL_TROUBLE);
    return split;
  }
}
