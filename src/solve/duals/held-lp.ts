// The LP that is left of a program when the integers and the choices of one solution are held.
import { tangentAt } from "../../convex/tangent.js";
import type { Curve, Disjunct, DisjunctiveProgram } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import type { LinearProgram, LpRow } from "../../lp/simplex.js";
import { addScaled, dot, shift, unitForm, valueAt } from "../../model/affine.js";
import { weightOf } from "../../numerics/row-test.js";
import { DUAL_NEIGHBOURHOOD } from "../../numerics/tolerances.js";

/** Of the disjuncts that hold, the one with the most room, since a tight one would add a price. */
function heldDisjunct(
  disjuncts: readonly Disjunct[],
  { columns }: DisjunctiveProgram,
  point: Float64Array,
  tolerance: number,
): Disjunct {
  const roomIn = (row: LpRow): number => {
    const value = dot(row, point);
    const room = Math.min(value - row.lower, row.upper - value);
    const isOfIntegers = row.indices.every((j) => columns[j].integer);
    const distance = room / weightOf(row, columns);
    if (Number.isNaN(distance)) return -Infinity;
    return isOfIntegers && distance >= -tolerance ? Infinity : distance;
  };
  const rooms = disjuncts.map((rows) =>
    rows.reduce((least, row) => Math.min(least, roomIn(row)), Infinity),
  );
  return disjuncts[rooms.reduce((best, room, k) => (room > rooms[best] ? k : best), 0)];
}

/** The point is a solution only within the tolerance, so sides that it misses are moved to it. */
function reaching<Sides extends { lower: number; upper: number }>(
  sides: Sides,
  value: number,
): Sides {
  const { lower, upper } = sides;
  if (value > upper) return { ...sides, lower: lower + (value - upper), upper: value };
  if (value < lower) return { ...sides, lower: value, upper: upper + (value - lower) };
  return sides;
}

/** The column against the curve's tangent at the point; nothing outside the curve's domain. */
export function tangentRow(curve: Curve, point: Float64Array, isCut: boolean): LpRow | undefined {
  const at = curve.arguments.map((form) => valueAt(form, point));
  if (!at.every(Number.isFinite)) return undefined;
  const { slopes, offset, value } = tangentAt(curve.shape, at);
  if (!Number.isFinite(value + offset)) return undefined;
  const above = curve.arguments.reduce(
    (form, argument, k) => (slopes[k] === 0 ? form : addScaled(form, argument, -slopes[k])),
    shift(unitForm(curve.column), -offset),
  );
  return rowBetween(
    curve.epigraph ? 0 : -Infinity,
    above,
    curve.hypograph && !isCut ? 0 : Infinity,
  );
}

/**
 * A tangent stands for its curve only nearby. The neighbourhood also takes up the little by which
 * the point misses the conditions of Karush, Kuhn and Tucker, which would leave the LP unbounded.
 */
function curveRows(curve: Curve, point: Float64Array): LpRow[] {
  const tangent = tangentRow(curve, point, false);
  if (!tangent) return [];
  const near = curve.arguments.map((form) => {
    const value = valueAt(form, point);
    const reach = DUAL_NEIGHBOURHOOD * Math.max(1, Math.abs(value));
    return rowBetween(value - reach, form, value + reach);
  });
  return [tangent, ...near];
}

export function heldLp(
  program: DisjunctiveProgram,
  point: Float64Array,
  tolerance: number,
): LinearProgram {
  const { columns, objective } = program;
  const bounds = columns.map(({ lower, upper, integer }, j) =>
    integer ? { lower: point[j], upper: point[j] } : reaching({ lower, upper }, point[j]),
  );
  const rows = [
    ...program.rows,
    ...program.disjunctions.flatMap(({ disjuncts }) =>
      heldDisjunct(disjuncts, program, point, tolerance),
    ),
    ...program.curves.flatMap((curve) => curveRows(curve, point)),
  ];
  const cost = new Float64Array(columns.length);
  objective.indices.forEach((j, k) => (cost[j] = objective.coefficients[k]));
  return {
    cost,
    lower: bounds.map(({ lower }) => lower),
    upper: bounds.map(({ upper }) => upper),
    rows: [...new Set(rows)]
      .map((row) => ({ row, value: dot(row, point) }))
      .filter(({ value }) => Number.isFinite(value))
      .map(({ row, value }) => reaching(row, value)),
  };
}
