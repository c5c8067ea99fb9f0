import { productError, sumError } from "../../../numerics/assembly/sum";
import {
  DUAL_TOLERANCE,
  EPSILON,
  PERTURBATION,
  PRIMAL_TOLERANCE,
  RELATIVE_PRIMAL_TOLERANCE,
} from "../../../numerics/tolerances";
import { AT_LOWER, AT_UPPER, AT_ZERO, BASIC } from "../../place";
import { copy, Doubles, doubles, Integers, integers, NONE, zero } from "./arrays";
import { Factor } from "./factor";
import { Problem } from "./problem";
import { SparseVector } from "./sparse-vector";

/** The pivot is computed from its row and from its column; they must agree this closely. */
const PIVOT_AGREEMENT = 1e-7;
const GOLDEN_RATIO = 0.6180339887498949;

export enum Step {
  Moved,
  /** The method has nothing left to mend. */
  Done,
  /** It has, but no pivot does so. */
  Blocked,
  Infeasible,
  Ray,
}

/**
 * A basic solution of the scaled LP, and the linear algebra that both simplex methods share.
 * Its bounds and costs are working copies, which the methods may widen and shift.
 */
export class Vertex {
  /** By variable. */
  lower: Doubles;
  upper: Doubles;
  value: Doubles;
  cost: Doubles;
  reduced: Doubles;
  rowOf: Integers;
  /** By row. */
  basic: Integers;
  /** By row, after `findResiduals`: the sum of the sizes of its terms. */
  rowSizes: Doubles;
  /** B⁻¹ times a column of the matrix. */
  column: SparseVector;
  /** Multipliers of the rows: a row of B⁻¹, or the dual solution. */
  multipliers: SparseVector;
  /** A row of B⁻¹ times the matrix, by variable. */
  row: SparseVector;
  factor: Factor;
  costsAreShifted: bool = true;
  /** Multiplies the tolerances, when rounding keeps a solve from ending. */
  leniency: f64 = 1;
  /** Multiplies the primal tolerance, when a verdict is too close to call. */
  fineness: f64 = 1;
  private phase: f64 = 0;

  constructor(
    public problem: Problem,
    public rowCapacity: i32,
  ) {
    const capacity = problem.columnCount + rowCapacity;
    this.lower = doubles(capacity);
    this.upper = doubles(capacity);
    this.value = doubles(capacity);
    this.cost = doubles(capacity);
    this.reduced = doubles(capacity);
    this.rowOf = integers(capacity);
    this.basic = integers(rowCapacity);
    this.rowSizes = doubles(rowCapacity);
    this.column = new SparseVector(rowCapacity);
    this.multipliers = new SparseVector(rowCapacity);
    this.row = new SparseVector(capacity);
    this.factor = new Factor(rowCapacity);
  }

  @inline get dualTolerance(): f64 {
    return DUAL_TOLERANCE * this.leniency;
  }

  @inline toleranceAt(value: f64): f64 {
    const absolute = PRIMAL_TOLERANCE * this.fineness;
    return (absolute + RELATIVE_PRIMAL_TOLERANCE * abs(value)) * this.leniency;
  }

  /** A small amount that differs from call to call, to break ties. */
  perturbation(size: f64): f64 {
    this.phase += GOLDEN_RATIO;
    this.phase -= floor(this.phase);
    return PERTURBATION * (1 + this.phase) * (1 + min(abs(size), 1e3));
  }

  /** Returns false if some variable's bounds cross by more than the tolerance. */
  restoreBounds(): bool {
    const count = this.problem.variableCount;
    const lower = this.lower;
    const upper = this.upper;
    copy(lower, this.problem.lower, count);
    copy(upper, this.problem.upper, count);
    for (let v = 0; v < count; v++) {
      if (upper[v] - lower[v] >= 0) continue;
      const crossing = lower[v] - upper[v];
      if (!isFinite(crossing) || crossing > this.toleranceAt(upper[v])) return false;
      upper[v] = lower[v];
    }
    return true;
  }

  restoreCosts(): void {
    zero(this.cost, this.problem.variableCount);
    copy(this.cost, this.problem.cost, this.problem.columnCount);
    this.costsAreShifted = false;
  }

