import type { Interval } from "../../convex/interval.js";
import type { FormTable } from "../../dnf/forms.js";
import type { Curve } from "../../dnf/program.js";
import type { Simplex } from "../../lp/simplex.js";
import { unitForm, type Affine } from "../../model/affine.js";
import { BOUND_SAFETY, LARGEST_BOUND, LEAST_SCALE } from "../../numerics/curves.js";
import type { Change, FocusNode } from "../core/plugin.js";

/** A new bound must cut off this share of the range to be worth applying. */
const LEAST_SHARE = 1e-3;

/** Bounds on the variables of an LP. */
export type Bounds = Pick<Simplex, "lower" | "upper">;

/** An argument of a curve as a variable of the LP: z = scale · variable + constant. */
export class Axis {
  readonly variable: number;
  readonly scale: number;

  constructor(
    readonly form: Affine,
    table: FormTable,
    readonly curve: Curve,
  ) {
    if (form.indices.length === 1) {
      [this.variable, this.scale] = [form.indices[0], form.coefficients[0]];
    } else {
      const atOne = table.boundOf({ ...form, lower: 1, upper: 1, origin: curve.origin });
      [this.variable, this.scale] = [atOne.variable, atOne.lower];
    }
  }

  /** What the variable's own bounds and those of the form's columns allow. */
  rangeIn(bounds: Bounds): Interval {
    const { variable, scale } = this;
    const { indices, coefficients, constant } = this.form;
    let low = scale * (scale > 0 ? bounds.lower(variable) : bounds.upper(variable));
    let high = scale * (scale > 0 ? bounds.upper(variable) : bounds.lower(variable));
    if (indices.length !== 1) {
      let [least, most] = [0, 0];
      for (let k = 0; k < indices.length; k++) {
        const first = coefficients[k] * bounds.lower(indices[k]);
        const second = coefficients[k] * bounds.upper(indices[k]);
        least += Math.min(first, second);
        most += Math.max(first, second);
      }
      low = Math.max(low, least);
      high = Math.min(high, most);
    }
    return { lower: low + constant, upper: Math.max(low, high) + constant };
  }

  /** The bounds on the variable that keep the argument between these. */
  within(lower: number, upper: number): Change & { kind: "bound" } {
    const first = (lower - this.form.constant) / this.scale + 0;
    const second = (upper - this.form.constant) / this.scale + 0;
    const { variable } = this;
    return this.scale > 0
      ? { kind: "bound", variable, lower: first, upper: second }
      : { kind: "bound", variable, lower: second, upper: first };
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

export function worthwhile(range: Interval, derived: Interval): Interval {
  const span = range.upper - range.lower;
  const step = span < Infinity ? LEAST_SHARE * span : 0;
  const usable = (end: number, sign: number): number =>
    Math.abs(end) <= LARGEST_BOUND ? widened(end, sign, BOUND_SAFETY) : sign * Infinity;
  const [lower, upper] = [usable(derived.lower, -1), usable(derived.upper, 1)];
  return {
    lower: lower > range.lower + step || changesScale(range.lower, lower) ? lower : -Infinity,
    upper: upper < range.upper - step || changesScale(-range.upper, -upper) ? upper : Infinity,
  };
}

/** Whether a lower bound moves well away from zero. To a logarithm or a quotient, no such step is small. */
export function changesScale(former: number, raised: number): boolean {
  return former >= 0 && raised > Math.max(2 * former, LEAST_SCALE);
}

/** The cell of space that a node gives to a curve: a box of its arguments. */
export class Cell {
  readonly axes: readonly Axis[];
  readonly height: Axis;

  constructor(
    readonly curve: Curve,
    table: FormTable,
  ) {
    this.axes = curve.arguments.map((form) => new Axis(form, table, curve));
    this.height = new Axis(unitForm(curve.column), table, curve);
  }

  boxIn(bounds: Bounds): Interval[] {
    return this.axes.map((axis) => axis.rangeIn(bounds));
  }
}
