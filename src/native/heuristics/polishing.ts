// Among cuts, an LP's integers are whole only to ten digits or so, and rounding them can break a row
// with a large coefficient. So an LP without the cuts holds them at whole values, and mends the reals.
// It starts afresh, since the node's own would see nothing to mend in so small a change.
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import { INTEGRALITY } from "../../numerics/tolerances.js";
import type { FocusNode, PluginFactory } from "../core/plugin.js";

export const polishing: PluginFactory = ({ means, program, table, deadline }) => {
  if (!means.cuts || program.curves.length > 0) return undefined;
  let lastTried = NaN;
  const separate = (node: FocusNode): void => {
    const { point, integers } = node;
    if (node.ray || node.violated.length > 0 || node.bound === lastTried) return;
    const missOf = (j: number): number => Math.abs(point[j] - Math.round(point[j]));
    if (node.fractional.some((j) => missOf(j) > INTEGRALITY)) return;
    if (integers.every((j) => missOf(j) === 0) || node.propose(point)) return;
    lastTried = node.bound;
    const { lp, cost } = node;
    const [lower, upper] = [
      program.columns.map((_, j) => lp.lower(j)),
      program.columns.map((_, j) => lp.upper(j)),
    ];
    for (const j of integers) lower[j] = upper[j] = Math.round(point[j]);
    const rows = table.forms.map(({ indices, coefficients }, k) => ({
      indices,
      coefficients,
      lower: lp.lower(table.columnCount + k),
      upper: lp.upper(table.columnCount + k),
    }));
    const held = new SparseSimplex({ cost, lower, upper, rows });
    if (held.solve(Infinity, deadline) !== "optimal") return;
    const polished = new Float64Array(table.columnCount);
    held.readValues(polished);
    node.propose(polished);
  };
  return { separate };
};