  /** Puts a nonbasic variable at the preferred bound if that is finite, or else at the other. */
  @inline place(variable: i32, preferred: i32): void {
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    let place = preferred;
    if (lower === -Infinity) place = upper === Infinity ? AT_ZERO : AT_UPPER;
    else if (upper === Infinity) place = AT_LOWER;
    else if (place === AT_ZERO) place = abs(lower) <= abs(upper) ? AT_LOWER : AT_UPPER;
    this.problem.setPlace(variable, place);
    this.value[variable] = place === AT_LOWER ? lower : place === AT_UPPER ? upper : 0;
  }

  /** How fast the cost falls as a nonbasic variable leaves its place. */
  @inline gain(variable: i32): f64 {
    const place = this.problem.places[variable];
    const reduced = this.reduced[variable];
    if (place === BASIC || this.lower[variable] === this.upper[variable]) return 0;
    return place === AT_ZERO ? abs(reduced) : -(<f64>place) * reduced;
  }

  /** Changes a nonbasic variable's cost so that it has this reduced cost. */
  shiftCost(variable: i32, reduced: f64): void {
    this.cost[variable] += reduced - this.reduced[variable];
    this.reduced[variable] = reduced;
    this.costsAreShifted = true;
  }

  /** Dependent columns give way to the variables of the rows that they leave uncovered. */
  refactorise(): void {
    const problem = this.problem;
    const record = this.factor.record;
    const size = problem.rows.count;
    for (this.gatherBasis(); !this.factor.factorise(size); this.gatherBasis()) {
      for (let k = 0; k < record.nucleus.count; k++) {
        if (record.rowOfColumn[k] === NONE) this.place(record.variables[k], AT_ZERO);
      }
      for (let i = 0; i < size; i++) {
        if (record.variableOfRow[i] === NONE) problem.setPlace(problem.columnCount + i, BASIC);
      }
    }
    copy(this.basic, record.variableOfRow, size);
    this.indexBasis();
  }

  indexBasis(): void {
    const basic = this.basic;
    const rowOf = this.rowOf;
    for (let i = 0, size = this.problem.rows.count; i < size; i++) rowOf[basic[i]] = i;
  }

  /**
   * Puts in `column` by how much the values miss each row. Returns the largest miss beyond what
   * the rounding of the values accounts for.
   */
  findResiduals(): f64 {
    const rows = this.problem.rows;
    const start = rows.start;
    const index = rows.index;
    const entries = rows.value;
    const value = this.value;
    const rowSizes = this.rowSizes;
    const column = this.column;
    let largest: f64 = 0;
    column.clear();
    for (let i = 0, k = 0, count = rows.count; i < count; i++) {
      let residual: f64 = 0;
      let size: f64 = 0;
      for (const end = start[i + 1]; k < end; k++) {
        const term = entries[k] * value[index[k]];
        residual += term;
        size += abs(term);
      }
      if (EPSILON * size > (this.fineness * PRIMAL_TOLERANCE) / 4) {
        residual = this.accurateResidual(i);
      }
      rowSizes[i] = size;
      if (residual === 0) continue;
      column.add(i, residual);
      largest = max(largest, abs(residual) - EPSILON * size);
    }
    return largest;
  }

  /** Solves for the residuals and takes them out; repeating both is iterative refinement. */
  correctValues(): void {
    this.factor.solve(this.column);
    this.moveBasics(this.column, 1);
  }

  computeValues(): void {
    const basic = this.basic;
    const value = this.value;
    const column = this.column;
    const columns = this.problem.columns;
    for (let i = 0, size = this.problem.rows.count; i < size; i++) value[basic[i]] = 0;
    column.clear();
    for (let v = 0, count = columns.count; v < count; v++) {
      if (value[v] !== 0) column.addList(columns, v, value[v]);
    }
    this.correctValues();
  }

  /** Follows a nonbasic change of `step`, given its solved column. */
  moveBasics(solved: SparseVector, step: f64): void {
    const value = this.value;
    const basic = this.basic;
    const indices = solved.indices;
    const values = solved.values;
    for (let k = 0, count = solved.count; k < count; k++) {
      const i = indices[k];
      value[basic[i]] -= step * values[i];
    }
  }

