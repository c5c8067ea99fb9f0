import { boundsAt } from "../../convex/evaluate.js";
import { SCALARS } from "../../convex/scalar.js";
import { positionOfLargest } from "../../convex/vector.js";
import type { Curve, Disjunct, Disjunction, DisjunctiveProgram } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import type { LpRow } from "../../lp/simplex.js";
import { unitForm, valueAt, type Affine } from "../../model/affine.js";
import { argumentsAt, violationOf, worstViolation } from "./rows.js";

/** In tolerances. The hardest suprema that can be proven at all are so to about one. */
const PROOF_SLACK = 2;
const ROUNDING = 1e-11;

/** A column that stands for a function of others: a curve, or else the largest of the forms. */
interface Definition {
  readonly forms: readonly Affine[];
  readonly curve?: Curve;
}

/**
 * Judges points by the true functions. A relaxation's point is completed by giving each column that
 * stands for a function its true value; the result is a solution if it still satisfies the rows.
 */
export class Completion {
  /** The shared rows and the column bounds. */
  readonly rows: readonly LpRow[];
  /** Each comes after those that it depends on. */
  private readonly definitions: Map<number, Definition>;

  constructor(
    readonly program: DisjunctiveProgram,
    readonly tolerance: number,
  ) {
    const bounds = program.columns.map(({ lower, upper }, j) =>
      rowBetween(lower, unitForm(j), upper),
    );
    this.rows = [...bounds, ...program.rows];
    this.definitions = orderedDefinitions(program);
  }

  complete(point: ArrayLike<number>): number[] {
    const completed = this.program.columns.map((_, j) => point[j]);
    for (const [column, { forms, curve }] of this.definitions) {
      completed[column] = curve
        ? this.safeValue(curve, completed)
        : forms.reduce((most, form) => Math.max(most, valueAt(form, completed)), -Infinity);
    }
    return completed;
  }

  isSolution(completed: readonly number[]): boolean {
    const { columns, objective } = this.program;
    const isWhole = (value: number): boolean =>
      Math.abs(value - Math.round(value)) <= this.tolerance;
    return (
      valueAt(objective, completed) < Infinity &&
      columns.every(({ integer }, j) => !integer || isWhole(completed[j])) &&
      this.brokenRows(completed).length === 0
    );
  }

  /** For each disjunction, the disjunct that the point is nearest to satisfying. */
  nearestDisjuncts(point: ArrayLike<number>): Disjunct[] {
    return this.program.disjunctions.map((disjunction) => nearestDisjunct(disjunction, point));
  }

  /** The columns whose true values spoil the objective or a row. */
  culprits(point: ArrayLike<number>, completed: readonly number[]): Set<number> {
    const broken = this.brokenRows(completed, point);
    const columns = new Set([this.program.objective, ...broken].flatMap(({ indices }) => indices));
    for (const column of columns) {
      for (const { indices } of this.definitions.get(column)?.forms ?? []) {
        for (const index of indices) columns.add(index);
      }
    }
    return columns;
  }

  /** Where a supremum is not proven to the tolerance, the end that is worse for the rows. */
  private safeValue(curve: Curve, point: readonly number[]): number {
    const { lower, upper } = boundsAt(curve.shape, argumentsAt(curve, point));
    const isProven = !(upper - lower > PROOF_SLACK * this.tolerance * Math.max(1, Math.abs(lower)));
    if (isProven || !curve.epigraph) return lower;
    return curve.hypograph ? NaN : upper;
  }

  /** Of a disjunction that fails, only the disjunct that is nearest to `guide` counts. */
  private brokenRows(completed: readonly number[], guide: ArrayLike<number> = completed): LpRow[] {
    const linearTolerance = Math.max(ROUNDING, this.tolerance / this.steepness(completed));
    const fails = (row: LpRow): boolean => {
      const violation = violationOf(row, completed);
      if (violation <= linearTolerance) return false;
      return violation > this.tolerance || !row.indices.some((j) => this.definitions.has(j));
    };
    const failing = this.program.disjunctions.filter(({ disjuncts }) =>
      disjuncts.every((rows) => rows.some(fails)),
    );
    const nearest = failing.flatMap((disjunction) => nearestDisjunct(disjunction, guide));
    return [...this.rows, ...nearest].filter(fails);
  }

  /** Near zero, roots and logarithms magnify what a point gains by missing a linear row. */
  private steepness(point: readonly number[]): number {
    return this.program.curves.reduce((most, curve) => {
      const { kind } = curve.shape;
      const isSteep = kind === "negativeSqrt" || kind === "negativeLog";
      if (!isSteep || point[curve.column] === Infinity) return most;
      return Math.max(most, -SCALARS[kind].slope(argumentsAt(curve, point)[0]));
    }, 1);
  }
}

function nearestDisjunct({ disjuncts }: Disjunction, point: ArrayLike<number>): Disjunct {
  return disjuncts[positionOfLargest(disjuncts.map((rows) => -worstViolation(rows, point)))];
}

function orderedDefinitions({ columns, curves }: DisjunctiveProgram): Map<number, Definition> {
  const waiting = new Map<number, Definition>();
  columns.forEach(({ maximumOf }, column) => {
    if (maximumOf) waiting.set(column, { forms: maximumOf });
  });
  for (const curve of curves) waiting.set(curve.column, { forms: curve.arguments, curve });
  const ordered = new Map<number, Definition>();
  const stack = [...waiting.keys()];
  while (stack.length > 0) {
    const column = stack[stack.length - 1];
    const definition = waiting.get(column);
    const inputs = definition?.forms.flatMap(({ indices }) => indices) ?? [];
    const missing = inputs.filter((input) => waiting.has(input));
    for (const input of missing) stack.push(input);
    if (missing.length > 0) continue;
    if (definition) ordered.set(column, definition);
    waiting.delete(column);
    stack.pop();
  }
  return ordered;
}
