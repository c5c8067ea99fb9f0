import { beforeDeadline, keepDeadline } from "../../convex/deadline.js";
import { isConvex } from "../../convex/function.js";
import type { Curve } from "../../dnf/program.js";
import { valueAt } from "../../model/affine.js";
import { TOLERANCE_SHARE } from "../../numerics/tolerances.js";
import type { FocusNode, Plugin, Setting, Split } from "../core/plugin.js";
import { Cells, type Misses } from "./cells.js";
import { Completion } from "./completion.js";
import { Composites } from "./composites.js";
import { missesAt } from "./misses.js";
import { PointFinder } from "./points.js";
import { Separator } from "./separator.js";
import { Shrinker } from "./shrink.js";
import { SideChoice } from "./side-choice.js";
import { Splitter } from "./splitter.js";
import { argumentsAlong } from "./unbounded.js";
import { FINISH_ROUND, Visit } from "./visit.js";

/** Rounds of cuts before the search is free to branch on a disjunction or an integer. */
const ROUNDS_AT_ROOT = 20;
const ROUNDS_AT_NODE = 3;
/** Where an index set is still to be split: the share of the gap that a round must close, and the least miss to cut. */
const LEAST_ROUND_GAIN = 0.1;
const LEAST_INNER_MISS = 1e-3;
/** At one node: rounds of cuts across rays. */
const RAY_ROUNDS = 400;
const RAY_TEST_INTERVAL = 20;
/** A cell competes with the index sets where its curves are missed by this share of the gap. */
const RIVAL_SHARE = 0.25;
const SMALL_MISS = 0.1;

/** Enforces the program's curves: tangents for the convex halves, double branching for the rest. */
export class CurvesPlugin implements Plugin {
  private readonly curves: readonly Curve[];
  private readonly cells: Cells;
  private readonly completion: Completion;
  private readonly composites: Composites;
  private readonly points: PointFinder;
  private readonly sides: SideChoice;
  private readonly shrinker: Shrinker;
  private readonly separator: Separator;
  private readonly splitter: Splitter;
  private visit = new Visit();

  private readonly deadline: number;
  readonly staysOnThread: boolean;

  constructor(setting: Setting) {
    const { program, tolerance, hull } = setting;
    const columns = program.columns.slice(0, hull?.firstLifted);
    const cells = (this.cells = new Cells(setting));
    this.deadline = setting.deadline;
    this.curves = program.curves;
    this.staysOnThread = cells.hasOwnIndices;
    this.completion = new Completion({ ...program, columns }, TOLERANCE_SHARE * tolerance);
    this.composites = new Composites(this.completion.program);
    this.points = new PointFinder(this.completion);
    this.sides = new SideChoice(setting, cells);
    this.shrinker = new Shrinker(setting, cells, this.sides);
    this.separator = new Separator(setting, cells, this.composites);
    this.splitter = new Splitter(setting, cells, this.completion, this.sides);
  }

  accepts(point: ArrayLike<number>): boolean {
    return beforeDeadline(this.deadline, () => this.holdsAt(point)) ?? false;
  }

  tighten(node: FocusNode): void {
    this.visit = new Visit();
    this.sides.enter(node);
    this.shrinker.propagate(node);
  }

  separate(node: FocusNode): void {
    this.inTime(node, () => this.cut(node));
  }

  /** From a point that is not discrete yet: its integers are rounded, and its nearest disjuncts held. */
  findPoints(node: FocusNode): void {
    const { points } = this;
    if (!points.isAffordable(node) || !points.turns.fractional.take()) return;
    this.inTime(node, () => points.finish(node, this.completion.complete(node.point)));
  }

  split(node: FocusNode): Split | undefined {
    return this.inTime(node, () => this.cutOrSplit(node));
  }

  rivalSplit(node: FocusNode): Split | undefined {
    if (!this.cells.hasGeneralShapes || this.cells.hasOwnIndices) return undefined;
    const { hard } = this.missesAt(node);
    const isCostly = this.sides.costOf(node, hard) >= RIVAL_SHARE * (node.cutoff - node.bound);
    return isCostly ? this.sides.split(node, hard) : undefined;
  }

  /** Work that the deadline cuts short leaves the node unfinished, and the search stops there. */
  private inTime<Result>(node: FocusNode, work: () => Result): Result | undefined {
    const done = beforeDeadline(this.deadline, () => {
      keepDeadline();
      return { result: work() };
    });
    if (!done) node.repeat();
    return done?.result;
  }

  private holdsAt(point: ArrayLike<number>): boolean {
    const { program, tolerance } = this.completion;
    const completed = this.completion.complete(point);
    const [claimed, actual] = [point, completed].map((at) => valueAt(program.objective, at));
    const isAsClaimed = Math.abs(actual - claimed) <= tolerance * Math.max(1, Math.abs(actual));
    return isAsClaimed && this.completion.isSolution(completed);
  }

