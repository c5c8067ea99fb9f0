import type { DisjunctiveProgram } from "../../dnf/program.js";
import { forEachRow, isFixed } from "./encoding/grid.js";

/**
 * The share of the work that clause learning deserves beside the LP search: 1 where an LP could add
 * nothing, and 0 where the rows are the LP's kind. It takes one pass over the rows.
 */
export function learningShare(program: DisjunctiveProgram): number {
  const { columns, objective, disjunctions, curves } = program;
  if (curves.length > 0 || (disjunctions.length === 0 && !columns.some(({ integer }) => integer))) {
    return 0;
  }
  let rows = 0;
  let differences = 0;
  let realSums = 0;
  forEachRow(program, ({ indices, coefficients }) => {
    const terms =
      realSums > 0 && indices.length > 8
        ? undefined
        : [...indices.keys()].filter((k) => !isFixed(columns[indices[k]]));
    const isDifference = (among: readonly number[]): boolean =>
      among.length <= 1 ||
      (among.length === 2 && coefficients[among[0]] === -coefficients[among[1]]);
    rows++;
    if (terms && isDifference(terms)) differences++;
    else if (!terms || !isDifference(terms.filter((k) => !columns[indices[k]].integer))) realSums++;
  });
  if (realSums > 0) return 0;
  return differences === rows && objective.indices.length <= 1 ? 1 : 0.5;
}
