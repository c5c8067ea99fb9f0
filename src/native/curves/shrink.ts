import { isBounded, width, type Interval } from "../../convex/interval.js";
import type { Curve } from "../../dnf/program.js";
import type { LpStatus } from "../../lp/simplex.js";
import { scale, valueAt } from "../../model/affine.js";
import type { FocusNode, Setting } from "../core/plugin.js";
import { LP_ACCURACY, withLpBounds, type Greatest } from "../relaxation/lp-bounds.js";
import { Cell, widened } from "./cell.js";
import { tangentsAcross } from "./unbounded.js";

/** A smaller argument of a root is what rounding left of a zero. */
const LP_ZERO = 1e-11;
/** No LP is solved for an end that a known point comes within this share of the side of. */
const NEAR_END = 0.05;
const MOST_AXES = 40;
const RAY_ROUNDS = 20;

/** Keeps the cells of the curves that need one as small as the node allows. */
export class Shrinker {
  readonly cells = new Map<Curve, Cell>();

  constructor(private readonly setting: Setting) {
    for (const curve of setting.program.curves) {
      const needsCell = curve.hypograph || curve.shape.kind === "negativeSqrt";
      if (needsCell) this.cells.set(curve, new Cell(curve, setting.table));
    }
  }

  /** By interval arithmetic. An objective that is one column is first bounded by the cutoff. */
  propagate(node: FocusNode): void {
    const { indices, coefficients, constant } = this.setting.program.objective;
    if (this.cells.size > 0 && indices.length === 1 && node.cutoff < Infinity) {
      const end = (node.cutoff - constant) / coefficients[0];
      const [lower, upper] = coefficients[0] > 0 ? [-Infinity, end] : [end, Infinity];
      node.apply({ kind: "bound", variable: indices[0], lower, upper });
    }
    for (const cell of this.cells.values()) cell.propagate(node);
  }

  /**
   * By two LPs for each side, to the part of the node's relaxation that is below the cutoff.
   * Returns the largest share that a side lost.
   */
  shrink(node: FocusNode, curves: readonly Curve[]): number {
    const axes = curves.flatMap((curve) => this.cells.get(curve)!.axes).slice(0, MOST_AXES);
    const { lp } = node;
    const before = axes.map((axis) => axis.rangeIn(lp));
    const points = [node.point];
    const extreme = (greatest: Greatest, k: number, sign: number): number => {
      const { form, curve } = axes[k];
      const end = sign > 0 ? before[k].lower : before[k].upper;
      const reach = isBounded(before[k]) ? NEAR_END * width(before[k]) : 0;
      if (points.some((point) => sign * (valueAt(form, point) - end) <= reach)) return end;
      if (greatest(scale(form, -sign), () => this.solveBounded(node)) === Infinity) return end;
      const point = new Float64Array(lp.columnCount);
      lp.readValues(point);
      points.push(point);
      const value = valueAt(form, point);
      if (curve.shape.kind === "negativeSqrt" && value <= LP_ZERO) return 0;
      return widened(value, -sign, LP_ACCURACY);
    };

    const derived = withLpBounds(this.setting, node, (greatest) =>
      axes.map((_, k) => ({ lower: extreme(greatest, k, 1), upper: extreme(greatest, k, -1) })),
    );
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
