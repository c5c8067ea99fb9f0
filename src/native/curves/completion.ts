import {
  boundsAt,
  divisorOf,
  leastArgument,
  leavesDoubles,
  valueOf,
} from "../../convex/evaluate.js";
import { clamp } from "../../convex/interval.js";
import { remembered } from "../../convex/remember.js";
import { positionOfLargest, total } from "../../convex/vector.js";
import type { Curve, Disjunct, Disjunction, DisjunctiveProgram } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import type { Linear, LpRow } from "../../lp/simplex.js";
import { unitForm, valueAt, type Affine } from "../../model/affine.js";
import { LEAST_DEPTH, LEAST_LINEAR_TOLERANCE } from "../../numerics/curves.js";
import { violationOf, weightOf, weightOfCurve } from "../../numerics/row-test.js";
import { LAST_SHARE } from "../../numerics/search-tolerances.js";
import { ROW_ROUNDING, TOLERANCE_SHARE } from "../../numerics/tolerances.js";
import { argumentsAt, missOf, worstMiss } from "./rows.js";

/** In tolerances. The hardest suprema that can be proven at all are so to about one. */
const PROOF_SLACK = 2;
/** In tolerances: what is left for a point that cuts cannot mend. */
const LAST_TOLERANCE = LAST_SHARE / TOLERANCE_SHARE;

/** A column that stands for a function of others: a curve, or else the largest of the forms. */
interface Definition {
  readonly forms: readonly Affine[];
  readonly curve?: Curve;
}

/** What a completed point fails. */
interface Faults {
  /** Of the shared rows and the bounds. */
  readonly rows: readonly LpRow[];
  readonly disjunctions: readonly number[];
  readonly fails: (row: LpRow) => boolean;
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
  private readonly steepCurves: readonly Curve[];
  /** A search asks several questions about each point. */
  private last: { point: Float64Array; completed: readonly number[] } | undefined;
  private readonly faultsOf = remembered((completed: readonly number[]) =>
    this.findFaults(completed),
  );

  constructor(
    readonly program: DisjunctiveProgram,
    readonly tolerance: number,
  ) {
    const bounds = program.columns.map(({ lower, upper }, j) =>
      rowBetween(lower, unitForm(j), upper),
    );
    this.steepCurves = program.curves.filter(({ shape }) => leastArgument(shape) === 0);
    this.rows = [...bounds, ...program.rows];
    this.definitions = orderedDefinitions(program);
  }

  complete(point: ArrayLike<number>): readonly number[] {
    const { last } = this;
    if (last && startsWith(point, last.point)) return last.completed;
    const completed = this.program.columns.map(({ integer }, j) => {
      const whole = Math.round(point[j]) + 0;
      return integer && Math.abs(point[j] - whole) <= this.tolerance ? whole : point[j];
    });
    for (const [column, { forms, curve }] of this.definitions) {
      completed[column] = curve
        ? this.safeValue(curve, completed)
        : forms.reduce((most, form) => Math.max(most, valueAt(form, completed)), -Infinity);
    }
    const copy = new Float64Array(completed.length);
    for (let j = 0; j < copy.length; j++) copy[j] = point[j];
    this.last = { point: copy, completed };
    return completed;
  }

  isSolution(completed: readonly number[]): boolean {
    const { columns, curves, objective } = this.program;
    const value = valueAt(objective, completed);
    const overflows = (curve: Curve): boolean =>
      leavesDoubles(curve.shape, argumentsAt(curve, completed), completed[curve.column]);
    const isWhole = (entry: number): boolean =>
      Math.abs(entry - Math.round(entry)) <= this.tolerance;
    return (
      (value === -Infinity ? !curves.some(overflows) : value < Infinity) &&
      columns.every(({ integer }, j) => !integer || isWhole(completed[j])) &&
      this.faultsOf(completed).rows.length + this.failingDisjunctions(completed).length === 0
    );
  }

  /** For each disjunction, the disjunct that the point is nearest to satisfying. */
  nearestDisjuncts(point: ArrayLike<number>): Disjunct[] {
    return this.program.disjunctions.map((disjunction) => nearestDisjunct(disjunction, point));
  }

  /** Each comes after those that it depends on. */
  get orderedCurves(): Curve[] {
    return [...this.definitions.values()].flatMap(({ curve }) => curve ?? []);
  }

  /** The columns whose true values spoil the objective or a row. */
  culprits(point: ArrayLike<number>, completed: readonly number[]): Set<number> {
    return this.columnsBehind([this.program.objective, ...this.brokenRows(completed, point)]);
  }

  /** The positions of the disjunctions that no longer hold. */
  failingDisjunctions(completed: readonly number[]): readonly number[] {
    return this.faultsOf(completed).disjunctions;
  }

  /** The columns of the forms, and all that those are functions of. */
  columnsBehind(forms: readonly Linear[]): Set<number> {
    const columns = new Set<number>();
    for (const { indices } of forms) for (const index of indices) columns.add(index);
    for (const column of columns) {
      for (const { indices } of this.definitions.get(column)?.forms ?? []) {
        for (const index of indices) columns.add(index);
      }
    }
    return columns;
  }

