import type { Origin } from "../../model/model.js";
import type { Milp, MilpRow } from "../milp.js";

const NOWHERE: Origin = {
  span: { source: { name: "", text: "" }, start: 0, end: 0 },
  label: "$fix",
};

/**
 * Readers drop the objective's constant or disagree about its sign, and some reject a row without
 * entries or a file without rows. A last column, fixed at 1, stands in for all of these.
 */
export function portable(milp: Milp): Milp {
  const { columns, objective } = milp;
  const isEmpty = (row: MilpRow): boolean => row.indices.length === 0 && !row.nonlinear;
  if (objective.constant === 0 && milp.rows.length > 0 && !milp.rows.some(isEmpty)) return milp;

  const unit = { indices: [columns.length], coefficients: [1] };
  const rows = milp.rows.map((row) =>
    isEmpty(row) ? { ...row, ...unit, lower: row.lower + 1, upper: row.upper + 1 } : row,
  );
  return {
    ...milp,
    columns: [...columns, { name: "$one", lower: 1, upper: 1, integer: false, origin: NOWHERE }],
    rows: rows.length > 0 ? rows : [{ ...unit, lower: 1, upper: 1, origin: NOWHERE }],
    objective:
      objective.constant === 0
        ? objective
        : {
            indices: [...objective.indices, columns.length],
            coefficients: [...objective.coefficients, objective.constant],
            constant: 0,
          },
  };
}
