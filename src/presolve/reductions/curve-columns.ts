// What the reductions that restate curves have in common.
import { valueOf } from "../../convex/evaluate.js";
import type { Curve, DisjunctiveProgram } from "../../dnf/program.js";
import { valueAt, type Linear } from "../../model/affine.js";
import type { Postsolve } from "../postsolve.js";
import { fixedAt, rewriteRows } from "../reduction.js";

export function setValue({ column, shape, arguments: forms }: Curve, point: Float64Array): void {
  point[column] = valueOf(
    shape,
    forms.map((form) => valueAt(form, point)),
  );
}

/** The columns that a row, the objective or another column depends on. */
export function columnsInForms(program: DisjunctiveProgram): Set<number> {
  const forms = [
    program.objective,
    ...program.rows,
    ...program.disjunctions.flatMap(({ disjuncts }) => disjuncts.flat()),
    ...program.curves.flatMap((curve) => curve.arguments),
    ...program.columns.flatMap(({ maximumOf }) => maximumOf ?? []),
  ];
  return new Set(forms.flatMap(({ indices }) => indices));
}

/**
 * Lets go of the candidates that nothing depends on, the outer ones first. Their bounds go with
 * them, so the program stays the same only if no reduction has turned rows into bounds yet.
 */
export function withoutIdleCurves(
  program: DisjunctiveProgram,
  postsolve: Postsolve,
  candidates: ReadonlySet<Curve>,
): DisjunctiveProgram {
  const columns = [...program.columns];
  for (let { curves } = program; ;) {
    const used = columnsInForms({ ...program, curves });
    const idle = new Set(
      curves.filter((curve) => !used.has(curve.column) && candidates.has(curve)),
    );
    if (idle.size === 0) return { ...program, columns, curves };
    for (const curve of idle) {
      columns[curve.column] = fixedAt(columns[curve.column], 0);
      postsolve.record({ back: (point) => setValue(curve, point) });
    }
    curves = curves.filter((curve) => !idle.has(curve));
  }
}

/** Each of these columns becomes its unit times a new one. Their own curves must already give the new one. */
export function inUnits(
  program: DisjunctiveProgram,
  units: ReadonlyMap<number, number>,
  postsolve: Postsolve,
): DisjunctiveProgram {
  if ([...units.values()].every((unit) => unit === 1)) return program;
  const restated = <Form extends Linear>(form: Form): Form => ({
    ...form,
    coefficients: form.coefficients.map((each, k) => each * (units.get(form.indices[k]) ?? 1)),
  });
  postsolve.record({
    back: (point) => units.forEach((unit, j) => (point[j] *= unit)),
    forward: (point) => units.forEach((unit, j) => (point[j] /= unit)),
  });
  const columns = program.columns.map((column, j) => {
    const ends = [column.lower, column.upper].map((end) => end / (units.get(j) ?? 1));
    const maximumOf = column.maximumOf?.map(restated);
    return { ...column, lower: Math.min(...ends), upper: Math.max(...ends), maximumOf };
  });
  return {
    ...rewriteRows(program, restated),
    columns,
    curves: program.curves.map((curve) => ({ ...curve, arguments: curve.arguments.map(restated) })),
    objective: restated(program.objective),
  };
}
