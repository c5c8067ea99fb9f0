import { rangeOf } from "../../convex/evaluate.js";
import type { Interval } from "../../convex/interval.js";
import { narrowArguments } from "../../convex/narrow.js";
import type { FormTable } from "../../dnf/forms.js";
import type { Curve } from "../../dnf/program.js";
import type { Simplex } from "../../lp/simplex.js";
import { unitForm, type Affine } from "../../model/affine.js";
import type { Change, FocusNode } from "../core/plugin.js";

/** Bounds are kept this much wider, relative to their size, than they are computed. */
const SAFETY = 1e-12;
/** A new bound must cut off this share of the range to be worth applying. */
const LEAST_SHARE = 1e-3;
const LARGEST_BOUND = 1e12;

/** An argument of a curve as a variable of the LP: z = scale · variable + constant. */
class Axis {
  readonly variable: number;
  private readonly scale: number;

  constructor(
    readonly form: Affine,
    table: FormTable,
    readonly curve: Curve,
  ) {
    const atOne = table.boundOf({ ...form, lower: 1, upper: 1, origin: curve.origin });
    this.variable = atOne.variable;
    this.scale = 1 / atOne.lower;
  }

  /** What the variable's own bounds and those of the form's columns allow. */
  rangeIn(lp: Simplex): Interval {
    const { indices, coefficients, constant } = this.form;
    const ends = (factor: number, variable: number): number[] => {
      const [first, second] = [factor * lp.lower(variable), factor * lp.upper(variable)];
      return factor > 0 ? [first, second] : [second, first];
    };
    let [least, most] = [0, 0];
    indices.forEach((column, k) => {
      const [low, high] = ends(coefficients[k], column);
      least += low;
      most += high;
    });
    const [low, high] = ends(this.scale, this.variable);
    const lower = Math.max(low, least) + constant;
    return { lower, upper: Math.max(lower, Math.min(high, most) + constant) };
  }

  within(lower: number, upper: number): Change {
    const [first, second] = [lower, upper].map((end) => (end - this.form.constant) / this.scale);
    const ends = this.scale > 0 ? { lower: first, upper: second } : { lower: second, upper: first };
    return { kind: "bound", variable: this.variable, ...ends };
  }

  /** Applies derived bounds where they gain enough. */
  narrow(node: FocusNode, derived: Interval): void {
    const { lower, upper } = worthwhile(this.rangeIn(node.lp), derived);
    if (lower > -Infinity || upper < Infinity) node.apply(this.within(lower, upper));
  }
}

/** Zero stays zero: the root of any allowance there would be far larger than the allowance. */
export function widened(end: number, sign: number, allowance: number): number {
  return end === 0 ? 0 : end + sign * allowance * (1 + Math.abs(end));
}

function worthwhile(range: Interval, derived: Interval): Interval {
  const span = range.upper - range.lower;
  const step = span < Infinity ? LEAST_SHARE * span : 0;
  const usable = (end: number, sign: number): number =>
    Math.abs(end) <= LARGEST_BOUND ? widened(end, sign, SAFETY) : sign * Infinity;
  const [lower, upper] = [usable(derived.lower, -1), usable(derived.upper, 1)];
  return {
    lower: lower > range.lower + step ? lower : -Infinity,
    upper: upper < range.upper - step ? upper : Infinity,
  };
}

/** The cell of space that a node gives to a curve: a box of its arguments. */
export class Cell {
  readonly axes: readonly Axis[];
  private readonly height: Axis;

  constructor(
    readonly curve: Curve,
    table: FormTable,
  ) {
    this.axes = curve.arguments.map((form) => new Axis(form, table, curve));
    this.height = new Axis(unitForm(curve.column), table, curve);
  }

  boxIn(lp: Simplex): Interval[] {
    return this.axes.map((axis) => axis.rangeIn(lp));
  }

  /** Bounds t by the range of f, and the arguments by that of t. */
  propagate(node: FocusNode): void {
    const { shape } = this.curve;
    if (shape.kind === "supremum") return;
    const box = this.boxIn(node.lp);
    this.height.narrow(node, rangeOf(shape, box));
    const narrowed = narrowArguments(shape, box, this.height.rangeIn(node.lp));
    narrowed.forEach((range, k) => this.axes[k].narrow(node, range));
  }
}
