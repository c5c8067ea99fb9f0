// A program gives each curve a column and a row. A modeller would write the formula where it is
// used, and a solver's presolve finds far more in that: SCIP is several times faster on it.
import { rangeOf, valueOf } from "../../convex/evaluate.js";
import { Box } from "../../dnf/box.js";
import type { Column, Curve } from "../../dnf/program.js";
import { valueAt, type Affine, type Linear } from "../../model/affine.js";
import { BOUND_ROUNDING } from "../../numerics/reductions.js";
import { DEFAULT_TOLERANCE, SMALL_EXTENT } from "../../numerics/tolerances.js";
import {
  apply,
  columnsIn,
  constant,
  expressionOf,
  sumOfSquares,
  type Expression,
  type Formula,
} from "../expression.js";
import type { Milp, MilpRow } from "../milp.js";

/** A formula of more terms than this is written out only if it is used once. */
const MOST_REPEATED_TERMS = 2;
/** Readers recurse into an expression. */
const DEEPEST_NESTING = 8;

export interface Inlined extends Milp {
  /** Is added to the objective. */
  readonly nonlinearObjective?: Expression;
  /** Those whose columns nothing mentions any more. Each follows those that it depends on. */
  readonly inlined: readonly Curve[];
}

export function withCurvesInlined(milp: Milp): Inlined {
  return milp.rows.some(({ curve }) => curve) ? new Inliner(milp).run() : { ...milp, inlined: [] };
}

/** Gives the inlined columns their values. */
export function restoreInlined({ inlined }: Inlined, point: Float64Array): void {
  for (const { column, shape, arguments: forms } of inlined) {
    const operands = forms.map((form) => valueAt(form, point));
    point[column] = valueOf(shape, operands);
  }
}

function times(factor: number, expression: Expression): Expression {
  return factor === 1 ? expression : apply("product", constant(factor), expression);
}

class Inliner {
  private readonly formulas = new Map<number, { expression: Expression; depth: number }>();
  private readonly uses: Int32Array;
  private readonly isInEquation: Uint8Array;
  /** By column: the curves about which nothing has been decided yet. */
  private readonly waiting = new Map<number, Curve>();
  private readonly inlined: Curve[] = [];
  private readonly box: Box;

  constructor(private readonly milp: Milp) {
    const { columns, rows, objective } = milp;
    this.box = new Box(columns);
    this.uses = new Int32Array(columns.length);
    this.isInEquation = new Uint8Array(columns.length);
    for (const j of objective.indices) this.uses[j]++;
    for (const { indices, nonlinear, lower, upper, curve } of rows) {
      if (curve) this.waiting.set(curve.column, curve);
      if (nonlinear) for (const j of columnsIn(nonlinear)) this.uses[j]++;
      for (const j of curve ? [] : indices) {
        this.uses[j]++;
        if (lower === upper) this.isInEquation[j] = 1;
      }
    }
  }

  run(): Inlined {
    const { milp, inlined } = this;
    for (const column of this.waiting.keys()) this.decide(column, 0);
    const rows = milp.rows.flatMap((row) =>
      row.curve && this.formulas.has(row.curve.column)
        ? this.boundRows(row.curve)
        : this.magnified({ ...row, ...this.split(row, row.nonlinear) }, row),
    );
    const { nonlinear, ...linear } = this.split(milp.objective);
    const objective = { ...linear, constant: milp.objective.constant };
    return { ...milp, rows, objective, nonlinearObjective: nonlinear, inlined };
  }

