// The adaptive relaxation starts without the convex half of each max-equation, and adds a piece
// only when the LP's point lies above it. A piece then stays for the whole subtree.
import { NO_DISTANCE } from "../../numerics/search-tolerances.js";
import type { Plugin, Setting } from "../core/plugin.js";
import { piecesOfEquations } from "./equations.js";

export function adaptivePieces(setting: Setting): Plugin | false {
  if (setting.options.relax !== "adaptive") return false;
  const { table, indexSets } = setting;
  const isBounded = (column: number): boolean =>
    table.upper[column] - table.lower[column] < Infinity;
  // A piece over an unbounded column is there from the start, so that no ray can cross a missing one.
  const canWait = (variable: number): boolean =>
    variable >= table.columnCount && table.formOf(variable).indices.every(isBounded);
  const equations = piecesOfEquations(setting).map((pieces) => pieces.filter(canWait));

  return {
    withheld: equations.flat(),
    separate(node) {
      const { point, lp } = node;
      for (const pieces of equations) {
        let highest = -1;
        let most = NO_DISTANCE;
        for (const v of pieces) {
          if (lp.lower(v) >= table.lower[v] && lp.upper(v) <= table.upper[v]) continue;
          const excess = Math.max(table.lower[v] - point[v], point[v] - table.upper[v]);
          if (excess / indexSets.lengths[v] > most)
            [highest, most] = [v, excess / indexSets.lengths[v]];
        }
        if (highest < 0) continue;
        node.addCut({
          variable: highest,
          lower: table.lower[highest],
          upper: table.upper[highest],
        });
      }
    },
  };
}
