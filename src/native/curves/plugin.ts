import { beforeDeadline, keepDeadline } from "../../convex/deadline.js";
import { divisorOf } from "../../convex/evaluate.js";
import { isConvex } from "../../convex/function.js";
import { holdsZero, isBounded } from "../../convex/interval.js";
import type { Curve } from "../../dnf/program.js";
import { valueAt } from "../../model/affine.js";
import { TOLERANCE_SHARE } from "../../numerics/tolerances.js";
import { splitIndexSet } from "../branching/index-split.js";
import type { FocusNode, Plugin, Setting, Split } from "../core/plugin.js";
import { Cell } from "./cell.js";
import { Completion } from "./completion.js";
import { addCuts, capCuts, capsAcross, enclosingCuts, flatCuts, tangentCuts } from "./cuts.js";
import { enclosingRows, isConvexSide } from "./enclosure.js";
import { Hypograph } from "./hypograph.js";
import { missesAt, type Miss } from "./misses.js";
import { MultipliedRows } from "./multiplied-rows.js";
import { isUndefinedAtLimit, lacksAccuracy, lacksBound, refuseUnbounded } from "./obstacles.js";
import { PointFinder } from "./points.js";
import { productTable } from "./product-table.js";
import { cutsRay } from "./rays.js";
import { Relations } from "./relations.js";
import { argumentsAt, LEAST_DEPTH, rowAbove } from "./rows.js";
import { isRoot, Shrinker } from "./shrink.js";
import { SideChoice } from "./side-choice.js";
import { Triangles } from "./triangles.js";
import { argumentsAlong, tangentsAcross } from "./unbounded.js";

/** Rounds of cuts before the search is free to branch on a disjunction or an integer. */
const ROUNDS_AT_ROOT = 20;
const ROUNDS_AT_NODE = 3;
/** Where an index set is still to be split: the share of the gap that a round must close, and the least miss to cut. */
const LEAST_ROUND_GAIN = 0.1;
const LEAST_INNER_MISS = 1e-3;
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

/** With products: rounds of caps at the root and below it, and the share of the gap that one must close. */
const CAPS_AT_ROOT = 20;
const CAPS_AT_NODE = 3;
const LEAST_CAP_GAIN = 0.02;
/** With products: the sides that LPs shrink below the root, and the share of the work that they may take. */
const SIDES_AT_NODE = 8;
const SHRINKING_SHARE = 0.4;
/** Shrinking stops after so many sides in a row that lose little. */
const PATIENCE = 3;

/** A cell competes with the index sets where its curves are missed by this share of the gap. */
const RIVAL_SHARE = 0.25;

/** What has been done at the focus node. */
class Visit {
  capRounds = 0;
  /** The bound before the last round of caps. */
  boundBeforeCaps = -Infinity;
  boundBeforeRound = -Infinity;
  tangentRounds = 0;
  shrinkings = 0;
  nextFinish = FINISH_ROUND;
  hasAskedFinish = false;
  /** The point that the last tangents were to cut off. */
  lastCut = NaN;
  readonly triedRoots = new Set<Curve>();
}

/** The curves that a point misses: on a side where cuts alone will mend that, and on any other. */
interface Misses {
  readonly all: readonly Miss[];
  readonly convex: readonly Miss[];
  readonly hard: readonly Miss[];
}

/** Enforces the program's curves: tangents for the convex halves, double branching for the rest. */
export class CurvesPlugin implements Plugin {
  private readonly curves: readonly Curve[];
  private readonly cells = new Map<Curve, Cell>();
  private readonly hypographs = new Map<Curve, Hypograph>();
  private readonly completion: Completion;
  private readonly points: PointFinder;
  private readonly shrinker: Shrinker;
  private readonly sides: SideChoice;
  /** Cuts that tie several curves together. */
  private readonly joint: readonly { cutsAt: Relations["cutsAt"] }[];
  private readonly hasGeneralShapes: boolean;
  private visit = new Visit();
  /** Once a node without a bound is given up, splitting others like it cannot settle the search. */
  private hasLostBound = false;

  private readonly deadline: number;
  readonly staysOnThread: boolean;

