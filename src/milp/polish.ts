// A back end's point holds only within its tolerances, which an M multiplies. So only its choices
// are kept: the integers and one disjunct of each disjunction. The LP that they leave has no M.
import type { Disjunct, Disjunction, DisjunctiveProgram } from "../dnf/program.js";
import { SparseSimplex } from "../lp/sparse/simplex.js";
import type { LpStatus } from "../lp/simplex.js";
import { rowViolation, weightOf } from "../numerics/row-test.js";

interface PieceSolution {
  readonly status: LpStatus;
  /** After `optimal` or `unbounded`. */
  readonly point?: Float64Array;
}

/** How far the point is from the disjunct. A row of integers that it misses is very far. */
function distanceTo(
  disjunct: Disjunct,
  { columns }: DisjunctiveProgram,
  point: ArrayLike<number>,
): number {
  return disjunct.reduce(
    (distance, row) => Math.max(distance, rowViolation(row, weightOf(row, columns), point)),
    0,
  );
}

/** For a point whose integers are rounded. */
function nearestDisjunct(
  { disjuncts }: Disjunction,
  program: DisjunctiveProgram,
  point: ArrayLike<number>,
): Disjunct {
  return disjuncts
    .map((disjunct) => ({ disjunct, distance: distanceTo(disjunct, program, point) }))
    .reduce((nearest, other) => (other.distance < nearest.distance ? other : nearest)).disjunct;
}

/** The program with the integers of a point, and with the disjuncts that are nearest to it. */
export function pieceAround(
  program: DisjunctiveProgram,
  point: ArrayLike<number>,
): DisjunctiveProgram {
  const chosen = program.disjunctions.flatMap((each) => nearestDisjunct(each, program, point));
  const columns = program.columns.map((column, j) =>
    column.integer ? { ...column, lower: point[j], upper: point[j] } : column,
  );
  return { ...program, columns, rows: [...program.rows, ...chosen], disjunctions: [] };
}

/** Minimises over the rows and bounds alone. */
export function solvePiece(
  { columns, rows, objective }: DisjunctiveProgram,
  deadline: number,
): PieceSolution {
  const cost = new Float64Array(columns.length);
  objective.indices.forEach((j, k) => (cost[j] = objective.coefficients[k]));
  const simplex = new SparseSimplex({
    cost,
    lower: columns.map(({ lower }) => lower),
    upper: columns.map(({ upper }) => upper),
    rows,
  });
  const status = simplex.solve(Infinity, deadline);
  if (status !== "optimal" && status !== "unbounded") return { status };
  const point = new Float64Array(columns.length);
  simplex.readValues(point);
  return { status, point };
}
