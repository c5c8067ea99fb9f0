import { rowOf, type Side } from "../dnf/columns.js";
import type { Column, Curve, DisjunctiveProgram } from "../dnf/program.js";
import { unitForm, type Affine, type Linear } from "../model/affine.js";
import type { Origin } from "../model/model.js";
import { expressionOf, negated, type Expression, type Formula } from "./expression.js";
import type { Milp, MilpRow, Selection } from "./milp.js";

/** A form and the factor to take it with. */
export type Term = readonly [form: Linear & { readonly constant?: number }, factor: number];

export function sumOf(terms: readonly Term[], constant = 0): Affine {
  const sums = new Map<number, number>();
  for (const [form, factor] of terms) {
    constant += factor * (form.constant ?? 0);
    form.indices.forEach((column, k) => {
      const sum = (sums.get(column) ?? 0) + factor * form.coefficients[k];
      if (sum === 0) sums.delete(column);
      else sums.set(column, sum);
    });
  }
  return { indices: [...sums.keys()], coefficients: [...sums.values()], constant };
}

/** Collects the columns and rows of a formulation. */
export class MilpBuilder {
  readonly selections: Selection[] = [];
  private readonly columns: Column[];
  private readonly rows: MilpRow[] = [];

  constructor(private readonly program: DisjunctiveProgram) {
    this.columns = [...program.columns];
  }

  addColumn(column: Column): number {
    return this.columns.push(column) - 1;
  }

  addRow(row: MilpRow): void {
    const hasLower = row.lower > -Infinity;
    const hasUpper = row.upper < Infinity;
    if (hasLower && hasUpper && row.lower !== row.upper) {
      this.rows.push({ ...row, upper: Infinity }, { ...row, lower: -Infinity });
    } else if (hasLower || hasUpper) {
      this.rows.push(row);
    }
  }

  /** Compares the form with zero. */
  constrain(form: Affine, side: Side | "both", origin: Origin, role?: string): void {
    const row = rowOf(form, side, origin);
    this.rows.push(role ? { ...row, role } : row);
  }

  /** Holds `value` to `expression`, on each side on which the curve ties its column. */
  addCurve({ epigraph, hypograph, origin }: Curve, value: Affine, expression: Expression): void {
    const side = epigraph && hypograph ? "both" : epigraph ? -1 : 1;
    this.rows.push({
      ...rowOf(value, side, origin),
      nonlinear: negated(expression),
      role: "curve",
    });
  }

  /** `curves` are those that the formulation has not stated in a way of its own. */
  finish(curves = this.program.curves): Milp {
    for (const curve of curves) {
      const expression = expressionOf(curve.shape as Formula, curve.arguments);
      this.addCurve(curve, unitForm(curve.column), expression);
    }
    const { objective, sense } = this.program;
    const { columns, rows, selections } = this;
    return { columns, rows, objective, sense, selections };
  }
}
