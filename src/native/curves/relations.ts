// The squares of some curves are tied by a linear equation, of which the relaxation of each on its
// own knows nothing. Arguments that differ only by a factor and by constants, such as those of the
// distances from one point to several others, give ‖k·z + c‖² = k²‖z‖² + 2k·c·z + ‖c‖². So does a
// norm whose entries also have squares of their own.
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
import type { FocusNode } from "../core/plugin.js";
import { depthOf } from "./rows.js";

/** These cuts only tighten the relaxation, so shallow ones do not pay. */
const LEAST_DEPTH = 1e-7;
/** Each curve is related to at most this many of the others of its family. */
const MOST_RELATIVES = 8;

/** Σ weight · S + rest = 0, where S is t² for a norm and t itself for a square. */
interface Relation {
  readonly terms: readonly { readonly curve: Curve; readonly weight: number }[];
  readonly rest: Affine;
}

export class Relations {
  private readonly relations: Relation[] = [];

  constructor(curves: readonly Curve[]) {
    const families = new Map<string, Curve[]>();
    for (const curve of curves) {
      if (curve.shape.kind !== "norm" && curve.shape.kind !== "square") continue;
      const key = familyOf(curve.arguments);
      if (!families.get(key)?.push(curve)) families.set(key, [curve]);
    }
    for (const family of families.values()) {
      for (const inner of family.filter(({ hypograph }) => hypograph)) {
        for (const outer of family.filter((other) => other !== inner).slice(0, MOST_RELATIVES)) {
          this.relations.push(relationOf(inner, [[outer, factorOf(inner.arguments)]]));
        }
      }
    }
    for (const norm of curves.filter(({ shape }) => shape.kind === "norm")) {
      const entries = varying(norm.arguments);
      const squares = entries.map((entry) => families.get(familyOf([entry]))?.[0]);
      if (entries.length < 2 || !squares.every((square) => square !== undefined)) continue;
      this.relations.push(
        relationOf(
          norm,
          squares.map((square, k) => [square, factorOf([entries[k]])]),
        ),
      );
    }
  }

  cutsAt(node: FocusNode): LpRow[] {
    return this.relations
      .flatMap((relation) => [1, -1].flatMap((sign) => rowsOf(relation, sign, node)))
      .filter((row) => depthOf(row, node.point) > LEAST_DEPTH);
  }
}

function varying(forms: readonly Affine[]): Affine[] {
  return forms.filter(({ indices }) => indices.length > 0);
}

function factorOf(forms: readonly Affine[]): number {
  return Math.abs(varying(forms)[0]?.coefficients[0] ?? 1);
}

/** The linear parts, up to one factor, and up to signs, which a square does not see. */
function familyOf(forms: readonly Affine[]): string {
  const factor = factorOf(forms);
  const parts = varying(forms).map(({ indices, coefficients }) => [
    indices,
    coefficients.map((coefficient) => (coefficient * Math.sign(coefficients[0])) / factor),
  ]);
  return JSON.stringify(parts);
}

/** Each part comes with the factor that its linear parts have in the whole. */
function relationOf(whole: Curve, parts: readonly (readonly [Curve, number])[]): Relation {
  const terms = [
    { curve: whole, weight: -1 },
    ...parts.map(([curve, factor]) => ({
      curve,
      weight: (factor / factorOf(curve.arguments)) ** 2,
    })),
  ];
  const rest = terms.reduce(
    (sum, { curve, weight }) => addScaled(sum, squareExcess(curve), -weight),
    constantForm(0),
  );
  return { terms, rest };
}

/** Σ (z + c)² − Σ z², with z the linear part of an argument and c its constant. */
function squareExcess(curve: Curve): Affine {
  return curve.arguments.reduce((sum, form) => {
    const { constant } = form;
    return constant === 0 ? sum : addScaled(sum, shift(form, -constant / 2), 2 * constant);
  }, constantForm(0));
}

/** One half of the equation. A norm's t² is at least its tangent at the point, and at most its chord. */
function rowsOf({ terms, rest }: Relation, sign: number, { lp, point }: FocusNode): LpRow[] {
  let sum = scale(rest, sign);
  for (const { curve, weight } of terms) {
    const { column, shape } = curve;
    let square = unitForm(column);
    if (shape.kind === "norm") {
      const [first, second] =
        sign * weight > 0
          ? [Math.max(0, lp.lower(column)), lp.upper(column)]
          : [point[column], point[column]];
      if (second === Infinity) return [];
      square = shift(scale(square, first + second), -first * second);
    }
    sum = addScaled(sum, square, sign * weight);
  }
  return [rowBetween(0, sum, Infinity)];
}
