// An unbounded relaxation proves nothing about curves. Its ray is cut off if it can be, and the
// program is called unbounded only for a ray from a true solution along which every curve holds.
import { slopeRange } from "../../convex/evaluate.js";
import type { Plane } from "../../convex/plane.js";
import { recessionAlong, tangentAt } from "../../convex/tangent.js";
import { inner, lengthOf, type Vector } from "../../convex/vector.js";
import type { Curve } from "../../dnf/program.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import type { LpRow } from "../../lp/simplex.js";
import { dot } from "../../model/affine.js";
import type { Completion } from "./completion.js";
import { argumentsAt, cutsRay, rowAbove, rowBelow, rowWhere } from "./rows.js";

/** Tangents are tried at these distances along a ray. */
const DISTANCES = Array.from({ length: 24 }, (_, k) => 4 ** k);
/** A ray must lower the objective by this share of its cost, so that rounding cannot fake it. */
const LEAST_DESCENT = 1e-4;
const ROUNDING = 1e-13;
/** Later rounds of cuts keep a margin, so that a ray in the interior of a curved cone is reached. */
const EXACT_ROUNDS = 8;
const MOST_ROUNDS = 200;
const MARGIN = 1e-3;

export function argumentsAlong(curve: Curve, ray: ArrayLike<number>): number[] {
  return curve.arguments.map((argument) => dot(argument, ray));
}

/** For each convex half, the nearest tangent along the ray that the ray passes through. */
export function tangentsAcross(
  curves: readonly Curve[],
  point: Float64Array,
  ray: Float64Array,
): LpRow[] {
  return curves.flatMap((curve) => (curve.epigraph && tangentAcross(curve, point, ray)) || []);
}

function tangentAcross(curve: Curve, point: Float64Array, ray: Float64Array): LpRow | undefined {
  const [start, direction] = [argumentsAt(curve, point), argumentsAlong(curve, ray)];
  const length = lengthOf(direction);
  for (const distance of length > 0 ? DISTANCES : [0]) {
    const z = start.map((at, k) => at + (distance * direction[k]) / (length || 1));
    const row = rowAbove(curve, tangentAt(curve.shape, z));
    if (cutsRay(row, ray)) return row;
  }
  return undefined;
}

/**
 * Looks for a direction of descent from a solution that keeps its disjuncts. Along it, t must rise
 * at least as fast as f ever does where t >= f, and no faster than f's tangent where t <= f.
 */
export function hasRayOfDescent(completion: Completion, solution: readonly number[]): boolean {
  const { columns, curves, objective } = completion.program;
  const rows = [
    ...completion.rows,
    ...completion.nearestDisjuncts(solution).flat(),
    ...curves.flatMap((curve) => directionRows(curve, solution)),
  ];
  const cost = columns.map(() => 0);
  objective.indices.forEach((column, k) => (cost[column] = objective.coefficients[k]));
  const [lower, upper] = [-1, 1].map((end) => columns.map(() => end));
  const simplex = new SparseSimplex({ cost, lower, upper, rows: rows.map(withoutConstant) });
  const ray = new Float64Array(columns.length);
  for (let round = 0; round < MOST_ROUNDS && simplex.solve() === "optimal"; round++) {
    if (simplex.objective > -LEAST_DESCENT * lengthOf(cost)) return false;
    simplex.readValues(ray);
    const cuts = curves.flatMap((curve) => coneCuts(curve, ray, round < EXACT_ROUNDS ? 0 : MARGIN));
    if (cuts.length === 0) return rows.every((row) => !cutsRay(row, ray, ROUNDING));
    for (const cut of cuts) simplex.addRow(withoutConstant(cut));
  }
  return false;
}

function withoutConstant(row: LpRow): LpRow {
  const [lower, upper] = [row.lower, row.upper].map((end) => (Number.isFinite(end) ? 0 : end));
  return { indices: row.indices, coefficients: row.coefficients, lower, upper };
}

const planeOf = (slopes: Vector): Plane => ({ slopes, offset: 0 });

function directionRows(curve: Curve, solution: readonly number[]): LpRow[] {
  const { shape, epigraph, hypograph } = curve;
  const rows = hypograph ? [rowBelow(curve, tangentAt(shape, argumentsAt(curve, solution)))] : [];
  if (!epigraph || curve.arguments.length > 1) return rows;
  const { lower, upper } = slopeRange(shape, 0);
  const limits = [lower, upper].map((slope) =>
    Number.isFinite(slope)
      ? rowAbove(curve, planeOf([slope]))
      : rowWhere(curve, planeOf([-Math.sign(slope)])),
  );
  return [...rows, ...limits];
}

function coneCuts(curve: Curve, ray: Float64Array, margin: number): LpRow[] {
  if (!curve.epigraph || curve.arguments.length === 1) return [];
  const direction = argumentsAlong(curve, ray);
  const slopes = recessionAlong(curve.shape, direction);
  if (inner(slopes, direction) <= ray[curve.column] + ROUNDING) return [];
  const length = lengthOf(direction) || 1;
  return [
    rowAbove(curve, planeOf(slopes.map((slope, k) => slope + (margin * direction[k]) / length))),
  ];
}