  computeReducedCosts(): void {
    const multipliers = this.multipliers;
    const basic = this.basic;
    const cost = this.cost;
    const reduced = this.reduced;
    const rows = this.problem.rows;
    const index = rows.index;
    const entries = rows.value;
    multipliers.clear();
    for (let i = 0; i < rows.count; i++) {
      if (cost[basic[i]] !== 0) multipliers.add(i, cost[basic[i]]);
    }
    this.factor.solveTransposed(multipliers);
    copy(reduced, cost, this.problem.variableCount);
    for (let m = 0; m < multipliers.count; m++) {
      const i = multipliers.indices[m];
      const multiplier = multipliers.values[i];
      for (let k = rows.start[i], end = rows.start[i + 1]; k < end; k++) {
        reduced[index[k]] -= multiplier * entries[k];
      }
    }
    for (let i = 0; i < rows.count; i++) reduced[basic[i]] = 0;
  }

  computeColumn(variable: i32): void {
    this.column.clear();
    this.column.addList(this.problem.columns, variable, 1);
    this.factor.solve(this.column, true);
  }

  computeInverseRow(variable: i32): void {
    this.multipliers.clear();
    this.multipliers.add(this.rowOf[variable], 1);
    this.factor.solveTransposed(this.multipliers, true);
  }

  /** A basic variable falls by `row[v]` for each unit that the nonbasic variable v rises. */
  computeRow(variable: i32): void {
    const multipliers = this.multipliers;
    const row = this.row;
    const rows = this.problem.rows;
    this.computeInverseRow(variable);
    row.clear();
    for (let k = 0; k < multipliers.count; k++) {
      const i = multipliers.indices[k];
      row.addList(rows, i, multipliers.values[i]);
    }
  }

  /** Whether `row` and `column` agree on their common entry. */
  isPivotAccurate(entering: i32, leaving: i32): bool {
    const pivot = this.column.values[this.rowOf[leaving]];
    return abs(pivot - this.row.values[entering]) <= PIVOT_AGREEMENT * abs(pivot);
  }

  /** Whether they agree at least on its sign. */
  isPivotUsable(entering: i32, leaving: i32): bool {
    return this.column.values[this.rowOf[leaving]] * this.row.values[entering] > 0;
  }

  /** Swaps two variables, given their `row` and `column`, until the leaving one is at `place`. */
  pivot(entering: i32, leaving: i32, place: i32): void {
    const reduced = this.reduced;
    const value = this.value;
    const places = this.problem.places;
    const pivotRow = this.rowOf[leaving];
    const pivot = this.column.values[pivotRow];
    const target = place === AT_LOWER ? this.lower[leaving] : this.upper[leaving];
    const primalStep = (value[leaving] - target) / pivot;
    this.moveBasics(this.column, primalStep);
    value[entering] += primalStep;
    value[leaving] = target;

    const indices = this.row.indices;
    const values = this.row.values;
    const dualStep = reduced[entering] / values[entering];
    for (let k = 0, count = dualStep === 0 ? 0 : this.row.count; k < count; k++) {
      const v = indices[k];
      reduced[v] = select<f64>(0, reduced[v] - dualStep * values[v], places[v] === BASIC);
    }
    reduced[entering] = 0;
    reduced[leaving] = -dualStep;

    this.problem.setPlace(entering, BASIC);
    this.problem.setPlace(leaving, place);
    this.basic[pivotRow] = entering;
    this.rowOf[entering] = pivotRow;
    this.factor.update(pivotRow, pivot);
  }

  private accurateResidual(row: i32): f64 {
    const rows = this.problem.rows;
    let sum: f64 = 0;
    let error: f64 = 0;
    for (let k = rows.start[row], end = rows.start[row + 1]; k < end; k++) {
      const value = this.value[rows.index[k]];
      const term = rows.value[k] * value;
      error += productError(rows.value[k], value, term) + sumError(sum, term, sum + term);
      sum += term;
    }
    return sum + error;
  }

  /** Columns beyond the number of rows, which a caller's basis may have, are made nonbasic. */
  private gatherBasis(): void {
    const record = this.factor.record;
    const places = this.problem.places;
    const columns = this.problem.columns;
    const columnCount = this.problem.columnCount;
    const size = this.problem.rows.count;
    record.begin(size);
    for (let i = 0; i < size; i++) {
      if (places[columnCount + i] === BASIC) record.addRowVariable(i, columnCount + i);
    }
    for (let j = 0; j < columnCount; j++) {
      if (places[j] !== BASIC) continue;
      if (record.pivots.count + record.nucleus.count < size) record.addColumn(columns, j);
      else this.place(j, AT_ZERO);
    }
  }
}
