import {
  DUAL_TOLERANCE,
  PERTURBATION,
  PRIMAL_TOLERANCE,
  RELATIVE_PRIMAL_TOLERANCE,
} from "../../numerics/tolerances.js";
import { UNPIVOTED } from "./elimination.js";
import { Factor } from "./factor.js";
import { PackedLists } from "./packed-lists.js";
import { AT_LOWER, AT_UPPER, AT_ZERO, BASIC, type Problem } from "./problem.js";
import { SparseVector } from "./sparse-vector.js";

/** The pivot is computed from its row and from its column; they must agree this closely. */
const PIVOT_AGREEMENT = 1e-7;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** `done`: the method has nothing left to mend. `blocked`: it has, but no pivot does so. */
export type Step = "moved" | "done" | "blocked";

/**
 * A basic solution of the scaled LP, and the linear algebra that both simplex methods share.
 * Its bounds and costs are working copies, which the methods may widen and shift.
 */
export class Vertex {
  /** By variable. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly value: Float64Array;
  readonly cost: Float64Array;
  readonly reduced: Float64Array;
  readonly rowOf: Int32Array;
  /** By row. */
  readonly basic: Int32Array;
  /** B⁻¹ times a column of the matrix. */
  readonly column: SparseVector;
  /** Multipliers of the rows: a row of B⁻¹, or the dual solution. */
  readonly multipliers: SparseVector;
  /** A row of B⁻¹ times the matrix, by variable. */
  readonly row: SparseVector;
  readonly factor: Factor;
  /** Multiplies the tolerances, when rounding keeps a solve from ending. */
  leniency = 1;

  private readonly basisColumns = new PackedLists();
  private readonly basisVariables: Int32Array;
  private phase = 0;

  constructor(
    readonly problem: Problem,
    readonly rowCapacity: number,
  ) {
    const capacity = problem.columnCount + rowCapacity;
    this.lower = new Float64Array(capacity);
    this.upper = new Float64Array(capacity);
    this.value = new Float64Array(capacity);
    this.cost = new Float64Array(capacity);
    this.reduced = new Float64Array(capacity);
    this.rowOf = new Int32Array(capacity);
    this.basic = new Int32Array(rowCapacity);
    this.basisVariables = new Int32Array(rowCapacity);
    this.column = new SparseVector(rowCapacity);
    this.multipliers = new SparseVector(rowCapacity);
    this.row = new SparseVector(capacity);
    this.factor = new Factor(rowCapacity);
  }

  get dualTolerance(): number {
    return DUAL_TOLERANCE * this.leniency;
  }

  toleranceAt(value: number): number {
    return (PRIMAL_TOLERANCE + RELATIVE_PRIMAL_TOLERANCE * Math.abs(value)) * this.leniency;
  }

  /** A small amount that differs from call to call, to break ties. */
  perturbation(size: number): number {
    this.phase = (this.phase + GOLDEN_RATIO) % 1;
    return PERTURBATION * (1 + this.phase) * (1 + Math.min(Math.abs(size), 1e3));
  }

  restoreBounds(): void {
    const { lower, upper, scales, variableCount } = this.problem;
    for (let v = 0; v < variableCount; v++) {
      this.lower[v] = lower[v] * scales[v];
      this.upper[v] = upper[v] * scales[v];
    }
  }

  restoreCosts(): void {
    const { columnCount, variableCount } = this.problem;
    for (let j = 0; j < columnCount; j++) this.cost[j] = this.trueCost(j);
    this.cost.fill(0, columnCount, variableCount);
  }

  trueCost(variable: number): number {
    const { cost, costScale, scales, columnCount } = this.problem;
    return variable < columnCount ? (cost[variable] * costScale) / scales[variable] : 0;
  }

  /** Puts a nonbasic variable at the preferred bound if that is finite, or else at the other. */
  place(variable: number, preferred: number): void {
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    let place = preferred;
    if (lower === -Infinity) place = upper === Infinity ? AT_ZERO : AT_UPPER;
    else if (upper === Infinity) place = AT_LOWER;
    else if (place === AT_ZERO) place = Math.abs(lower) <= Math.abs(upper) ? AT_LOWER : AT_UPPER;
    this.problem.setPlace(variable, place);
    this.value[variable] = place === AT_LOWER ? lower : place === AT_UPPER ? upper : 0;
  }

  /** How fast the cost falls as a nonbasic variable leaves its place. */
  gain(variable: number): number {
    const place = this.problem.places[variable];
    if (place === BASIC || this.lower[variable] === this.upper[variable]) return 0;
    return place === AT_ZERO ? Math.abs(this.reduced[variable]) : -place * this.reduced[variable];
  }

  /** Changes a nonbasic variable's cost so that it has this reduced cost. */
  shiftCost(variable: number, reduced: number): void {
    this.cost[variable] += reduced - this.reduced[variable];
    this.reduced[variable] = reduced;
  }

