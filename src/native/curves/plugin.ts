import { beforeDeadline, keepDeadline } from "../../convex/deadline.js";
import { isBounded } from "../../convex/interval.js";
import type { Curve } from "../../dnf/program.js";
import { valueAt } from "../../model/affine.js";
import { TOLERANCE_SHARE } from "../../numerics/tolerances.js";
import type { FocusNode, Plugin, Setting, Split } from "../core/plugin.js";
import { Completion } from "./completion.js";
import { addCuts, capCuts, capsAcross, flatCuts, tangentCuts } from "./cuts.js";
import { Hypograph } from "./hypograph.js";
import { missesAt, type Miss } from "./misses.js";
import { lacksAccuracy, lacksBound } from "./obstacles.js";
import { PointFinder } from "./points.js";
import { Relations } from "./relations.js";
import { argumentsAt, LEAST_DEPTH, rowAbove } from "./rows.js";
import { Shrinker } from "./shrink.js";
import { argumentsAlong, tangentsAcross } from "./unbounded.js";

/** Rounds of cuts before the search is free to branch on a disjunction or an integer. */
const ROUNDS_AT_ROOT = 20;
const ROUNDS_AT_NODE = 3;
/** At one node: rounds of caps between shrinkings, of cuts across rays, and of all kinds. */
const CAP_ROUNDS = 6;
const RAY_ROUNDS = 400;
const RAY_TEST_INTERVAL = 20;
const MOST_ROUNDS = 4000;
/** A cell is shrunk again while some side loses this share. */
const GOOD_SHRINKING = 0.3;
const MOST_SHRINKINGS = 8;
/** Where only tangents are being added, the finish runs at this round and at its powers. */
const FINISH_ROUND = 5;

/** What has been done at the focus node. */
class Visit {
  capRounds = 0;
  tangentRounds = 0;
  shrinkings = 0;
  nextFinish = FINISH_ROUND;
  /** The point that the last tangents were to cut off. */
  lastCut = "";
  readonly triedRoots = new Set<Curve>();
}

/** Enforces the program's curves: tangents for the convex halves, double branching for the rest. */
export class CurvesPlugin implements Plugin {
  private readonly curves: readonly Curve[];
  private readonly hypographs = new Map<Curve, Hypograph>();
  private readonly completion: Completion;
  private readonly points: PointFinder;
  private readonly shrinker: Shrinker;
  private readonly relations: Relations;
  private visit = new Visit();
  /** Once a node without a bound is given up, splitting others like it cannot settle the search. */
  private hasLostBound = false;

  private readonly deadline: number;
  readonly staysOnThread: boolean;

  constructor(setting: Setting) {
    this.deadline = setting.deadline;
    this.staysOnThread = setting.program.curves.some(({ hypograph }) => hypograph);
    const { program, tolerance, hull } = setting;
    const columns = program.columns.slice(0, hull?.firstLifted);
    this.curves = program.curves;
    this.shrinker = new Shrinker(setting);
    for (const [curve, cell] of this.shrinker.cells) {
      if (curve.hypograph) this.hypographs.set(curve, new Hypograph(cell, setting.options));
    }
    this.completion = new Completion({ ...program, columns }, TOLERANCE_SHARE * tolerance);
    this.points = new PointFinder(this.completion);
    this.relations = new Relations(program.curves);
  }

  accepts(point: ArrayLike<number>): boolean {
    return beforeDeadline(this.deadline, () => this.holdsAt(point)) ?? false;
  }

  tighten(node: FocusNode): void {
    this.visit = new Visit();
    this.shrinker.propagate(node);
  }

  separate(node: FocusNode): void {
    this.inTime(node, () => this.cut(node));
  }

