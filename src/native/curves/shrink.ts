import { isConvex } from "../../convex/function.js";
import { isBounded, width, type Interval } from "../../convex/interval.js";
import type { Curve } from "../../dnf/program.js";
import type { LpStatus } from "../../lp/simplex.js";
import { scale, valueAt } from "../../model/affine.js";
import { LEAST_DEPTH, LP_ZERO } from "../../numerics/curves.js";
import type { FocusNode, Setting } from "../core/plugin.js";
import { LP_ACCURACY, withLpBounds, type Greatest } from "../relaxation/lp-bounds.js";
import { widened, type Axis } from "./cell.js";
import { isRoot, type Cells } from "./cells.js";
import type { Miss } from "./miss.js";
import { Narrower } from "./narrower.js";
import { argumentsAt } from "./rows.js";
import type { SideChoice } from "./side-choice.js";
import { tangentsAcross } from "./unbounded.js";
import type { Visit } from "./visit.js";

/** No LP is solved for an end that a known point comes within this share of the side of. */
const NEAR_END = 0.05;
const MOST_AXES = 40;
const RAY_ROUNDS = 20;
/** A cell is shrunk again while some side loses this share. */
const GOOD_SHRINKING = 0.3;
const MOST_SHRINKINGS = 8;
/** With products: the sides that LPs shrink below the root, and the share of the work that they may take. */
const SIDES_AT_NODE = 8;
const SHRINKING_SHARE = 0.4;
/** Shrinking then stops after so many sides in a row that lose little. */
const PATIENCE = 3;

/** Keeps the cells of the curves that need one as small as the node allows. */
export class Shrinker {
  /** What its LPs have taken. */
  private work = 0;
  private readonly roots: readonly Curve[];
  private readonly narrower: Narrower | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly cells: Cells,
    private readonly sides: SideChoice,
  ) {
    const plain = cells.all.filter(({ curve }) => curve.shape.kind !== "supremum");
    this.narrower = cells.kept.length > 0 ? new Narrower(setting, plain, cells.kept) : undefined;
    this.roots = setting.program.curves.filter(isRoot);
  }

  /** By interval arithmetic. An objective that is one column is first bounded by the cutoff. */
  propagate(node: FocusNode): void {
    if (!this.narrower) return;
    const { indices, coefficients, constant } = this.setting.program.objective;
    if (indices.length === 1 && node.cutoff < Infinity) {
      const end = (node.cutoff - constant) / coefficients[0];
      const [lower, upper] = coefficients[0] > 0 ? [-Infinity, end] : [end, Infinity];
      node.apply({ kind: "bound", variable: indices[0], lower, upper });
    }
    this.narrower.narrow(node);
  }

  /** Returns whether the node is worth solving again. */
  shrinkCells(node: FocusNode, visit: Visit, misses: readonly Miss[]): boolean {
    if (misses.length === 0 || visit.shrinkings >= MOST_SHRINKINGS) return false;
    let lost: number;
    if (this.cells.hasGeneralShapes && !this.cells.hasOwnIndices) {
      const isAtRoot = node.depth === 0;
      const isDue = visit.shrinkings === 0 && this.work <= SHRINKING_SHARE * node.work;
      if (!isAtRoot && !isDue) return false;
      const axes = this.sides.ranked(node, misses);
      lost = this.shrink(node, isAtRoot ? axes : axes.slice(0, SIDES_AT_NODE), PATIENCE);
    } else {
      lost = this.shrink(
        node,
        misses.flatMap(({ curve }) => this.cells.of(curve).axes),
      );
    }
    visit.shrinkings = lost >= GOOD_SHRINKING ? visit.shrinkings + 1 : MOST_SHRINKINGS;
    if (lost > 0) visit.boundBeforeCaps = -Infinity;
    return lost > 0;
  }

  /** A root has no tangent at zero. If its argument cannot leave zero, only a bound can say so. */
  pinRoots(node: FocusNode, visit: Visit): boolean {
    const { triedRoots } = visit;
    const roots = this.roots.filter(
      (curve) =>
        (isConvex(curve.shape) || curve.hypograph) &&
        !triedRoots.has(curve) &&
        Math.abs(node.point[curve.column]) > LEAST_DEPTH &&
        argumentsAt(curve, node.point)[0] <= LEAST_DEPTH &&
        (isConvex(curve.shape) || visit.tangentRounds > 2),
    );
    for (const root of roots) triedRoots.add(root);
    const axes = roots.flatMap((root) => this.cells.of(root).axes);
    return roots.length > 0 && this.shrink(node, axes) > 0;
  }

  /**
   * By two LPs for each side, to the part of the node's relaxation that is below the cutoff.
   * Returns the largest share that a side lost. It stops after `patience` sides in a row that lose little.
   */
  private shrink(node: FocusNode, given: readonly Axis[], patience = Infinity): number {
    const axes = [...new Map(given.map((axis) => [axis.variable, axis])).values()].slice(
      0,
      MOST_AXES,
    );
    const { lp, work } = node;
    const before = axes.map((axis) => axis.rangeIn(lp));
    const points = [node.point];
    const extreme = (greatest: Greatest, k: number, sign: number): number => {
      const { form, curve } = axes[k];
      const end = sign > 0 ? before[k].lower : before[k].upper;
      const reach = isBounded(before[k]) ? NEAR_END * width(before[k]) : 0;
      if (points.some((point) => sign * (valueAt(form, point) - end) <= reach)) return end;
      const proven = greatest(scale(form, -sign), () => this.solveBounded(node));
      if (proven === Infinity) return end;
      const point = new Float64Array(lp.columnCount);
      lp.readValues(point);
      points.push(point);
      const value = valueAt(form, point);
      const exponent = curve.shape.kind === "power" ? curve.shape.exponent : 0.5;
      if (isRoot(curve) && value <= LP_ZERO ** Math.max(1, 0.5 / exponent)) return 0;
      return widened(Math.min(sign * value, -proven) * sign, -sign, LP_ACCURACY);
    };

    const derived = [...before];
    withLpBounds(this.setting, node, (greatest) => {
      for (let k = 0, failures = 0; k < axes.length && failures < patience; k++) {
        derived[k] = { lower: extreme(greatest, k, 1), upper: extreme(greatest, k, -1) };
        failures = lostShare(before[k], derived[k]) > NEAR_END ? 0 : failures + 1;
      }
    });
    this.work += node.work - work;
    axes.forEach((axis, k) => axis.narrow(node, derived[k]));
    const lost = Math.max(...axes.map((axis, k) => lostShare(before[k], axis.rangeIn(lp))));
    if (lost > 0) this.propagate(node);
    return lost;
  }

  /** The tangents so far may leave a ray that the curves themselves do not. */
  private solveBounded(node: FocusNode): LpStatus {
    const { lp } = node;
    const { columns, curves } = this.setting.program;
    const [point, ray] = [new Float64Array(columns.length), new Float64Array(columns.length)];
    for (let round = 0; round < RAY_ROUNDS; round++) {
      const status = node.solveTrial();
      if (status !== "unbounded") return status;
      lp.readValues(point);
      lp.readRay(ray);
      const cuts = tangentsAcross(curves, point, ray);
      if (cuts.length === 0) break;
      for (const cut of cuts) lp.addRow(cut);
    }
    return "unbounded";
  }
}

function lostShare(before: Interval, after: Interval): number {
  if (isBounded(before)) return 1 - width(after) / width(before) || 0;
  const infiniteEnds = ({ lower, upper }: Interval): number =>
    Number(lower === -Infinity) + Number(upper === Infinity);
  return Number(infiniteEnds(after) < infiniteEnds(before));
}
