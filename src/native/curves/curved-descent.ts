// Where t = f(z) for a function of one number, no ray stays on the graph. But suppose that the rows
// allow a ray d that moves z alone among the curves' columns and arguments, and a ray e that moves t
// alone, the way that f goes without end along d. Then the path
//
//     x + λ·d + |f(z + λ) − f(z)|·e
//
// holds only solutions from some λ on, and the faster of its two terms decides where the objective goes.
import { isConvex } from "../../convex/function.js";
import type { ScalarKind } from "../../convex/scalar.js";
import { denseOf, lengthOf } from "../../convex/vector.js";
import type { Curve, DisjunctiveProgram } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import { unitForm, type Affine } from "../../model/affine.js";
import { LEAST_DESCENT, RAY_ROUNDING } from "../../numerics/curves.js";
import { cutsRay, withoutConstant } from "./rays.js";

/** Each curve takes a few LPs. */
const MOST_CURVES = 20;

/** The signs in which z can go for f to have no end, the sign of f there, and which is faster. */
const ESCAPES: Readonly<Record<ScalarKind, { ways: number[]; height: number; isSteep: boolean }>> =
  {
    square: { ways: [1, -1], height: 1, isSteep: true },
    exp: { ways: [1], height: 1, isSteep: true },
    negativeLog: { ways: [1], height: -1, isSteep: false },
    negativeSqrt: { ways: [1], height: -1, isSteep: false },
  };

/** Whether the objective falls without end along such a path, from any solution of these rows. */
export function descendsAlongCurve(program: DisjunctiveProgram, rows: readonly LpRow[]): boolean {
  const tied = program.curves.filter(({ epigraph, hypograph }) => epigraph && hypograph);
  return tied.slice(0, MOST_CURVES).some((curve) => {
    if (!isConvex(curve.shape)) return false;
    const { kind } = curve.shape;
    if (kind === "norm" || kind === "supremum") return false;
    const { ways, height, isSteep } = ESCAPES[kind];
    const byHeight = leastSlope(program, rows, curve, 0, height);
    if (byHeight === undefined) return false;
    return ways.some((way) => {
      const byArgument = leastSlope(program, rows, curve, way, 0);
      if (byArgument === undefined) return false;
      const [fast, slow] = isSteep ? [byHeight, byArgument] : [byArgument, byHeight];
      return fast < -LEAST_DESCENT || (fast <= 0 && slow < -LEAST_DESCENT);
    });
  });
}

/** The objective's least slope, for each unit of its length, along a ray with these rates of z and t. */
function leastSlope(
  { columns, curves, objective }: DisjunctiveProgram,
  rows: readonly LpRow[],
  moving: Curve,
  argumentRate: number,
  heightRate: number,
): number | undefined {
  const at = ({ indices, coefficients }: Affine, rate: number): LpRow => ({
    indices,
    coefficients,
    lower: rate,
    upper: rate,
  });
  const rates = curves.flatMap((curve) => [
    at(unitForm(curve.column), curve === moving ? heightRate : 0),
    ...curve.arguments.map((form) => at(form, curve === moving ? argumentRate : 0)),
  ]);
  const cost = denseOf(objective, columns.length);
  // A curve need not pass through any further integer point.
  const [lower, upper] = [-Infinity, Infinity].map((end) =>
    columns.map(({ integer }) => (integer ? 0 : end)),
  );
  const simplex = new SparseSimplex({
    cost,
    lower,
    upper,
    rows: [...rows.map(withoutConstant), ...rates],
  });
  if (simplex.solve() !== "optimal") return undefined;
  const ray = new Float64Array(columns.length);
  simplex.readValues(ray);
  const kept = [...rows, ...rates.filter((row) => row.upper === 0)];
  return kept.some((row) => cutsRay(row, ray, RAY_ROUNDING))
    ? undefined
    : simplex.objective / lengthOf(cost);
}
