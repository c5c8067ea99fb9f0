// In a very wide box a solver may end at a far corner, where the objective is lost in the rounding
// of its terms, though a point near the origin is as good.
import { valueAt, type Linear } from "../model/affine.js";
import { FAR_ORIGIN, ROW_ROUNDING, TOLERANCE_SHARE } from "../numerics/tolerances.js";
import type { ProgramSolver } from "./outcome.js";
import type { Column, DisjunctiveProgram } from "./program.js";
import { addStats } from "./stats.js";

/** The largest term that makes up the objective, looking into the columns that stand for a maximum. */
function sizeOfObjective(
  { columns, objective }: DisjunctiveProgram,
  point: ArrayLike<number>,
): number {
  const sizes: number[] = [];
  const sizeOf = ({ indices, coefficients }: Linear): number =>
    indices.reduce((most, j, k) => Math.max(most, Math.abs(coefficients[k]) * (sizes[j] ?? 0)), 0);
  columns.forEach(({ maximumOf = [] }, j) => {
    sizes[j] = maximumOf.reduce((most, piece) => Math.max(most, sizeOf(piece)), Math.abs(point[j]));
  });
  return sizeOf(objective);
}

function nearOrigin(column: Column): Column {
  const { lower, upper } = column;
  if (lower > FAR_ORIGIN || upper < -FAR_ORIGIN || Math.max(-lower, upper) <= FAR_ORIGIN)
    return column;
  return { ...column, lower: Math.max(lower, -FAR_ORIGIN), upper: Math.min(upper, FAR_ORIGIN) };
}

/** The same solver, which in that case looks for such a point. The bound stays that of the whole box. */
export function preferringNearPoints(solve: ProgramSolver): ProgramSolver {
  return async (program, control) => {
    const outcome = await solve(program, control);
    const { status, point, bound } = outcome;
    if ((status !== "optimal" && status !== "failed") || !point) return outcome;
    const columns = program.columns.map(nearOrigin);
    const isNear = columns.every(({ lower, upper }, j) => lower <= point[j] && point[j] <= upper);
    if (isNear) return outcome;
    const rounding = ROW_ROUNDING * sizeOfObjective(program, point);
    if (
      rounding <=
      TOLERANCE_SHARE * control.tolerance * Math.max(1, Math.abs(valueAt(program.objective, point)))
    ) {
      return outcome;
    }
    const { deadline, tolerance, gap, threads, signal } = control;
    const near = await solve(
      { ...program, columns },
      { deadline, tolerance, gap, threads, signal },
    );
    const stats = { ...outcome.stats, ...addStats([outcome.stats, near.stats]) };
    const value = near.point ? valueAt(program.objective, near.point) : NaN;
    const meetsBound = Math.abs(value - bound) <= gap * Math.max(1, Math.abs(value));
    return meetsBound ? { ...near, status: "optimal", bound, stats } : { ...outcome, stats };
  };
}