  /** Dependent columns give way to the variables of the rows that they leave uncovered. */
  refactorise(): void {
    const { problem, factor, basisVariables } = this;
    const size = problem.rows.length;
    while (!factor.factorise(this.gatherBasis())) {
      for (let k = 0; k < size; k++) {
        if (factor.isDependent(k)) this.place(basisVariables[k], AT_ZERO);
      }
      for (let k = 0; k < size; k++) {
        if (factor.columnOfRow[k] === UNPIVOTED) problem.setPlace(problem.columnCount + k, BASIC);
      }
    }
    for (let i = 0; i < size; i++) {
      this.basic[i] = basisVariables[factor.columnOfRow[i]];
      this.rowOf[this.basic[i]] = i;
    }
    problem.basisChanged = false;
  }

  /** Moves the basic variables so that the rows hold; repeating it is iterative refinement. */
  correctValues(): void {
    const { column, value } = this;
    const { scaledRows } = this.problem;
    column.clear();
    for (let i = 0; i < scaledRows.count; i++) {
      const residual = scaledRows.dot(i, value);
      if (residual !== 0) column.add(i, residual);
    }
    this.factor.solve(column);
    this.moveBasics(1);
  }

  /** Follows a nonbasic change of `step`, whose solved column is in `column`. */
  moveBasics(step: number): void {
    const { value, basic } = this;
    const { indices, values, count } = this.column;
    for (let k = 0; k < count; k++) value[basic[indices[k]]] -= step * values[indices[k]];
  }

  computeReducedCosts(): void {
    const { multipliers, basic, cost, reduced } = this;
    const { scaledColumns, places, rows } = this.problem;
    multipliers.clear();
    for (let i = 0; i < rows.length; i++) {
      if (cost[basic[i]] !== 0) multipliers.add(i, cost[basic[i]]);
    }
    this.factor.solveTransposed(multipliers);
    for (let v = 0; v < places.length; v++) {
      reduced[v] = places[v] === BASIC ? 0 : cost[v] - scaledColumns.dot(v, multipliers.values);
    }
  }

  computeColumn(variable: number): void {
    this.column.clear();
    this.column.addList(this.problem.scaledColumns, variable, 1);
    this.factor.solve(this.column);
  }

  /** A basic variable falls by `row[v]` for each unit that the nonbasic variable v rises. */
  computeRow(variable: number): void {
    const { multipliers, row } = this;
    multipliers.clear();
    multipliers.add(this.rowOf[variable], 1);
    this.factor.solveTransposed(multipliers);
    row.clear();
    for (let k = 0; k < multipliers.count; k++) {
      const i = multipliers.indices[k];
      row.addList(this.problem.scaledRows, i, multipliers.values[i]);
    }
  }

  /** Whether `row` and `column` agree on their common entry. */
  isPivotAccurate(entering: number, leaving: number): boolean {
    const pivot = this.column.values[this.rowOf[leaving]];
    return Math.abs(pivot - this.row.values[entering]) <= PIVOT_AGREEMENT * Math.abs(pivot);
  }

  /** Swaps two variables, given their `row` and `column`, until the leaving one is at `place`. */
  pivot(entering: number, leaving: number, place: number): void {
    const { reduced, problem, value } = this;
    const { places } = problem;
    const pivotRow = this.rowOf[leaving];
    const target = place === AT_LOWER ? this.lower[leaving] : this.upper[leaving];
    const primalStep = (value[leaving] - target) / this.column.values[pivotRow];
    this.moveBasics(primalStep);
    value[entering] += primalStep;
    value[leaving] = target;

    const { indices, values, count } = this.row;
    const dualStep = reduced[entering] / values[entering];
    for (let k = 0; k < count; k++) {
      const v = indices[k];
      if (places[v] !== BASIC) reduced[v] -= dualStep * values[v];
    }
    reduced[entering] = 0;
    reduced[leaving] = -dualStep;

    problem.setPlace(entering, BASIC);
    problem.setPlace(leaving, place);
    this.basic[pivotRow] = entering;
    this.rowOf[entering] = pivotRow;
    this.factor.update(pivotRow, this.column);
  }

  private gatherBasis(): PackedLists {
    const { basisColumns } = this;
    const { places, scaledColumns } = this.problem;
    const { start, index, value } = scaledColumns;
    basisColumns.truncate(0);
    // The rows' variables come first, so that each takes the pivot in its own row.
    for (let v = places.length - 1; v >= 0; v--) {
      if (places[v] !== BASIC) continue;
      this.basisVariables[basisColumns.count] = v;
      for (let k = start[v]; k < start[v + 1]; k++) basisColumns.push(index[k], value[k]);
      basisColumns.close();
    }
    return basisColumns;
  }
}
