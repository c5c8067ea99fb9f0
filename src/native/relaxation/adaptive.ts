// The adaptive relaxation starts without the convex half of each max-equation, and adds a piece
// only when the LP's point lies above it. A piece then stays for the whole subtree.
import type { Part, Setting } from "../part.js";
import { piecesOfEquations } from "../equations.js";

/** In units of the length of the piece's form. */
const LEAST_EXCESS = 1e-9;

export function adaptivePieces(setting: Setting): Part {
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
        let most = LEAST_EXCESS;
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
