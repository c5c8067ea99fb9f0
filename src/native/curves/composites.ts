import { inner } from "../../convex/vector.js";
import { compositesOf, type Composite } from "../../dnf/composites.js";
import type { Curve, DisjunctiveProgram } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import type { LpRow } from "../../lp/simplex.js";
import { addScaled, scale, unitForm, valueAt } from "../../model/affine.js";
import { COMPOSITE_ROUNDING, LEAST_DEPTH, STEEPEST_PLANE } from "../../numerics/curves.js";
import type { Miss } from "./miss.js";
import { depthOf, largestEntry, missOf } from "./rows.js";

/** A function may be steep at zero, so its tangent is taken as far from there as still cuts well. */
const DISTANCES = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10];

/** The tangents of the functions that are convex or concave as a whole. */
export class Composites {
  private readonly composites: ReadonlyMap<Curve, Composite>;
  /** The curves that need no enforcing of their own while those tangents cut. */
  private readonly covered: Set<Curve> = new Set();

  constructor(program: DisjunctiveProgram) {
    this.composites = compositesOf(program);
    if (this.composites.size === 0) return;
    const { objective, rows, disjunctions, curves, columns } = program;
    const byColumn = new Map(curves.map((curve) => [curve.column, curve]));
    const inDisjuncts = disjunctions.flatMap(({ disjuncts }) => disjuncts.flat());
    const pieces = columns.flatMap(({ maximumOf }) => maximumOf ?? []);
    const forms = [objective, ...rows, ...inDisjuncts, ...pieces];
    const within = new Set(
      curves.flatMap((curve) => curve.arguments.flatMap(({ indices }) => indices)),
    );
    const outermost = [...byColumn.keys()].filter((j) => !within.has(j));
    const reached = new Set([...forms.flatMap(({ indices }) => indices), ...outermost]);
    this.covered = new Set(curves);
    for (const column of reached) {
      const curve = byColumn.get(column);
      if (!curve) continue;
      const whole = curve.epigraph !== curve.hypograph ? this.composites.get(curve) : undefined;
      if (!whole) this.covered.delete(curve);
      for (const { indices } of whole?.forms ?? curve.arguments)
        for (const j of indices) reached.add(j);
    }
  }

  /** The misses of the wholes, in the place of those of their parts. If none is left, those after all. */
  inPlaceOf(misses: Miss[], point: Float64Array): Miss[] {
    if (this.composites.size === 0) return misses;
    const kept = misses.filter(({ curve }) => !this.covered.has(curve));
    for (const [curve, composite] of this.composites) {
      const { value } = composite.at(placeOf(composite, point, 0));
      const excess = point[curve.column] - value;
      if (!(-composite.bend * excess > LEAST_DEPTH)) continue;
      let cut: LpRow | undefined;
      for (const distance of DISTANCES) {
        cut = tangentOf(curve, composite, point, distance) ?? cut;
        if (cut && missOf(cut, point).excess > Math.abs(excess) / 2) break;
      }
      const size = Math.abs(excess) / Math.max(1, Math.abs(value));
      if (cut && depthOf(cut, point) > LEAST_DEPTH) kept.push({ curve, excess, size, cut });
    }
    return kept.length > 0 ? kept : misses;
  }

  /** Undefined if the curve stands for no composite. */
  tangentAt(curve: Curve, point: ArrayLike<number>): LpRow | undefined {
    const composite = this.composites.get(curve);
    return composite && tangentOf(curve, composite, point, DISTANCES.at(-1)!);
  }
}

function placeOf(
  { forms, least }: Composite,
  point: ArrayLike<number>,
  distance: number,
): number[] {
  return forms.map((form, k) =>
    Math.max(valueAt(form, point), least[k] === 0 ? distance : least[k]),
  );
}

function tangentOf(
  { column }: Curve,
  composite: Composite,
  point: ArrayLike<number>,
  distance: number,
): LpRow | undefined {
  const z = placeOf(composite, point, distance);
  const { value, slopes } = composite.at(z);
  const size = slopes.reduce((sum, slope, k) => sum + Math.abs(slope * z[k]), Math.abs(value));
  if (!(largestEntry(slopes) <= STEEPEST_PLANE && size < Infinity)) return undefined;
  const height = composite.forms.reduce(
    (sum, form, k) => (slopes[k] === 0 ? sum : addScaled(sum, form, -slopes[k])),
    { ...unitForm(column), constant: inner(slopes, z) - value },
  );
  return rowBetween(-COMPOSITE_ROUNDING * size, scale(height, composite.bend), Infinity);
}