  /** Its arguments come first. `level` counts the formulas that wait for this one. */
  private decide(column: number, level: number): void {
    const curve = this.waiting.get(column);
    this.waiting.delete(column);
    if (!curve || level >= DEEPEST_NESTING) return;
    const { shape, arguments: forms, epigraph, hypograph } = curve;
    const inputs = forms.flatMap(({ indices }) => indices);
    for (const j of inputs) this.decide(j, level + 1);
    const depth = inputs.reduce((most, j) => Math.max(most, this.formulas.get(j)?.depth ?? 0), 0);
    const isShort = depth === 0 && inputs.length <= MOST_REPEATED_TERMS;
    // An equation would tie a convex curve on its other side too.
    const losesConvexity = this.isInEquation[column] && !(epigraph && hypograph);
    if (losesConvexity || depth >= DEEPEST_NESTING) return;
    if (this.uses[column] > 1 && !isShort) return;
    const operands = forms.map((form) => this.substituted(form));
    const expression = expressionOf(shape as Formula, operands);
    this.formulas.set(column, { expression, depth: depth + 1 });
    this.inlined.push(curve);
  }

  /** A bound of the column may be all that is left of a constraint, unless the formula keeps it anyway. */
  private boundRows(curve: Curve): MilpRow[] {
    const { column, shape, arguments: forms, epigraph, hypograph, origin } = curve;
    const { lower, upper } = this.milp.columns[column];
    const range = rangeOf(
      shape,
      forms.map((form) => this.box.rangeOf(form)),
    );
    const passes = (end: number, bound: number): boolean =>
      bound < Infinity && !(end <= bound + BOUND_ROUNDING * Math.abs(bound));
    const sides = {
      lower: hypograph && passes(-range.lower, -lower) ? lower : -Infinity,
      upper: epigraph && passes(range.upper, upper) ? upper : Infinity,
    };
    if (sides.lower === -Infinity && sides.upper === Infinity) return [];
    const row = { indices: [], coefficients: [], ...sides, origin, role: "curve" };
    // Solvers see that a ball is convex only when it has no root.
    if (shape.kind === "norm" && sides.lower === -Infinity && upper > 0) {
      const nonlinear = sumOfSquares(forms.map((form) => this.substituted(form)));
      const terms = { indices: [column], coefficients: [upper] };
      return [this.magnified({ ...row, upper: upper ** 2, nonlinear }, terms)];
    }
    const nonlinear = this.formulas.get(column)!.expression;
    return [this.magnified({ ...row, nonlinear }, { indices: [column], coefficients: [1] })];
  }

  /** Solvers allow a nonlinear row an absolute error, which is much where all its terms are tiny. */
  private magnified(row: MilpRow, { indices, coefficients }: Linear): MilpRow {
    const sizeOf = ({ lower, upper }: Column): number => Math.max(-lower, upper);
    const size = indices.reduce(
      (most, j, k) => Math.max(most, Math.abs(coefficients[k]) * sizeOf(this.milp.columns[j])),
      0,
    );
    if (!row.nonlinear || !(size > DEFAULT_TOLERANCE && size < SMALL_EXTENT)) return row;
    const factor = 2 ** -Math.ceil(Math.log2(size));
    return {
      ...row,
      coefficients: row.coefficients.map((each) => factor * each),
      lower: factor * row.lower,
      upper: factor * row.upper,
      nonlinear: times(factor, row.nonlinear),
    };
  }

  /** The terms of a form that stay linear, and the sum of the others and of `rest`. */
  private split(form: Linear, rest?: Expression): Linear & { nonlinear?: Expression } {
    const linear = { indices: new Array<number>(), coefficients: new Array<number>() };
    const operands = rest ? [this.substituted(rest)] : [];
    form.indices.forEach((j, k) => {
      const formula = this.formulas.get(j);
      if (formula) return void operands.push(times(form.coefficients[k], formula.expression));
      linear.indices.push(j);
      linear.coefficients.push(form.coefficients[k]);
    });
    return operands.length > 0 ? { ...linear, nonlinear: { operator: "sum", operands } } : linear;
  }

  private substituted(expression: Expression): Expression {
    if ("operator" in expression) {
      return { ...expression, operands: expression.operands.map((each) => this.substituted(each)) };
    }
    const { nonlinear, ...linear } = this.split(expression);
    const rest: Affine = { ...linear, constant: expression.constant };
    if (!nonlinear) return expression;
    return rest.indices.length > 0 || rest.constant !== 0
      ? apply("sum", nonlinear, rest)
      : nonlinear;
  }
}