  constructor(private readonly setting: Setting) {
    const { program, tolerance, hull, table, options } = setting;
    const columns = program.columns.slice(0, hull?.firstLifted);
    this.deadline = setting.deadline;
    this.curves = program.curves;
    const needsCell = (curve: Curve): boolean =>
      curve.hypograph || !isConvex(curve.shape) || isRoot(curve);
    const kept = this.curves.filter(needsCell);
    const hasCell = (curve: Curve): boolean =>
      needsCell(curve) ||
      (kept.length > 0 && curve.arguments.every(({ indices }) => indices.length === 1));
    for (const curve of this.curves.filter(hasCell)) {
      const cell = new Cell(curve, table);
      this.cells.set(curve, cell);
      if (curve.hypograph && isConvex(curve.shape)) {
        this.hypographs.set(curve, new Hypograph(cell, curve.shape, options));
      }
    }
    this.staysOnThread = [...this.hypographs.keys()].some(hasOwnIndex);
    this.hasGeneralShapes = this.curves.some(({ shape }) => !isConvex(shape));
    this.shrinker = new Shrinker(
      setting,
      [...this.cells.values()],
      kept.map((curve) => this.cells.get(curve)!),
    );
    this.sides = new SideChoice(setting, this.cells);
    this.completion = new Completion({ ...program, columns }, TOLERANCE_SHARE * tolerance);
    this.points = new PointFinder(this.completion);
    const products = productTable(this.hasGeneralShapes ? this.curves : []);
    this.joint = [
      new Relations(this.curves),
      new MultipliedRows(setting, products),
      new Triangles(products),
    ];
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

  split(node: FocusNode): Split | undefined {
    return this.inTime(node, () => this.cutOrSplit(node));
  }

  rivalSplit(node: FocusNode): Split | undefined {
    if (!this.hasGeneralShapes || this.staysOnThread) return undefined;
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
    const all = missesAt(this.completion, node.point, least);
    const [convex, hard] = [new Array<Miss>(), new Array<Miss>()];
    for (const miss of all) {
      const { curve, excess } = miss;
      const isEasy = isConvex(curve.shape)
        ? excess < 0
        : isConvexSide(this.cells.get(curve)!, node.lp, node.point, -Math.sign(excess));
      (isEasy ? convex : hard).push(miss);
    }
    return { all, convex, hard };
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
    if (this.pinRoots(node)) return;
    this.addCaps(node, hard);
    this.addTangents(node, convex);
  }

  private cutOrSplit(node: FocusNode): Split | undefined {
    if (node.ray) return this.splitUnbounded(node, node.ray);
    const { all, convex, hard } = this.missesAt(node);
    if (this.pinRoots(node)) return undefined;
    const hasCaps = this.addCaps(node, hard);
    const needsTangents = hasCaps || this.visit.tangentRounds < 2 || all[0] !== hard[0];
    if ((needsTangents && this.addTangents(node, convex)) || hasCaps) return undefined;
    const split = hard.length > 0 ? this.splitFailing(node) : undefined;
    if (split || this.shrinkCells(node, hard)) return split;
    const general = convex.filter(({ curve }) => !isConvex(curve.shape));
    return (
      this.splitCells(node, hard) ??
      (this.addTangents(node, convex)
        ? undefined
        : (this.splitCells(node, general) ?? this.giveUp(node, all[0]?.curve)))
    );
  }

  /** A disjunction that holds only for the LP's values of the curves is split before their cells are. */
  private splitFailing(node: FocusNode): Split | undefined {
    const { indexSets, options } = this.setting;
    if (options.branch === "space" || indexSets.count === 0) return undefined;
    const failing = this.completion.failingDisjunctions(this.completion.complete(node.point));
    const open = failing.find((d) => indexSets.isOpen(d));
    if (open === undefined) return undefined;
    const gapOf = (disjunct: number): number => indexSets.gapAt(disjunct, node.point);
    return splitIndexSet(
      this.setting,
      indexSets.aliveOf(open).sort((k, l) => gapOf(k) - gapOf(l)),
    );
  }

  private splitCells(node: FocusNode, misses: readonly Miss[]): Split | undefined {
    const plain = misses.filter(({ curve }) => !hasOwnIndex(curve));
    let split = plain[0] === misses[0] ? this.sides.split(node, plain) : undefined;
    for (const { curve } of misses.filter((miss) => hasOwnIndex(miss.curve))) {
      split ??= this.hypographs.get(curve)?.split(node, argumentsAt(curve, node.point));
    }
    return split ?? this.sides.split(node, plain);
  }

  private finishLocally(node: FocusNode): void {
    const { visit, points } = this;
    const completed = this.completion.complete(node.point);
    const isLate = visit.tangentRounds >= visit.nextFinish + FINISH_ROUND * visit.capRounds;
    const isSlow = isLate && (visit.nextFinish > FINISH_ROUND || points.isAffordable(node));
    if (isLate) visit.nextFinish *= FINISH_ROUND;
    if (!isSlow && !points.improves(node, completed) && !this.isFinishDue(node)) return;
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

  /** The first points of a node say little where its cell has just changed. */
  private isFinishDue(node: FocusNode): boolean {
    if (node.cutoff < Infinity && !this.points.isAffordable(node)) return false;
    if (!this.hasGeneralShapes) return this.points.isDue();
    if (node.round < 2 || (this.visit.hasAskedFinish && node.depth > 0)) return false;
    this.visit.hasAskedFinish = true;
    return this.points.isDue();
  }

  private addTangents(node: FocusNode, misses: readonly Miss[]): boolean {
    const { visit } = this;
    if (misses.length === 0 || node.round > MOST_ROUNDS) return false;
    const place = fingerprintOf(node.point);
    if (place === visit.lastCut) return false;
    const [global, local] = [true, false].map((isGlobal) =>
      misses.filter(({ curve }) => isConvex(curve.shape) === isGlobal),
    );
    const tangents = global.flatMap(({ curve }) => tangentCuts(curve, node.point));
    const others = local.flatMap(({ curve, excess }) =>
      enclosingCuts(node, this.cells.get(curve)!, excess, 0),
    );
    if (tangents.length + others.length === 0) return false;
    for (const tangent of tangents) node.addCut(tangent, true);
    addCuts(node, others);
    visit.lastCut = place;
    visit.tangentRounds++;
    return true;
  }

  private addCaps(node: FocusNode, misses: readonly Miss[]): boolean {
    const { visit } = this;
    const most = !this.hasGeneralShapes
      ? CAP_ROUNDS
      : node.depth === 0
        ? CAPS_AT_ROOT
        : CAPS_AT_NODE;
    if (misses.length === 0 || visit.capRounds >= most * (1 + visit.shrinkings)) return false;
    const gap = node.cutoff - node.bound;
    const hasStalled =
      node.depth > 0 && node.bound - visit.boundBeforeCaps < LEAST_CAP_GAIN * gap && gap < Infinity;
    if (this.hasGeneralShapes && hasStalled) return false;
    visit.boundBeforeCaps = node.bound;
    const cuts = misses.flatMap(({ curve, excess }) => {
      const hypograph = this.hypographs.get(curve);
      return hypograph
        ? capCuts(node, hypograph, excess)
        : enclosingCuts(node, this.cells.get(curve)!, excess);
    });
    cuts.push(...this.joint.flatMap((each) => each.cutsAt(node)));
    if (cuts.length > 0) visit.capRounds++;
    return addCuts(node, cuts);
  }

  /** Returns whether the node is worth solving again. */
  private shrinkCells(node: FocusNode, misses: readonly Miss[]): boolean {
    if (misses.length === 0 || this.visit.shrinkings >= MOST_SHRINKINGS) return false;
    const { shrinker } = this;
    let lost: number;
    if (this.hasGeneralShapes && !this.staysOnThread) {
      const isAtRoot = node.depth === 0;
      const isDue = this.visit.shrinkings === 0 && shrinker.work <= SHRINKING_SHARE * node.work;
      if (!isAtRoot && !isDue) return false;
      const axes = this.sides.ranked(node, misses);
      lost = shrinker.shrink(node, isAtRoot ? axes : axes.slice(0, SIDES_AT_NODE), PATIENCE);
    } else
      lost = shrinker.shrink(
        node,
        misses.flatMap(({ curve }) => this.cells.get(curve)!.axes),
      );
    this.visit.shrinkings = lost >= GOOD_SHRINKING ? this.visit.shrinkings + 1 : MOST_SHRINKINGS;
    if (lost > 0) this.visit.boundBeforeCaps = -Infinity;
    return lost > 0;
  }

  /** A root has no tangent at zero. If its argument cannot leave zero, only a bound can say so. */
  private pinRoots(node: FocusNode): boolean {
    const { triedRoots } = this.visit;
    const roots = this.curves.filter(
      (curve) =>
        isRoot(curve) &&
        (isConvex(curve.shape) || curve.hypograph) &&
        !triedRoots.has(curve) &&
        Math.abs(node.point[curve.column]) > LEAST_DEPTH &&
        argumentsAt(curve, node.point)[0] <= LEAST_DEPTH &&
        (isConvex(curve.shape) || this.visit.tangentRounds > 2),
    );
    for (const root of roots) triedRoots.add(root);
    const axes = roots.flatMap((root) => this.cells.get(root)!.axes);
    return roots.length > 0 && this.shrinker.shrink(node, axes) > 0;
  }

  private cutRay(node: FocusNode, ray: Float64Array): void {
    if (node.round > RAY_ROUNDS) return;
    const isTestDue = node.round % RAY_TEST_INTERVAL === 0 && node.isDiscreteSolution;
    if (isTestDue && this.points.provesUnbounded(node)) return node.declareUnbounded();
    const caps = [...this.hypographs.values()].flatMap((each) => capsAcross(node, each, ray));
    const enclosing = [...this.cells.values()]
      .flatMap((cell) =>
        [1, -1].flatMap((sign) => enclosingRows(cell, node.lp, node.point, sign, ray)),
      )
      .filter((row) => cutsRay(row, ray));
    addCuts(node, [...tangentsAcross(this.curves, node.point, ray), ...caps, ...enclosing]);
  }

  private splitUnbounded(node: FocusNode, ray: Float64Array): Split | undefined {
    if (this.points.provesUnbounded(node)) return void node.declareUnbounded();
    const moves = (curve: Curve): boolean =>
      ray[curve.column] !== 0 || argumentsAlong(curve, ray).some((rate) => rate !== 0);
    // The ray may be sound, and the node still empty for a curve that does not move along it.
    const { all, convex, hard } = this.missesAt(node);
    if (this.addCaps(node, hard) || this.addTangents(node, convex)) return undefined;
    const suspects = [...this.curves.filter(moves), ...all.map(({ curve }) => curve)];
    const isSplit = (curve: Curve): boolean => curve.hypograph || !isConvex(curve.shape);
    const turn = this.hasLostBound ? [] : suspects.filter(isSplit);
    for (let k = 0; k < turn.length; k++) {
      const curve = turn[(node.depth + k) % turn.length];
      const hypograph = this.hypographs.get(curve);
      const split = hypograph
        ? hypograph.split(node, argumentsAt(curve, node.point))
        : this.sides.splitOpenSide(node, curve);
      if (split) return split;
    }
    this.hasLostBound = true;
    const general = suspects.find(({ shape }) => !isConvex(shape));
    if (!general) return void node.abandon(lacksBound(suspects[0] ?? this.curves[0]));
    const variables = this.unboundedVariables(node, general);
    if (variables.length > 0 && node.hasObjective && !node.isInDive)
      refuseUnbounded(this.setting.program, general, variables);
    return this.giveUp(node, suspects.find((curve) => this.nearsPole(node, curve)) ?? general);
  }

  private unboundedVariables({ lp }: FocusNode, curve: Curve): number[] {
    return [...this.completion.columnsBehind(curve.arguments)]
      .filter((j) => j < this.setting.program.variableCount)
      .filter((j) => lp.upper(j) - lp.lower(j) === Infinity);
  }

  private nearsPole(node: FocusNode, curve: Curve): boolean {
    const position = curve.shape.kind === "nonzero" ? 0 : divisorOf(curve.shape);
    return (
      position !== undefined && holdsZero(this.cells.get(curve)!.axes[position].rangeIn(node.lp))
    );
  }

  private giveUp(node: FocusNode, curve = this.curves[0]): undefined {
    const hasCell = curve.hypograph || !isConvex(curve.shape);
    const box = hasCell ? this.cells.get(curve)!.boxIn(node.lp) : [];
    if (this.nearsPole(node, curve)) node.abandon(isUndefinedAtLimit(curve));
    else node.abandon(box.every(isBounded) ? lacksAccuracy(curve) : lacksBound(curve));
    return undefined;
  }
}

/** Whether it is a maximum over a continuum of indices, which can be split as well as its cell. */
function hasOwnIndex({ shape }: Curve): boolean {
  return shape.kind === "norm" || shape.kind === "supremum";
}

/** A hash of the point's bits. */
function fingerprintOf(point: Float64Array): number {
  const words = new Int32Array(point.buffer, point.byteOffset, 2 * point.length);
  return words.reduce((hash, word) => Math.imul(hash ^ word, 0x01000193) ^ (hash >>> 15), 0);
}
