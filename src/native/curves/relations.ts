// Curves whose arguments differ only by constants, such as the distances from one point to several
// others, have squares that differ by an affine form: ‖z + c‖² = ‖z‖² + 2c·z + ‖c‖². Each on its
// own is relaxed with no knowledge of that.
import { isBounded } from "../../convex/interval.js";
import type { Curve } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import type { LpRow } from "../../lp/simplex.js";
import {
  addScaled,
  constantForm,
  scale,
  shift,
  unitForm,
  type Affine,
} from "../../model/affine.js";
import type { CurrentNode } from "../part.js";
import { depthOf } from "./rows.js";

/** These cuts only tighten the relaxation, so shallow ones do not pay. */
const LEAST_DEPTH = 1e-7;
/** Each curve is related to at most this many of the others of its family. */
const MOST_RELATIVES = 8;

/** outer² = inner² + difference, where t stands for the square itself if the curve is one. */
interface Relation {
  readonly inner: Curve;
  readonly outer: Curve;
  readonly difference: Affine;
}

export class Relations {
  private readonly relations: Relation[] = [];

  constructor(curves: readonly Curve[]) {
    const families = new Map<string, Curve[]>();
    for (const curve of curves) {
      const { kind } = curve.shape;
      if (kind !== "norm" && kind !== "square") continue;
      const key = JSON.stringify([kind, curve.arguments.map(linearPart)]);
      if (!families.get(key)?.push(curve)) families.set(key, [curve]);
    }
    for (const family of families.values()) {
      for (const inner of family.filter(({ hypograph }) => hypograph)) {
        for (const outer of family.filter((other) => other !== inner).slice(0, MOST_RELATIVES)) {
          const difference = addScaled(squareExcess(outer), squareExcess(inner), -1);
          this.relations.push({ inner, outer, difference });
        }
      }
    }
  }

  cutsAt(node: CurrentNode): LpRow[] {
    return this.relations
      .flatMap((relation) => rowsOf(relation, node))
      .filter((row) => depthOf(row, node.point) > LEAST_DEPTH);
  }
}

/** Up to its sign, which a square does not see. */
function linearPart({ indices, coefficients }: Affine): unknown {
  return [indices, coefficients.map((coefficient) => coefficient * Math.sign(coefficients[0]))];
}

/** Σ (z + c)² − Σ z², with z the linear part of an argument and c its constant. */
function squareExcess(curve: Curve): Affine {
  return curve.arguments.reduce((sum, form) => {
    const { constant } = form;
    return constant === 0 ? sum : addScaled(sum, shift(form, -constant / 2), 2 * constant);
  }, constantForm(0));
}

/** For norms, inner² is at least its tangent at the point, and outer² at most its chord. */
function rowsOf({ inner, outer, difference }: Relation, { lp, point }: CurrentNode): LpRow[] {
  const [below, above] = [unitForm(inner.column), unitForm(outer.column)];
  if (inner.shape.kind === "square") {
    return [rowBetween(0, addScaled(addScaled(above, below, -1), difference, -1), 0)];
  }
  const range = { lower: Math.max(0, lp.lower(outer.column)), upper: lp.upper(outer.column) };
  if (!isBounded(range)) return [];
  const at = point[inner.column];
  const chord = shift(scale(above, range.lower + range.upper), -range.lower * range.upper);
  const tangent = shift(scale(below, 2 * at), -at * at);
  return [rowBetween(0, addScaled(addScaled(chord, tangent, -1), difference, -1), Infinity)];
}