  private missesAt(node: FocusNode, least = 0): Misses {
    return this.cells.sort(node, missesAt(this.completion, this.composites, node.point, least));
  }

  private cut(node: FocusNode): void {
    if (node.ray) return this.cutRay(node, node.ray);
    if (node.isDiscreteSolution) this.finishLocally(node);
    if (node.isPruned) return;
    if (node.round > (node.depth === 0 ? ROUNDS_AT_ROOT : ROUNDS_AT_NODE)) return;
    const isInner = node.depth > 0 && !node.isDiscreteSolution;
    const gain = node.bound - this.visit.boundBeforeRound;
    if (isInner && gain < LEAST_ROUND_GAIN * (node.cutoff - node.bound) && node.round > 1) return;
    this.visit.boundBeforeRound = node.bound;
    const { convex, hard } = this.missesAt(node, isInner ? LEAST_INNER_MISS : 0);
    if (this.shrinker.pinRoots(node, this.visit)) return;
    this.separator.addCaps(node, this.visit, hard);
    this.separator.addTangents(node, this.visit, convex);
  }

  private cutOrSplit(node: FocusNode): Split | undefined {
    if (node.ray) return this.splitUnbounded(node, node.ray);
    const { visit, separator, shrinker, splitter } = this;
    const { all, convex, hard } = this.missesAt(node);
    if (shrinker.pinRoots(node, visit)) return undefined;
    const hasCaps = separator.addCaps(node, visit, hard);
    const needsTangents = hasCaps || visit.tangentRounds < 2 || all[0] !== hard[0];
    if ((needsTangents && separator.addTangents(node, visit, convex)) || hasCaps) return undefined;
    let split = hard.length > 0 ? splitter.splitFailing(node) : undefined;
    if (split || shrinker.shrinkCells(node, visit, hard)) return split;
    split = splitter.splitCells(node, hard);
    if (
      split ||
      separator.addTangents(node, visit, convex) ||
      separator.addLastCaps(node, visit, hard)
    )
      return split;
    const general = convex.filter(({ curve }) => !isConvex(curve.shape));
    return splitter.splitCells(node, general) ?? splitter.giveUp(node, all[0]?.curve);
  }

  private finishLocally(node: FocusNode): void {
    const { visit, points } = this;
    const completed = this.completion.complete(node.point);
    const isLate = visit.tangentRounds >= visit.nextFinish + FINISH_ROUND * visit.capRounds;
    const isSlow = isLate && (visit.nextFinish > FINISH_ROUND || points.isAffordable(node));
    if (isLate) visit.nextFinish *= FINISH_ROUND;
    if (!isSlow && !points.improves(node, completed) && !this.isFinishDue(node)) return;
    const { cutoff } = node;
    const finish = points.finish(node, completed);
    if (node.bound >= node.cutoff) return node.prune("solved");
    const hasImproved = node.cutoff < cutoff;
    if (isSlow || hasImproved) this.separator.addSupports(node, finish, hasImproved);
  }

  /** The first points of a node say little where its cell has just changed. */
  private isFinishDue(node: FocusNode): boolean {
    const { points, visit } = this;
    const isAffordable = node.cutoff === Infinity || points.isAffordable(node);
    if (!this.cells.hasGeneralShapes) return isAffordable && points.turns.any.take();
    if (node.round < 2 || (visit.hasAskedFinish && node.depth > 0)) return false;
    visit.hasAskedFinish = true;
    if (this.isNearlyFeasible(node) && points.turns.nearlyFeasible.take()) return true;
    return isAffordable && points.turns.any.take();
  }

  /** Whether mending the point's curves would leave it well below the cutoff. */
  private isNearlyFeasible(node: FocusNode): boolean {
    const { all } = this.missesAt(node);
    if (all.length === 0 || all[0].size > SMALL_MISS) return false;
    return this.sides.costOf(node, all) < RIVAL_SHARE * (node.cutoff - node.bound);
  }

  private cutRay(node: FocusNode, ray: Float64Array): void {
    if (node.round > RAY_ROUNDS) return;
    const isTestDue = node.round % RAY_TEST_INTERVAL === 0 && node.isDiscreteSolution;
    if (isTestDue && this.points.provesUnbounded(node)) return node.declareUnbounded();
    this.separator.cutAcross(node, ray);
  }

  private splitUnbounded(node: FocusNode, ray: Float64Array): Split | undefined {
    if (this.points.provesUnbounded(node)) return void node.declareUnbounded();
    const { visit, separator } = this;
    const moves = (curve: Curve): boolean =>
      ray[curve.column] !== 0 || argumentsAlong(curve, ray).some((rate) => rate !== 0);
    // The ray may be sound, and the node still empty for a curve that does not move along it.
    const { all, convex, hard } = this.missesAt(node);
    if (separator.addCaps(node, visit, hard) || separator.addTangents(node, visit, convex))
      return undefined;
    return this.splitter.splitOpenCell(node, [
      ...this.curves.filter(moves),
      ...all.map(({ curve }) => curve),
    ]);
  }
}
