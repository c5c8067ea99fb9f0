// An unbounded relaxation proves nothing about curves. Its ray is cut off if it can be, and the
// program is called unbounded only for a path from a true solution along which every curve holds.
import { slopeRange } from "../../convex/evaluate.js";
import { isConvex, type ConvexFunction } from "../../convex/function.js";
import type { Plane } from "../../convex/plane.js";
import { recessionAlong, tangentAt } from "../../convex/tangent.js";
import { denseOf, inner, lengthOf, type Vector } from "../../convex/vector.js";
import type { Curve, DisjunctiveProgram } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import type { LpRow } from "../../lp/simplex.js";
import {
  addScaled,
  constantForm,
  dot,
  unitForm,
  type Affine,
  type Linear,
} from "../../model/affine.js";
import { LEAST_DESCENT, RAY_ROUNDING } from "../../numerics/curves.js";
import type { Completion } from "./completion.js";
import { descendsAlongCurve } from "./curved-descent.js";
import { cutsRay, withoutConstant } from "./rays.js";
import { argumentsAt, heightAbove, rowAbove, rowBelow, rowWhere } from "./rows.js";

/** Tangents are tried at these distances along a ray, in lengths of its start. */
const DISTANCES = Array.from({ length: 24 }, (_, k) => 4 ** k);
/** Later rounds of cuts keep a margin, so that a ray in the interior of a curved cone is reached. */
const EXACT_ROUNDS = 8;
const MOST_ROUNDS = 200;
const MARGIN = 1e-3;
/** Beside a larger slope, the rate of the product itself would pass for rounding. */
const STEEPEST_STRAIGHT = 1e6;

export function argumentsAlong(curve: Curve, ray: ArrayLike<number>): number[] {
  return curve.arguments.map((argument) => dot(argument, ray));
}

/** For each convex half, the nearest tangent along the ray that the ray passes through. */
export function tangentsAcross(
  curves: readonly Curve[],
  point: Float64Array,
  ray: Float64Array,
): LpRow[] {
  return curves.flatMap(
    (curve) => (curve.epigraph && isConvex(curve.shape) && tangentAcross(curve, point, ray)) || [],
  );
}

function tangentAcross(curve: Curve, point: Float64Array, ray: Float64Array): LpRow | undefined {
  const [start, direction] = [argumentsAt(curve, point), argumentsAlong(curve, ray)];
  const [length, unit] = [lengthOf(direction), Math.max(1, lengthOf(start))];
  for (const distance of length > 0 ? DISTANCES : [0]) {
    const z = start.map((at, k) => at + (distance * unit * direction[k]) / (length || 1));
    const row = rowAbove(curve, tangentAt(curve.shape, z));
    if (cutsRay(row, ray)) return row;
  }
  return undefined;
}

/**
 * Whether the objective falls without end from a solution, which keeps its disjuncts. Either it
 * does so along a ray, or along the graph of one curve. Or a ray along which it does not rise opens
 * ever more room under some functions of one number, as x does under log(x); then those no longer
 * hold back a second direction, if that is followed slowly enough.
 */
export function hasEndlessDescent(completion: Completion, solution: readonly number[]): boolean {
  const { program } = completion;
  const rows = [...completion.rows, ...completion.nearestDisjuncts(solution).flat()];
  const curves = program.curves.filter(hasConvexShape);
  const others = program.curves.filter((curve) => !hasConvexShape(curve));
  return (others.length > 0 ? [0, 1] : [0]).some((moving) => {
    const straight = others.flatMap((curve) => straightRows(curve, solution, moving));
    return descendsFrom(solution, { ...program, curves }, [...rows, ...straight]);
  });
}

type ConvexCurve = Curve & { readonly shape: ConvexFunction };

function hasConvexShape(curve: Curve): curve is ConvexCurve {
  return isConvex(curve.shape);
}