  /** Where a supremum is not proven to the tolerance, the end that is worse for the rows. */
  private safeValue(curve: Curve, point: readonly number[]): number {
    const { shape, column } = curve;
    const z = argumentsAt(curve, point);
    // A division by zero has no value, and any will do: the row on its divisor is the one to fail.
    if (z[divisorOf(shape) ?? -1] === 0)
      return clamp(point[column] || 0, this.program.columns[column]);
    if (shape.kind !== "supremum") return valueOf(shape, z);
    const { lower, upper } = boundsAt(shape, z);
    const isProven = !(upper - lower > PROOF_SLACK * this.tolerance * Math.max(1, Math.abs(lower)));
    if (isProven || !curve.epigraph) return lower;
    return curve.hypograph ? NaN : upper;
  }

  /** Of a disjunction that fails, only the disjunct that is nearest to `guide` counts. */
  private brokenRows(completed: readonly number[], guide: ArrayLike<number>): LpRow[] {
    const { rows, disjunctions, fails } = this.faultsOf(completed);
    const nearest = disjunctions.flatMap((d) =>
      nearestDisjunct(this.program.disjunctions[d], guide),
    );
    return [...rows, ...nearest.filter(fails)];
  }

  private findFaults(completed: readonly number[]): Faults {
    const fails = this.testAt(completed);
    // A function without a value misses its bounds, but only a row that uses it can object.
    const isBroken = (row: LpRow, k: number): boolean =>
      fails(row) && !(Number.isNaN(completed[k]) && this.definitions.has(k));
    const disjunctions: number[] = [];
    this.program.disjunctions.forEach(({ disjuncts }, d) => {
      if (disjuncts.every((rows) => rows.some(fails))) disjunctions.push(d);
    });
    return { rows: this.rows.filter(isBroken), disjunctions, fails };
  }

  /** Whether a row fails at the point. */
  private testAt(completed: readonly number[]): (row: LpRow) => boolean {
    const linearTolerance = Math.max(
      LEAST_LINEAR_TOLERANCE,
      this.tolerance / this.steepness(completed),
    );
    return (row) => {
      const { excess, size } = missOf(row, completed);
      if (excess <= ROW_ROUNDING * Math.min(size, 1)) return false;
      // No weight forgives more than this, and that of a supremum is dear to find.
      if (!(violationOf(excess, Infinity, size) <= LAST_TOLERANCE * this.tolerance)) return true;
      const weight = this.weightOf(row, completed) || weightOf(row, this.program.columns);
      const violation = violationOf(excess, weight, size);
      if (!row.indices.some((j) => this.definitions.has(j))) return violation > linearTolerance;
      const isUnmendable = excess <= this.resolutionOf(row);
      return violation > (isUnmendable ? LAST_TOLERANCE : 1) * this.tolerance;
    };
  }

  /** As the test of a row has it: how fast the model's own real variables can change a form. */
  private weightOf({ indices, coefficients }: Linear, point: readonly number[]): number {
    let [largest, ofCurves] = [0, 0];
    indices.forEach((column, k) => {
      const weight = Math.abs(coefficients[k]) * this.weightOfColumn(column, point);
      if (this.definitions.get(column)?.curve) ofCurves += weight;
      else largest = Math.max(largest, weight);
    });
    return Math.max(largest, ofCurves);
  }

  private weightOfColumn(column: number, point: readonly number[]): number {
    const { forms, curve } = this.definitions.get(column) ?? {};
    if (!forms) return this.program.columns[column].integer ? 0 : 1;
    const weights = forms.map((form) => this.weightOf(form, point));
    if (!curve) return weights.reduce((most, weight) => Math.max(most, weight));
    const { upper, slopes } = boundsAt(curve.shape, argumentsAt(curve, point));
    return weightOfCurve(upper, slopes, weights);
  }

  /** By how much a point may miss a row while no cut of its curves is deep enough for the LP. */
  private resolutionOf({ indices, coefficients }: Linear): number {
    const ofCurve = (j: number, k: number): number =>
      this.definitions.has(j) ? Math.abs(coefficients[k]) : 0;
    return 2 * LEAST_DEPTH * total(indices.map(ofCurve));
  }

  /** Near zero, roots and logarithms magnify what a point gains by missing a linear row. */
  private steepness(point: readonly number[]): number {
    return this.steepCurves.reduce((most, curve) => {
      if (!Number.isFinite(point[curve.column])) return most;
      const [slope] = boundsAt(
        curve.shape,
        argumentsAt(curve, point).map((z) => Math.min(z, 1)),
      ).slopes;
      return Math.max(most, Math.abs(slope));
    }, 1);
  }
}

function startsWith(point: ArrayLike<number>, start: Float64Array): boolean {
  for (let j = 0; j < start.length; j++) if (point[j] !== start[j]) return false;
  return true;
}

function nearestDisjunct({ disjuncts }: Disjunction, point: ArrayLike<number>): Disjunct {
  return disjuncts[positionOfLargest(disjuncts.map((rows) => -worstMiss(rows, point)))];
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
