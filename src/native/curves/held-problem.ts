// With the integers and the disjuncts of a point held, what is left of a program is written as a
// smooth problem: equations and bounds.
import { divisorOf, leastArgument, rangeOf, valueOf } from "../../convex/evaluate.js";
import { isBilinear, isConvex } from "../../convex/function.js";
import { WHOLE_LINE } from "../../convex/interval.js";
import { termOf, type Equation, type SmoothProblem } from "../../convex/local/problem.js";
import type { SupremumModel } from "../../convex/local/supremum-model.js";
import { remembered } from "../../convex/remember.js";
import { denseOf } from "../../convex/vector.js";
import { Box } from "../../dnf/box.js";
import type { Curve, DisjunctiveProgram } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";
import { dot, unitForm, valueAt, type Affine, type Linear } from "../../model/affine.js";
import { NO_WIDTH, ON_BOUND, RANGE_SLACK } from "../../numerics/curves.js";
import type { Completion } from "./completion.js";

const PROPAGATION_PASSES = 3;

/** The curves' columns whose bounds constrain their arguments: presolve turns a row into that. */
const boundedValues = remembered(({ columns, curves }: DisjunctiveProgram): Set<number> => {
  const box = new Box(columns);
  const slack = (end: number): number => (Number.isFinite(end) ? RANGE_SLACK * Math.abs(end) : 0);
  const bounded = curves.filter(({ column, shape, arguments: forms }) => {
    const sides = forms.map((form) => box.rangeOf(form));
    const { lower, upper } = shape.kind === "supremum" ? WHOLE_LINE : rangeOf(shape, sides);
    return box.lower[column] > lower + slack(lower) || box.upper[column] < upper - slack(upper);
  });
  return new Set(bounded.map(({ column }) => column));
});

/** The program's columns come first, then slacks and the arguments of curves. */
export class HeldProblem implements SmoothProblem {
  readonly cost: number[];
  readonly lower: number[];
  readonly upper: number[];
  readonly start: number[];
  readonly equations: Equation[] = [];
  readonly equationOf = new Map<Curve, number>();
  /** A row that comes to a bound has none. */
  readonly equationOfRow = new Map<LpRow, number>();

  constructor(
    private readonly completion: Completion,
    start: ArrayLike<number>,
    private readonly models: ReadonlyMap<Curve, SupremumModel>,
  ) {
    const { columns, objective } = completion.program;
    this.start = columns.map(({ integer }, j) => (integer ? Math.round(start[j]) : start[j]));
    this.lower = columns.map(({ integer, lower }, j) => (integer ? this.start[j] : lower));
    this.upper = columns.map(({ integer, upper }, j) => (integer ? this.start[j] : upper));
    this.cost = denseOf(objective, columns.length);
  }

  /** False if the rows are seen to be infeasible. */
  state(rows: readonly LpRow[]): boolean {
    const { program } = this.completion;
    const bounded = boundedValues(program);
    const used = this.completion.columnsBehind([
      program.objective,
      ...rows,
      ...[...bounded].map(unitForm),
    ]);
    const live = this.completion.orderedCurves.filter(
      ({ column, shape }) => used.has(column) && shape.kind !== "nonzero",
    );
    if (!this.holdWhatIsForced(rows, live)) return false;
    // A bound that only repeats the range of a function would get in the way of the steps.
    for (const { column, shape } of live) {
      if (!bounded.has(column) && shape.kind !== "norm" && this.lower[column] < this.upper[column])
        [this.lower[column], this.upper[column]] = [-Infinity, Infinity];
    }
    const [bounds, others] = [true, false].map((isShort) =>
      rows.filter((row) => this.split(row).indices.length <= 1 === isShort),
    );
    for (const row of bounds) this.addRow(row);
    for (const curve of live) this.addCurve(curve);
    for (const row of others) this.addRow(row);
    this.start.forEach((value, j) => {
      const isIdle = j < program.columns.length && !used.has(j);
      if (isIdle || !(this.lower[j] < this.upper[j])) this.hold(j, value);
    });
    return true;
  }

  /** Starts again from an optimum, with the variables beside a bound held on it. False if there are none. */
  holdAtBounds(point: Float64Array): boolean {
    let hasHeld = false;
    point.forEach((value, j) => {
      const reach = ON_BOUND * Math.max(1, Math.abs(value));
      const end = [this.lower[j], this.upper[j]].find((each) => Math.abs(value - each) <= reach);
      this.start[j] = value;
      if (end === undefined || this.lower[j] === this.upper[j]) return;
      this.hold(j, end);
      hasHeld = true;
    });
    return hasHeld;
  }

  private hold(j: number, value: number): void {
    this.start[j] = Math.min(Math.max(value, this.lower[j]), this.upper[j]);
    this.lower[j] = this.upper[j] = this.start[j];
  }

  private confine(j: number, lower: number, upper: number): void {
    this.lower[j] = Math.min(Math.max(this.lower[j], lower), this.upper[j]);
    this.upper[j] = Math.max(Math.min(this.upper[j], upper), this.lower[j]);
  }