/** A function that is not convex is followed only where it is linear: along one factor, or not at all. */
function straightRows(curve: Curve, solution: readonly number[], moving: number): LpRow[] {
  const { kind } = curve.shape;
  const { slopes } = tangentAt(curve.shape, argumentsAt(curve, solution));
  const linear = kind === "product" ? moving : kind === "quotient" ? 0 : -1;
  const free = Math.abs(slopes[linear]) <= STEEPEST_STRAIGHT ? linear : -1;
  const along = planeOf(slopes.map((slope, k) => (k === free ? slope : 0)));
  const held = curve.arguments.filter((_, k) => k !== free);
  return [heightAbove(curve, along), ...held].map((form) => rowBetween(0, form, 0));
}

function descendsFrom(
  solution: readonly number[],
  program: Omit<DisjunctiveProgram, "curves"> & { readonly curves: readonly ConvexCurve[] },
  rows: readonly LpRow[],
): boolean {
  const { curves, objective } = program;
  const rayOf = (
    cost: Linear,
    kept: readonly ConvexCurve[],
    more: LpRow[],
  ): Float64Array | undefined => {
    const along = kept.flatMap((curve) => directionRows(curve, solution));
    return descendingRay(solution.length, cost, [...rows, ...along, ...more], kept);
  };
  if (rayOf(objective, curves, []) || descendsAlongCurve(program, rows)) return true;
  const rooms = new Map(curves.map((curve) => [curve, roomUnder(curve)]));
  const narrowing = [...rooms.values()].reduce(
    (sum, room) => addScaled(sum, room, -1),
    constantForm(0),
  );
  const opening = rayOf(narrowing, curves, [rowBetween(-Infinity, objective, 0)]);
  const kept = curves.filter(
    (curve) => !opening || dot(rooms.get(curve)!, opening) < LEAST_DESCENT,
  );
  return kept.length < curves.length && rayOf(objective, kept, []) !== undefined;
}

/** A form whose growth along a ray of t >= f makes t − f grow without end. */
function roomUnder({ shape, hypograph, column, arguments: [argument] }: Curve): Affine {
  if (hypograph || shape.kind === "norm" || shape.kind === "supremum") return constantForm(0);
  return shape.kind === "square" || shape.kind === "exp" ? unitForm(column) : argument;
}

function descendingRay(
  size: number,
  form: Linear,
  rows: readonly LpRow[],
  curves: readonly ConvexCurve[],
): Float64Array | undefined {
  const cost = denseOf(form, size);
  const [lower, upper] = [-1, 1].map((end) => cost.map(() => end));
  const simplex = new SparseSimplex({ cost, lower, upper, rows: rows.map(withoutConstant) });
  const ray = new Float64Array(size);
  for (let round = 0; round < MOST_ROUNDS && simplex.solve() === "optimal"; round++) {
    if (simplex.objective >= -LEAST_DESCENT * lengthOf(cost)) return undefined;
    simplex.readValues(ray);
    const cuts = curves.flatMap((curve) => coneCuts(curve, ray, round < EXACT_ROUNDS ? 0 : MARGIN));
    if (cuts.length === 0)
      return rows.some((row) => cutsRay(row, ray, RAY_ROUNDING)) ? undefined : ray;
    for (const cut of cuts) simplex.addRow(withoutConstant(cut));
  }
  return undefined;
}

const planeOf = (slopes: Vector): Plane => ({ slopes, offset: 0 });

/** t must rise as fast as f ever does where t >= f, and no faster than its tangent where t <= f. */
function directionRows(curve: ConvexCurve, solution: readonly number[]): LpRow[] {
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

function coneCuts(curve: ConvexCurve, ray: Float64Array, margin: number): LpRow[] {
  if (!curve.epigraph || curve.arguments.length === 1) return [];
  const direction = argumentsAlong(curve, ray);
  const slopes = recessionAlong(curve.shape, direction);
  if (inner(slopes, direction) <= ray[curve.column] + RAY_ROUNDING) return [];
  const length = lengthOf(direction) || 1;
  return [
    rowAbove(curve, planeOf(slopes.map((slope, k) => slope + (margin * direction[k]) / length))),
  ];
}
