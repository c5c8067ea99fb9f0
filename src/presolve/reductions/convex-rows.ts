// A row of products may be convex although none of them is. It is then restated in convex curves,
// which need no split of space: a positive semidefinite form as a sum of squares, and a cone as a norm.
import type { ConvexFunction } from "../../convex/function.js";
import { signOver } from "../../convex/interval.js";
import { Box } from "../../dnf/box.js";
import type { Column, Curve, DisjunctiveProgram, Row } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import type { Origin } from "../../model/model.js";
import { addScaled, constantForm, scale, unitForm, type Affine } from "../../model/affine.js";
import type { Postsolve } from "../postsolve.js";
import type { Reduction } from "../reduction.js";
import { asSumOfSquares, type QuadraticTerm } from "../squares.js";
import { setValue, withoutIdleCurves } from "./curve-columns.js";

export const restateConvexRows: Reduction = (program, { postsolve }) => {
  const isHard = ({ shape, hypograph }: Curve): boolean =>
    shape.kind === "product" || (shape.kind === "square" && hypograph);
  return program.curves.some(isHard) ? new Restatement(program, postsolve).run() : program;
};

/** A form as its products and squares, and the rest. */
interface Quadratic {
  readonly terms: readonly QuadraticTerm[];
  readonly rest: Affine;
}

class Restatement {
  private readonly columns: Column[];
  private readonly added: Curve[] = [];
  private readonly quadratics = new Map<number, Curve>();
  private readonly box: Box;

  constructor(
    private readonly program: DisjunctiveProgram,
    private readonly postsolve: Postsolve,
  ) {
    this.columns = [...program.columns];
    this.box = new Box(program.columns);
    const isPlain = ({ indices }: Affine): boolean =>
      indices.every((j) => j < program.variableCount);
    for (const curve of program.curves) {
      const isQuadratic = curve.shape.kind === "product" || curve.shape.kind === "square";
      if (isQuadratic && curve.arguments.every(isPlain)) this.quadratics.set(curve.column, curve);
    }
  }

  run(): DisjunctiveProgram {
    const { program, columns } = this;
    const rows = program.rows.map((row) => this.row(row));
    const disjunctions = program.disjunctions.map(({ disjuncts, origin }) => ({
      disjuncts: disjuncts.map((each) => each.map((row) => this.row(row))),
      origin,
    }));
    const objective = this.asSquares(this.split(program.objective)) ?? program.objective;
    if (this.added.length === 0) return program;
    const curves = [...program.curves, ...this.added];
    const restated = { ...program, columns, rows, disjunctions, objective, curves };
    return withoutIdleCurves(restated, this.postsolve, new Set(this.quadratics.values()));
  }

  private row(row: Row): Row {
    const sign = row.lower === -Infinity ? 1 : row.upper === Infinity ? -1 : 0;
    if (sign === 0 || !row.indices.some((j) => this.quadratics.has(j))) return row;
    const quadratic = this.split(
      scale({ ...row, constant: sign > 0 ? -row.upper : -row.lower }, sign),
    );
    const form = this.asCone(quadratic, row.origin) ?? this.asSquares(quadratic);
    if (!form) return row;
    return { ...rowBetween(-Infinity, form, 0), origin: row.origin };
  }

  private split({ indices, coefficients, constant }: Affine): Quadratic {
    const terms: QuadraticTerm[] = [];
    const rest = { indices: new Array<number>(), coefficients: new Array<number>(), constant };
    indices.forEach((j, k) => {
      const curve = this.quadratics.get(j);
      if (curve) {
        const [left, right = left] = curve.arguments;
        terms.push({ weight: coefficients[k], left, right });
      } else {
        rest.indices.push(j);
        rest.coefficients.push(coefficients[k]);
      }
    });
    return { terms, rest };
  }

  private asSquares({ terms, rest }: Quadratic): Affine | undefined {
    const restated = terms.length > 1 && !terms.every(isConvexTerm) && asSumOfSquares(terms);
    if (!restated || restated.squares.length === 0) return undefined;
    return restated.squares.reduce(
      (sum, { weight, left }) => {
        const { origin } = this.columns[left.indices[0]];
        return addScaled(sum, this.addCurve({ kind: "square" }, [left], origin), weight);
      },
      addScaled(rest, restated.linear, 1),
    );
  }

  /** ‖v‖² <= y·z with y, z >= 0 is ‖(2v, y − z)‖ <= y + z. */
  private asCone({ terms, rest }: Quadratic, origin: Origin): Affine | undefined {
    const others = terms.filter((term) => !isConvexTerm(term));
    const isBare = rest.indices.length === 0 && rest.constant >= 0;
    if (!isBare || others.length !== 1 || terms.length < 2) return undefined;
    const [{ weight, left, right }] = others;
    const signs = [left, right].map((form) => signOver(this.box.rangeOf(form)));
    if (!(weight * signs[0] * signs[1] < 0)) return undefined;
    const [y, z] = [left, right].map((form, k) =>
      scale(form, signs[k] * Math.sqrt(Math.abs(weight))),
    );
    const entries = terms
      .filter(isConvexTerm)
      .map((term) => scale(term.left, 2 * Math.sqrt(term.weight)));
    if (rest.constant > 0) entries.push(constantForm(2 * Math.sqrt(rest.constant)));
    if (left !== right) entries.push(addScaled(y, z, -1));
    return addScaled(this.addCurve({ kind: "norm" }, entries, origin), addScaled(y, z, 1), -1);
  }

  private addCurve(shape: ConvexFunction, forms: Affine[], origin: Origin): Affine {
    const column = this.columns.length;
    this.columns.push({
      name: `$convex${column}`,
      lower: 0,
      upper: Infinity,
      integer: false,
      origin,
    });
    const curve = { column, shape, arguments: forms, epigraph: true, hypograph: false, origin };
    this.added.push(curve);
    this.postsolve.record({ forward: (point) => setValue(curve, point) });
    return unitForm(column);
  }
}

function isConvexTerm({ weight, left, right }: QuadraticTerm): boolean {
  return left === right && weight > 0;
}
