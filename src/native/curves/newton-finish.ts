// The local finish by Newton's method on the Kuhn–Tucker conditions, as a sequence of quadratic
// programs. Earlier tangents stay in them, so it can follow a kink.
import { keepDeadline } from "../../convex/deadline.js";
import { isConvex } from "../../convex/function.js";
import { solveQuadratic, type QuadraticSolution } from "../../convex/quadratic.js";
import {
  addMultiple,
  denseOf,
  lengthOf,
  total,
  unitVector,
  zeros,
  type Vector,
} from "../../convex/vector.js";
import type { Curve, DisjunctiveProgram } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import type { LpRow } from "../../lp/simplex.js";
import { unitForm, valueAt } from "../../model/affine.js";
import type { Completion } from "./completion.js";
import { heightAbove, tangentNear, worstMiss } from "./rows.js";
import type { Finish, Support } from "./support.js";

/** The linear algebra is dense, so work is limited: in about microseconds, for one step and all. */
const MOST_STEP_WORK = 100_000;
const QUICK_STEP_WORK = 200;
const MOST_WORK = 1_500_000;
const MOST_STEPS = 30;
/** The weight of the distance from the last point starts at 1, and falls by this at each step. */
const DAMPING_DECAY = 0.25;
const LEAST_DAMPING = 1e-5;
/** After a step this short, relative to the point, a smaller violation counts for more than the objective. */
const SHORT_STEP = 1e-2;
/** Relative to the cost. */
const LARGE_MULTIPLIER = 100;
const SETTLED_STEP = 1e-8;
/** Steps that follow an unbounded descent are dropped: no LP is to be trusted with their cutoff. */
const FURTHEST = 1e9;

/** Whether the program is small enough for dense linear algebra to be quick. */
export function suitsNewton({ columns, curves }: DisjunctiveProgram): boolean {
  return stepWork(columns.length, curves.length) <= QUICK_STEP_WORK;
}

export function finishByNewton(completion: Completion, start: ArrayLike<number>): Finish {
  const { columns, curves, objective, variableCount } = completion.program;
  if (stepWork(columns.length, curves.length) > MOST_STEP_WORK) return { supports: [], work: 0 };
  const newton = new Newton(completion, start);
  let solution: number[] | undefined;
  let supports: Support[] | undefined;
  let steps = 0;
  while (steps < MOST_STEPS && newton.work < MOST_WORK) {
    keepDeadline();
    const length = newton.step(Math.max(LEAST_DAMPING, DAMPING_DECAY ** steps++));
    if (length === undefined) break;
    const hasRunAway = (value: number, j: number): boolean =>
      Math.abs(value) > FURTHEST &&
      j < variableCount &&
      columns[j].upper - columns[j].lower === Infinity;
    if (newton.point.some(hasRunAway)) return { supports: [], work: newton.work };
    const completed = completion.complete(newton.point);
    // A later point is more exact, even if the one before gained a little from the tolerance.
    const best = solution ? valueAt(objective, solution) : Infinity;
    const allowed = best + completion.tolerance * 10 * Math.max(1, Math.abs(best));
    // Where the constraints only touch their bounds, that gain is as large as the tolerance's root.
    const isMended =
      solution && length < SHORT_STEP && newton.violation(completed) < newton.violation(solution);
    if (
      (isMended || valueAt(objective, completed) <= allowed) &&
      completion.isSolution(completed)
    ) {
      [solution, supports] = [completed, newton.binding.length > 0 ? newton.binding : supports];
    }
    if (length <= SETTLED_STEP) break;
  }
  return { solution, supports: supports ?? newton.binding, work: newton.work };
}

function stepWork(columns: number, activations: number): number {
  return 50 + (columns ** 2 * (columns / 6 + 4 * activations)) / 500;
}

class Newton {
  work = 0;
  point: Vector;
  binding: Support[] = [];
  private readonly curves: readonly Curve[];
  private readonly cost: number[];
  private readonly rows: LpRow[];
  /** Earlier tangents keep a step from passing far through a kink or towards a pole. */
  private earlier: Support[] = [];
  /** By curve; negative where the half that is not convex binds. */
  private multipliers: number[];

