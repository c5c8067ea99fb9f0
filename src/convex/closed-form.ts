import type { IndexSet, Supremum } from "./function.js";
import { bySet, cornersOf } from "./index-set.js";
import { linearPieces } from "./supremum/linear.js";
import { combination, scaled, transposed, type Vector } from "./vector.js";

/** The largest, or the Euclidean norm, of affine forms. A form holds slopes and then an offset. */
export interface SupportTerm {
  readonly kind: "max" | "norm";
  readonly forms: readonly Vector[];
}

/**
 * A supremum whose body is affine in the index, without the index: for each piece, terms whose sum
 * is its largest value. Undefined for any other body, and for a polytope with too many vertices.
 */
export function closedForm(shape: Supremum): SupportTerm[][] | undefined {
  const sums: SupportTerm[][] = [];
  for (const piece of linearPieces(shape)) {
    if (!piece) return undefined;
    const factors = transposed(piece);
    const sum: SupportTerm[] = [{ kind: "max", forms: factors.slice(-1) }];
    for (const [k, direction] of bySet(shape.sets, factors).entries()) {
      const terms = supportFunction(shape.sets[k], direction);
      if (!terms) return undefined;
      sum.push(...terms);
    }
    sums.push(sum);
  }
  return sums;
}

/** The largest w·u over the set, where each entry of w is a form. */
function supportFunction(set: IndexSet, direction: readonly Vector[]): SupportTerm[] | undefined {
  const along = (point: Vector): Vector => combination(direction, point);
  switch (set.kind) {
    case "box":
      return direction.map((form, k) => ({
        kind: "max",
        forms: [scaled(form, set.lower[k]), scaled(form, set.upper[k])],
      }));
    case "ellipsoid":
      // The Kuhn–Tucker conditions put the best index at c + L·Lᵀw / ‖Lᵀw‖.
      return [
        { kind: "max", forms: [along(set.centre)] },
        { kind: "norm", forms: transposed(set.matrix).map(along) },
      ];
    default: {
      const corners = cornersOf(set);
      return corners && [{ kind: "max", forms: corners.map(along) }];
    }
  }
}
