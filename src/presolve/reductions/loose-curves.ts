// A function constrains nothing if it is defined all over the box, and its column could take any of
// its values there. Then it goes, with the rows on it that the bounds imply.
import { rangeOf, valueOf } from "../../convex/evaluate.js";
import { Box } from "../../dnf/box.js";
import type { Curve, Row } from "../../dnf/program.js";
import { valueAt } from "../../model/affine.js";
import { fixedAt, type Reduction } from "../reduction.js";
import { usesOf } from "../uses.js";

export const removeLooseCurves: Reduction = (program, { postsolve }) => {
  if (program.curves.length === 0) return program;
  const uses = usesOf(program);
  const box = new Box(program.columns);
  const forms = [
    ...program.curves.flatMap((curve) => curve.arguments),
    ...program.columns.flatMap(({ maximumOf }) => maximumOf ?? []),
  ];
  const isArgument = new Set(forms.flatMap(({ indices }) => indices));
  const rowsOn = (j: number): Row[] => uses.rows[j].map((r) => program.rows[r]);
  const isLoose = ({ column: j, shape, arguments: forms }: Curve): boolean => {
    if (uses.cost[j] !== 0 || uses.inDisjunct[j] || isArgument.has(j)) return false;
    if (shape.kind === "supremum" || !rowsOn(j).every((row) => box.implies(row))) return false;
    const { lower, upper } = rangeOf(
      shape,
      forms.map((form) => box.rangeOf(form)),
    );
    return upper < Infinity && lower >= box.lower[j] && upper <= box.upper[j];
  };

  const loose = new Set(program.curves.filter(isLoose));
  if (loose.size === 0) return program;
  const columns = [...program.columns];
  const dropped = new Set<Row>();
  for (const { column: j, shape, arguments: forms } of loose) {
    for (const row of rowsOn(j)) dropped.add(row);
    columns[j] = fixedAt(columns[j], 0);
    const at = (point: Float64Array): number[] => forms.map((form) => valueAt(form, point));
    postsolve.record({ back: (point) => void (point[j] = valueOf(shape, at(point))) });
  }
  return {
    ...program,
    columns,
    rows: program.rows.filter((row) => !dropped.has(row)),
    curves: program.curves.filter((curve) => !loose.has(curve)),
  };
};
