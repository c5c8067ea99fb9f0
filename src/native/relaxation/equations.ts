import type { Setting } from "../core/plugin.js";

/** The LP variables of the pieces of each max-equation: a disjunction of faces of shared rows. */
export function piecesOfEquations({ program, table }: Setting): number[][] {
  return program.disjunctions
    .filter(({ disjuncts }) =>
      disjuncts.every((rows) => rows.length === 1 && table.isFace(rows[0])),
    )
    .map(({ disjuncts }) => [...new Set(disjuncts.map(([row]) => table.boundOf(row).variable))]);
}
