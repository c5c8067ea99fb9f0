// A back end's point holds only within its tolerances, which an M multiplies. So only its choices
// are kept: the integers and one disjunct of each disjunction. The LP that they leave has no M.
import type { Disjunct, Disjunction, DisjunctiveProgram, Row } from "../dnf/program.js";
import { SparseSimplex } from "../lp/sparse/simplex.js";
import type { LpRow, LpStatus } from "../lp/simplex.js";
import { dot } from "../model/affine.js";
import { largestCoefficient } from "./milp.js";

interface PieceSolution {
  readonly status: LpStatus;
  /** After `optimal` or `unbounded`. */
  readonly point?: Float64Array;
}

/** What rounding can leave in a row whose columns are all integers. */
const ROUNDING = 1e-9;

function violationOf(row: LpRow, point: ArrayLike<number>): number {
  const activity = dot(row, point);
  return Math.max(0, row.lower - activity, activity - row.upper);
}

/** How far the point is from the disjunct; infinitely far if its integers rule the disjunct out. */
function distanceTo(
  disjunct: Disjunct,
  { columns }: DisjunctiveProgram,
  point: ArrayLike<number>,
): number {
  let distance = 0;
  for (const row of disjunct) {
    const violation = violationOf(row, point);
    if (violation === 0) continue;
    if (violation > ROUNDING && row.indices.every((j) => columns[j].integer)) return Infinity;
    distance = Math.max(distance, violation / largestCoefficient(row));
  }
  return distance;
}

/** For a point whose integers are rounded. */
export function nearestDisjunct(
  { disjuncts }: Disjunction,
  program: DisjunctiveProgram,
  point: ArrayLike<number>,
): { disjunct: Disjunct; distance: number } {
  return disjuncts
    .map((disjunct) => ({ disjunct, distance: distanceTo(disjunct, program, point) }))
    .reduce((nearest, other) => (other.distance < nearest.distance ? other : nearest));
}

/** The shared rows and the disjuncts nearest to a point: a convex piece of the program. */
export function pieceAround(program: DisjunctiveProgram, point: ArrayLike<number>): Row[] {
  const chosen = program.disjunctions.flatMap(
    (each) => nearestDisjunct(each, program, point).disjunct,
  );
  return [...program.rows, ...chosen];
}

/** Minimises over a piece, with the integers as in `fixedAt`, or relaxed without it. */
export function solvePiece(
  { columns, objective }: DisjunctiveProgram,
  rows: readonly Row[],
  deadline: number,
  fixedAt?: ArrayLike<number>,
): PieceSolution {
  const cost = new Float64Array(columns.length);
  objective.indices.forEach((j, k) => (cost[j] = objective.coefficients[k]));
  const simplex = new SparseSimplex({
    cost,
    lower: columns.map(({ integer, lower }, j) => (integer && fixedAt ? fixedAt[j] : lower)),
    upper: columns.map(({ integer, upper }, j) => (integer && fixedAt ? fixedAt[j] : upper)),
    rows,
  });
  const status = simplex.solve(Infinity, deadline);
  if (status !== "optimal" && status !== "unbounded") return { status };
  const point = new Float64Array(columns.length);
  simplex.readValues(point);
  return { status, point };
}
