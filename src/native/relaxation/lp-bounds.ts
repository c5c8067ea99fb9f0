import { denseOf } from "../../convex/vector.js";
import { rowBetween } from "../../dnf/rows.js";
import type { LpStatus } from "../../lp/simplex.js";
import type { Affine } from "../../model/affine.js";
import type { FocusNode, Setting } from "../core/plugin.js";

/** A bound from an LP is widened by this, relative to its size, so that it cuts no sliver. */
export const LP_ACCURACY = 1e-7;

/**
 * A proven bound on the largest value of a form, or Infinity if the LP gives none. The LP is left at that point.
 * `solve` replaces the plain solving of the LP.
 */
export type Greatest = (form: Affine, solve?: () => LpStatus) => number;

/**
 * Bounds forms by an LP each, over the part of a node's relaxation that is below the cutoff.
 * Whatever `ask` does to the LP is undone afterwards.
 */
export function withLpBounds<Result>(
  { program }: Setting,
  node: FocusNode,
  ask: (greatest: Greatest) => Result,
): Result {
  const { lp, cutoff } = node;
  const greatest: Greatest = (form, solve = () => node.solveTrial()) => {
    lp.setCost(denseOf(form, lp.columnCount, -1));
    return solve() === "optimal" ? form.constant - lp.provenBound() : Infinity;
  };
  lp.push();
  try {
    if (cutoff < Infinity) lp.addRow(rowBetween(-Infinity, program.objective, cutoff));
    return ask(greatest);
  } finally {
    lp.setCost(node.cost);
    lp.pop();
    node.solveTrial();
  }
}
