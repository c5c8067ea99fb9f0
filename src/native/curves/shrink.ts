import { isBounded, width, type Interval } from "../../convex/interval.js";
import type { Curve } from "../../dnf/program.js";
import type { LpStatus } from "../../lp/simplex.js";
import { scale, valueAt } from "../../model/affine.js";
import type { FocusNode, Setting } from "../core/plugin.js";
import { LP_ACCURACY, withLpBounds, type Greatest } from "../relaxation/lp-bounds.js";
import { widened, type Axis, type Cell } from "./cell.js";
import { Narrower } from "./narrower.js";
import { tangentsAcross } from "./unbounded.js";

/** A smaller argument of a root is what rounding left of a zero. */
const LP_ZERO = 1e-11;
/** No LP is solved for an end that a known point comes within this share of the side of. */
const NEAR_END = 0.05;
const MOST_AXES = 40;
const RAY_ROUNDS = 20;

/** Keeps the cells of the curves that need one as small as the node allows. */
export class Shrinker {
  /** What its LPs have taken. */
  work = 0;
  private readonly narrower: Narrower | undefined;

  /** `kept` are the cells whose size matters to the relaxation. */
  constructor(
    private readonly setting: Setting,
    cells: readonly Cell[],
    kept: readonly Cell[],
  ) {
    const plain = cells.filter(({ curve }) => curve.shape.kind !== "supremum");
    this.narrower = kept.length > 0 ? new Narrower(setting, plain, kept) : undefined;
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

  /**
   * By two LPs for each side, to the part of the node's relaxation that is below the cutoff.
   * Returns the largest share that a side lost. It stops after `patience` sides in a row that lose little.
   */
  shrink(node: FocusNode, given: readonly Axis[], patience = Infinity): number {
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
      if (isRoot(curve) && value <= LP_ZERO ** (0.5 / exponent)) return 0;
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

/** Whether the curve's slope is infinite where its argument is zero, though its value is not. */
export function isRoot({ shape }: Curve): boolean {
  return (
    shape.kind === "negativeSqrt" ||
    (shape.kind === "power" && shape.exponent > 0 && shape.exponent < 1)
  );
}

function lostShare(before: Interval, after: Interval): number {
  if (isBounded(before)) return 1 - width(after) / width(before) || 0;
  const infiniteEnds = ({ lower, upper }: Interval): number =>
    Number(lower === -Infinity) + Number(upper === Infinity);
  return Number(infiniteEnds(after) < infiniteEnds(before));
}