  split(node: FocusNode): Split | undefined {
    return this.inTime(node, () => this.cutOrSplit(node));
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

  private cut(node: FocusNode): void {
    if (node.ray) return this.cutRay(node, node.ray);
    if (node.isDiscreteSolution) this.finishLocally(node);
    if (node.isPruned) return;
    if (node.round > (node.depth === 0 ? ROUNDS_AT_ROOT : ROUNDS_AT_NODE)) return;
    const misses = missesAt(this.completion, node.point);
    if (this.pinRoots(node)) return;
    this.addCaps(node, misses);
    this.addTangents(node, misses);
  }

  private cutOrSplit(node: FocusNode): Split | undefined {
    if (node.ray) return this.splitUnbounded(node, node.ray);
    const misses = missesAt(this.completion, node.point);
    if (this.pinRoots(node)) return undefined;
    const above = misses.filter(({ excess }) => excess > 0);
    const hasCaps = this.addCaps(node, above);
    const needsTangents = hasCaps || this.visit.tangentRounds < 2 || !(misses[0]?.excess > 0);
    if ((needsTangents && this.addTangents(node, misses)) || hasCaps) return undefined;
    if (this.shrinkCells(node, above)) return undefined;
    for (const { curve } of above) {
      const split = this.hypographs.get(curve)!.split(node, argumentsAt(curve, node.point));
      if (split) return split;
    }
    if (!this.addTangents(node, misses)) this.giveUp(node, misses[0]?.curve);
    return undefined;
  }

  private finishLocally(node: FocusNode): void {
    const { visit, points } = this;
    const completed = this.completion.complete(node.point);
    const isSlow = visit.tangentRounds >= visit.nextFinish + FINISH_ROUND * visit.capRounds;
    if (!isSlow && !points.improves(node, completed) && !points.isDue()) return;
    if (isSlow) visit.nextFinish *= FINISH_ROUND;
    const { cutoff } = node;
    const supports = points.finish(node, completed);
    if (node.bound >= node.cutoff) return node.prune("solved");
    const hasImproved = node.cutoff < cutoff;
    if (!isSlow && !hasImproved) return;
    for (const { curve: position, tangent } of supports) {
      const curve = this.curves[position];
      node.addCut(rowAbove(curve, tangent));
      // Scaling magnifies rounding too, so it is done only beside a solution that has been kept.
      if (hasImproved) addCuts(node, flatCuts(node, curve, tangent));
    }
  }

  private addTangents(node: FocusNode, misses: readonly Miss[]): boolean {
    const { visit } = this;
    const place = String(node.point);
    if (place === visit.lastCut || node.round > MOST_ROUNDS) return false;
    const below = misses.filter(({ excess }) => excess < 0);
    const cuts = below.flatMap(({ curve }) => tangentCuts(curve, node.point));
    if (!addCuts(node, cuts)) return false;
    visit.lastCut = place;
    visit.tangentRounds++;
    return true;
  }

  private addCaps(node: FocusNode, misses: readonly Miss[]): boolean {
    if (this.visit.capRounds >= CAP_ROUNDS * (1 + this.visit.shrinkings)) return false;
    const cuts = misses.flatMap(({ curve, excess }) =>
      excess > 0 ? capCuts(node, this.hypographs.get(curve)!, excess) : [],
    );
    if (misses.some(({ excess }) => excess > 0)) cuts.push(...this.relations.cutsAt(node));
    if (cuts.length > 0) this.visit.capRounds++;
    return addCuts(node, cuts);
  }

  /** Returns whether the node is worth solving again. */
  private shrinkCells(node: FocusNode, above: readonly Miss[]): boolean {
    if (above.length === 0 || this.visit.shrinkings >= MOST_SHRINKINGS) return false;
    const lost = this.shrinker.shrink(
      node,
      above.map(({ curve }) => curve),
    );
    this.visit.shrinkings = lost >= GOOD_SHRINKING ? this.visit.shrinkings + 1 : MOST_SHRINKINGS;
    return lost > 0;
  }

  /** A root has no tangent at zero. If its argument cannot leave zero, only a bound can say so. */
  private pinRoots(node: FocusNode): boolean {
    const { triedRoots } = this.visit;
    const roots = this.curves.filter(
      (curve) =>
        curve.shape.kind === "negativeSqrt" &&
        !triedRoots.has(curve) &&
        node.point[curve.column] < -LEAST_DEPTH &&
        argumentsAt(curve, node.point)[0] <= LEAST_DEPTH,
    );
    for (const root of roots) triedRoots.add(root);
    return roots.length > 0 && this.shrinker.shrink(node, roots) > 0;
  }

  private cutRay(node: FocusNode, ray: Float64Array): void {
    if (node.round > RAY_ROUNDS) return;
    const isTestDue = node.round % RAY_TEST_INTERVAL === 0 && node.isDiscreteSolution;
    if (isTestDue && this.points.provesUnbounded(node)) return node.declareUnbounded();
    const caps = [...this.hypographs.values()].flatMap((each) => capsAcross(node, each, ray));
    addCuts(node, [...tangentsAcross(this.curves, node.point, ray), ...caps]);
  }

  private splitUnbounded(node: FocusNode, ray: Float64Array): Split | undefined {
    if (this.points.provesUnbounded(node)) return void node.declareUnbounded();
    const moves = (curve: Curve): boolean =>
      ray[curve.column] !== 0 || argumentsAlong(curve, ray).some((rate) => rate !== 0);
    // The ray may be sound, and the node still empty for a curve that does not move along it.
    const missed = missesAt(this.completion, node.point);
    if (this.addCaps(node, missed) || this.addTangents(node, missed)) return undefined;
    const suspects = [...this.curves.filter(moves), ...missed.map(({ curve }) => curve)];
    const turn = suspects.filter((curve) => curve.hypograph && !this.hasLostBound);
    for (let k = 0; k < turn.length; k++) {
      const curve = turn[(node.depth + k) % turn.length];
      const split = this.hypographs.get(curve)!.split(node, argumentsAt(curve, node.point));
      if (split) return split;
    }
    this.hasLostBound = true;
    return void node.abandon(lacksBound(suspects[0] ?? this.curves[0]));
  }

  private giveUp(node: FocusNode, curve = this.curves[0]): void {
    const box = this.hypographs.get(curve)?.cell.boxIn(node.lp) ?? [];
    node.abandon(box.every(isBounded) ? lacksAccuracy(curve) : lacksBound(curve));
  }
}
