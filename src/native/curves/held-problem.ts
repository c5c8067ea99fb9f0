// With the integers and the disjuncts of a point held, what is left of a program is written as a
// smooth problem: equations and bounds.
import { divisorOf, leastArgument, rangeOf, valueOf } from "../../convex/evaluate.js";
import { isConvex } from "../../convex/function.js";
import { WHOLE_LINE } from "../../convex/interval.js";
import { termOf, type Equation, type SmoothProblem } from "../../convex/local/problem.js";
import type { SupremumModel } from "../../convex/local/supremum-model.js";
import { remembered } from "../../convex/remember.js";
import { denseOf } from "../../convex/vector.js";
import { Box } from "../../dnf/box.js";
import type { Curve, DisjunctiveProgram } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";
import { dot, unitForm, valueAt, type Affine, type Linear } from "../../model/affine.js";
import { NO_WIDTH, ON_BOUND } from "../../numerics/curves.js";
import type { Completion } from "./completion.js";

const PROPAGATION_PASSES = 3;

/** The curves' columns whose bounds are constraints: presolve turns a row on one of them into that. */
const boundedValues = remembered(({ columns, curves }: DisjunctiveProgram): Linear[] => {
  const box = new Box(columns);
  return curves.flatMap(({ column, shape, arguments: forms }) => {
    const sides = forms.map((form) => box.rangeOf(form));
    const { lower, upper } = shape.kind === "supremum" ? WHOLE_LINE : rangeOf(shape, sides);
    const margin = upper - lower < Infinity ? NO_WIDTH * (upper - lower) : 0;
    const isCut = box.lower[column] > lower + margin || box.upper[column] < upper - margin;
    return isCut ? unitForm(column) : [];
  });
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
    const { objective, curves } = program;
    const used = this.completion.columnsBehind([objective, ...rows, ...boundedValues(program)]);
    const live = curves.filter(({ column, shape }) => used.has(column) && shape.kind !== "nonzero");
    if (!this.holdWhatIsForced(rows, live)) return false;
    for (const row of rows) this.addRow(row);
    for (const curve of live) this.addCurve(curve);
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
    this.equations.push({ indices, coefficients, side, slack, term });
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

  /** A quotient by zero stands in a disjunct that is not chosen. */
  private isHeldAtZero(divisor: Affine | undefined): boolean {
    if (!divisor) return false;
    const { indices, constant } = this.split(divisor);
    return indices.length === 0 && constant + divisor.constant === 0;
  }

  private addCurve(curve: Curve): void {
    const { column, shape, epigraph, hypograph } = curve;
    const isConstant = curve.arguments.every((form) => this.split(form).indices.length === 0);
    if (this.isHeldAtZero(curve.arguments[divisorOf(shape) ?? -1])) return;
    if (isConstant && this.lower[column] === this.upper[column]) return;
    const variables = curve.arguments.map((form) => this.variableFor(form, leastArgument(shape)));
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
    } else this.equations.push({ ...height, side: 0, term });
  }
}