  constructor(completion: Completion, start: ArrayLike<number>) {
    const { columns, curves, objective } = completion.program;
    this.curves = curves;
    this.point = columns.map(({ integer }, j) => (integer ? Math.round(start[j]) : start[j]));
    this.cost = denseOf(objective, columns.length);
    const fixed = this.point.flatMap((value, j) =>
      columns[j].integer ? [rowBetween(value, unitForm(j), value)] : [],
    );
    this.rows = [...completion.rows, ...completion.nearestDisjuncts(start).flat(), ...fixed];
    this.multipliers = zeros(curves.length);
  }

  violation(completed: Vector): number {
    return worstMiss(this.rows, completed);
  }

  /** Returns the relative length of the step, or undefined if there is none. */
  step(damping: number): number | undefined {
    const { point } = this;
    const current = this.curves.map((curve, k) => ({
      curve: k,
      tangent: tangentNear(curve, point),
    }));
    const hessian = this.hessian(current, damping);
    let solved = this.solve(current, hessian);
    if (!solved && this.earlier.length > 0) {
      this.earlier = [];
      solved = this.solve(current, hessian);
    }
    if (!solved) return undefined;

    const supports = [...current, ...this.earlier];
    const { multipliers } = solved;
    this.work += stepWork(point.length, solved.steps);
    this.multipliers = zeros(this.curves.length);
    supports.forEach(({ curve }, k) => (this.multipliers[curve] += multipliers[k]));
    const isCut = ({ curve }: Support): boolean => isConvex(this.curves[curve].shape);
    this.binding = supports.filter((support, k) => multipliers[k] > 0 && isCut(support));
    this.earlier = supports.filter(({ curve }, k) => {
      const { epigraph, hypograph, shape } = this.curves[curve];
      if (shape.kind === "supremum") return epigraph;
      const mayOvershoot = shape.kind === "norm" || (shape.kind !== "square" && multipliers[k] > 0);
      return mayOvershoot && !hypograph && isConvex(shape);
    });
    this.point = solved.point;
    return Math.max(...point.map((from, j) => Math.abs(this.point[j] - from) / sizeOf(from)));
  }

  private solve(current: Support[], hessian: Vector[]): QuadraticSolution | undefined {
    const tangentRows = [...current, ...this.earlier].map(({ curve: position, tangent }, k) => {
      const curve = this.curves[position];
      const isCap = curve.hypograph && k < current.length;
      const height = heightAbove(curve, tangent);
      return rowBetween(curve.epigraph ? 0 : -Infinity, height, isCap ? 0 : Infinity);
    });
    const rows = [...tangentRows, ...this.rows];
    return solveQuadratic({ cost: this.cost, centre: this.point, hessian, rows });
  }

  /** The Lagrangian's Hessian without its concave part, plus the damping. */
  private hessian(current: Support[], damping: number): Vector[] {
    const sizes = this.point.map(sizeOf);
    const weight = total(sizes.map((size, j) => size * Math.abs(this.cost[j]))) || 1;
    // A curve that binds where it is nearly flat moves its column little. At the usual size, its
    // tangent would look parallel to that column's bound.
    for (const { curve, tangent } of current) {
      const { column } = this.curves[curve];
      const slope = lengthOf(tangent.slopes);
      const isFlat = slope > 0 && this.multipliers[curve] > LARGE_MULTIPLIER * weight;
      if (isFlat) sizes[column] = Math.min(sizes[column], slope);
    }
    const hessian = sizes.map((size, j) =>
      unitVector(sizes.length, j, (damping * weight) / size ** 2),
    );
    for (const { curve, tangent } of current) {
      if (this.multipliers[curve] <= 0 || !isConvex(this.curves[curve].shape)) continue;
      addCurvature(hessian, this.curves[curve], tangent.hessian(), this.multipliers[curve]);
    }
    return hessian;
  }
}

function sizeOf(value: number): number {
  return Math.max(1, Math.abs(value));
}

/** hessian += factor · Aᵀ·bends·A, where the rows of A are the curve's arguments. */
function addCurvature(hessian: number[][], curve: Curve, bends: Vector[], factor: number): void {
  bends.forEach((row, k) => {
    const image = zeros(hessian.length);
    curve.arguments.forEach(({ indices, coefficients }, l) => {
      indices.forEach((column, entry) => (image[column] += row[l] * coefficients[entry]));
    });
    const { indices, coefficients } = curve.arguments[k];
    indices.forEach((column, entry) => {
      addMultiple(hessian[column], image, factor * coefficients[entry]);
    });
  });
}
