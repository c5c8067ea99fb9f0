// A real column that occurs in one inequality, which the objective presses it against, makes that
// tight unless its own bound stops it first. As an equation, the row can then be substituted.
import { Box } from "../../dnf/box.js";
import type { Row } from "../../dnf/program.js";
import { valueAt, type Affine } from "../../model/affine.js";
import { rowOn, withoutTerm } from "../arithmetic.js";
import { rewriteSharedRows, type Reduction } from "../reduction.js";
import { usesOf } from "../uses.js";

export const findTightRows: Reduction = (program, { postsolve }) => {
  const uses = usesOf(program);
  const { columns } = program;
  const isLone = (j: number): boolean =>
    !columns[j].integer && uses.isPlain(j) && uses.rows[j].length === 1;
  if (!program.objective.indices.some(isLone)) return program;
  let box: Box | undefined;

  return rewriteSharedRows(program, (row): Row => {
    const sign = row.upper === Infinity ? 1 : row.lower === -Infinity ? -1 : 0;
    const side = sign > 0 ? row.lower : row.upper;
    if (!Number.isFinite(side)) return row;
    for (let k = 0; k < row.indices.length; k++) {
      const j = row.indices[k];
      const pivot = row.coefficients[k];
      const cost = uses.cost[j];
      if (!(cost * pivot * sign > 0) || !isLone(j)) continue;
      const { indices, coefficients } = withoutTerm(row, k);
      const value: Affine = {
        indices,
        coefficients: coefficients.map((coefficient) => -coefficient / pivot),
        constant: side / pivot,
      };
      const { lower, upper } = (box ??= new Box(columns)).rangeOf(value);
      if (cost > 0 ? lower < columns[j].lower : upper > columns[j].upper) continue;
      postsolve.record({ forward: (point) => void (point[j] = valueAt(value, point)) });
      return rowOn(row, side, side, row);
    }
    return row;
  });
};
