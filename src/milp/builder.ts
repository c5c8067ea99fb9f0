import { divisorOf, leastArgument } from "../convex/evaluate.js";
import { rowOf, type Side } from "../dnf/columns.js";
import type { Column, Curve, DisjunctiveProgram } from "../dnf/program.js";
import { unitForm, type Affine, type Linear } from "../model/affine.js";
import type { Origin } from "../model/model.js";
import { DEFAULT_TOLERANCE, TOLERANCE_SHARE } from "../numerics/tolerances.js";
import { apply, expressionOf, negated, type Expression, type Formula } from "./expression.js";
import { withoutIdleTerms } from "./idle-terms.js";
import { hasChoices, isBinary, type Milp, type MilpRow, type Selection } from "./milp.js";

/** Within the tolerance of a search, and well above the 1e-9 by which SCIP stays off 0. */
const LOGARITHM_ROOM = DEFAULT_TOLERANCE * TOLERANCE_SHARE;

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

function keyOf({ indices, coefficients, constant }: Affine): string {
  return `${indices} ${coefficients} ${constant}`;
}

/** Collects the columns and rows of a formulation. */
export class MilpBuilder {
  readonly selections: Selection[] = [];
  private readonly columns: Column[];
  private readonly rows: MilpRow[] = [];
  private readonly hasChoices: boolean;

  constructor(private readonly program: DisjunctiveProgram) {
    this.columns = [...program.columns];
    this.hasChoices = hasChoices(program);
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

  /** Compares the form with zero. An M that switches nothing is left out. */
  constrain(form: Affine, side: Side | "both", origin: Origin, role?: string): void {
    const row = withoutIdleTerms(rowOf(form, side, origin), this.columns, isBinary);
    this.rows.push(role ? { ...row, role } : row);
  }

  /** Holds `value` to `expression`, on each side on which the curve ties its column. */
  addCurve(curve: Curve, value: Affine, expression: Expression, isPlain = false): void {
    const { epigraph, hypograph, origin } = curve;
    const side = epigraph && hypograph ? "both" : epigraph ? -1 : 1;
    this.rows.push({
      ...rowOf(value, side, origin),
      nonlinear: negated(expression),
      role: "curve",
      ...(isPlain && { curve }),
    });
  }

  /** `curves` are those that the formulation has not stated in a way of its own. */
  finish(curves = this.program.curves): Milp {
    const tests = curves.filter(({ shape }) => shape.kind === "nonzero");
    const guards = new Map(tests.map(({ arguments: [form], column }) => [keyOf(form), column]));
    for (const curve of curves) {
      const divisor = divisorOf(curve.shape);
      const guard = divisor === undefined ? undefined : guards.get(keyOf(curve.arguments[divisor]));
      const isAlwaysDefined = guard === undefined || this.columns[guard].lower === 1;
      const operands = isAlwaysDefined
        ? this.operandsOffZero(curve)
        : this.operandsUnder(guard, curve);
      const expression = expressionOf(curve.shape as Formula, operands);
      const isPlain = isAlwaysDefined && curve.shape.kind !== "nonzero";
      this.addCurve({ ...curve, arguments: operands }, unitForm(curve.column), expression, isPlain);
    }
    const { objective, sense } = this.program;
    const { columns, rows, selections } = this;
    return { columns, rows, objective, sense, selections };
  }

  /**
   * The argument of a logarithm is often 0 where its disjunct is not chosen, and a reader would
   * rule that out. So the formula gets an operand that may lie a little above it.
   */
  private operandsOffZero({ shape, arguments: forms, origin }: Curve): readonly Affine[] {
    if (shape.kind !== "negativeLog" && shape.kind !== "entropy") return forms;
    const [{ indices, coefficients, constant }] = forms;
    const least = indices.reduce((sum, j, k) => {
      const { lower, upper } = this.columns[j];
      return sum + coefficients[k] * (coefficients[k] > 0 ? lower : upper);
    }, constant);
    // With nothing to choose, a reader keeps a lone column off 0 by itself, and by less.
    const mayStayOff =
      indices.length === 1 &&
      !this.hasChoices &&
      this.columns[indices[0]].lower < this.columns[indices[0]].upper;
    if (least >= LOGARITHM_ROOM || mayStayOff) return forms;
    const name = `$room${this.columns.length + 1}`;
    const room = this.addColumn({ name, lower: 0, upper: 1, integer: false, origin });
    return [
      sumOf([
        [forms[0], 1],
        [unitForm(room), LOGARITHM_ROOM],
      ]),
    ];
  }

  /**
   * A reader wants every formula defined, but a divisor may be 0 where its disjunct is not chosen.
   * So the formula gets operands of its own, which equal the true ones unless the guard is 0.
   */
  private operandsUnder(guard: number, { shape, arguments: forms, origin }: Curve): Affine[] {
    return forms.map((form) => {
      const name = `$operand${this.columns.length + 1}`;
      const range = { lower: leastArgument(shape), upper: Infinity };
      const operand = unitForm(this.addColumn({ name, ...range, integer: false, origin }));
      const difference = sumOf([
        [operand, 1],
        [form, -1],
      ]);
      const nonlinear = apply("product", unitForm(guard), difference);
      this.rows.push({ ...rowOf(sumOf([]), "both", origin), nonlinear, role: "defined" });
      return operand;
    });
  }
}