  /** The method needs room between the bounds, which an idle unit's flows do not have. */
  private holdWhatIsForced(rows: readonly LpRow[], curves: readonly Curve[]): boolean {
    const { lower, upper } = this;
    const box = new Box(
      lower.map((_, j) => ({ lower: lower[j], upper: upper[j], integer: false })),
    );
    const isHeld = (j: number): boolean =>
      box.upper[j] - box.lower[j] <=
        NO_WIDTH * Math.min(1, upper[j] - lower[j]) * Math.max(1, Math.abs(box.lower[j])) &&
      box.lower[j] > -Infinity;
    for (let pass = 0, seen = -1; pass < PROPAGATION_PASSES && seen < box.trail.length; pass++) {
      seen = box.trail.length;
      if (!rows.every((row) => box.propagate(row))) return false;
      for (const { column, shape, arguments: forms } of curves) {
        const isZero = (form: Affine): boolean =>
          form.indices.every(isHeld) && valueAt(form, box.lower) === 0;
        const factors =
          shape.kind === "product" ? forms : shape.kind === "quotient" ? [forms[0]] : [];
        if (factors.some(isZero)) box.restrict(column, 0, 0);
        if (!forms.every(({ indices }) => indices.every(isHeld))) continue;
        const value = valueOf(
          shape,
          forms.map((form) => valueAt(form, box.lower)),
        );
        if (Number.isFinite(value)) box.restrict(column, value, value);
      }
    }
    for (const j of box.trail) {
      if (isHeld(j)) this.hold(j, box.upper[j] === upper[j] ? upper[j] : box.lower[j]);
    }
    return true;
  }

  /** The form's terms that can move, and the sum of the others. */
  private split({ indices, coefficients }: Linear): Affine {
    const form = { indices: new Array<number>(), coefficients: new Array<number>(), constant: 0 };
    indices.forEach((j, k) => {
      if (!(this.lower[j] < this.upper[j]))
        return void (form.constant += coefficients[k] * this.upper[j]);
      form.indices.push(j);
      form.coefficients.push(coefficients[k]);
    });
    return form;
  }

  private addVariable(lower: number, upper: number, start: number): number {
    this.cost.push(0);
    this.lower.push(lower);
    this.upper.push(upper);
    return this.start.push(start) - 1;
  }

  private addRow(row: LpRow): void {
    const form = this.split(row);
    const { indices, coefficients, constant } = form;
    const [lower, upper] = [row.lower - constant, row.upper - constant];
    if (indices.length === 1) {
      const ends = [lower / coefficients[0], upper / coefficients[0]];
      this.confine(indices[0], Math.min(...ends), Math.max(...ends));
    } else if (indices.length > 1) {
      this.equationOfRow.set(row, this.equations.length);
      if (lower === upper) this.equations.push({ indices, coefficients, side: lower });
      else this.addSlack(form, 0, this.addVariable(lower, upper, dot(form, this.start)));
    }
  }

  private addSlack(form: Linear, side: number, slack: number, term?: Equation["term"]): void {
    const [indices, coefficients] = [
      [...form.indices, slack],
      [...form.coefficients, -1],
    ];
    this.equations.push({ indices, coefficients, side, term, defines: form.indices.length });
  }

  private variableFor(argument: Affine, least: number): number {
    const form = this.split(argument);
    const constant = form.constant + argument.constant;
    const [j] = form.indices;
    if (form.indices.length === 0) return this.addVariable(constant, constant, constant);
    if (form.indices.length === 1 && form.coefficients[0] === 1 && constant === 0) {
      this.lower[j] = Math.max(this.lower[j], least);
      return j;
    }
    const variable = this.addVariable(least, Infinity, valueAt(argument, this.start));
    this.addSlack(form, -constant, variable);
    return variable;
  }

  private isHeldAtZero(form: Affine): boolean {
    const { indices, constant } = this.split(form);
    return indices.length === 0 && constant + form.constant === 0;
  }

  private addCurve(curve: Curve): void {
    const { column, shape, epigraph, hypograph } = curve;
    const isConstant = curve.arguments.every((form) => this.split(form).indices.length === 0);
    const divisor = divisorOf(shape) ?? -1;
    // A factor of zero settles the value. A quotient by zero stands in a disjunct that is not chosen.
    const zeros = isBilinear(shape)
      ? curve.arguments
      : curve.arguments.filter((_, k) => k === divisor);
    if (zeros.some((form) => this.isHeldAtZero(form))) return this.hold(column, 0);
    if (isConstant && this.lower[column] === this.upper[column]) return;
    const variables = curve.arguments.map((form) => this.variableFor(form, leastArgument(shape)));
    if (divisor >= 0) {
      const j = variables[divisor];
      if (this.start[j] < 0 || this.upper[j] <= 0) this.confine(j, -Infinity, 0);
      else this.confine(j, 0, Infinity);
    }
    if (shape.kind === "norm") {
      variables.push(column);
      this.lower[column] = Math.max(this.lower[column], 0);
      const length = valueOf(
        shape,
        variables.slice(0, -1).map((j) => this.start[j]),
      );
      this.start[column] = Math.max(this.start[column], length);
    }
    const height = { indices: [column], coefficients: [1] };
    const model = this.models.get(curve);
    model?.trusted.forEach(({ lower, upper }, k) => this.confine(variables[k], lower, upper));
    const term = shape.kind === "supremum" ? model!.termOf(variables) : termOf(shape, variables);
    this.equationOf.set(curve, this.equations.length);
    if (epigraph && !hypograph && isConvex(shape)) {
      this.addSlack(height, 0, this.addVariable(0, Infinity, 0), term);
    } else
      this.equations.push({
        ...height,
        side: 0,
        term,
        defines: shape.kind === "norm" ? undefined : 0,
      });
  }
}
