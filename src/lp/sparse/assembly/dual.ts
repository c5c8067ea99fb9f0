import {
  DUAL_TOLERANCE,
  FORGIVEN_VIOLATION,
  PIVOT_TOLERANCE,
  PRIMAL_TOLERANCE,
  ROW_ROUNDING,
} from "../../../numerics/tolerances";
import { AT_LOWER, AT_UPPER, BASIC } from "../../place";
import { NONE } from "./arrays";
import { Candidates } from "./candidates";
import { LongStep } from "./long-step";
import { Proofs } from "./proofs";
import { NEGLIGIBLE, SparseVector } from "./sparse-vector";
import { Step, Vertex } from "./vertex";

/** Costs are perturbed once this many steps have not raised the objective. */
const PATIENCE = 10;
const SMALLEST_WEIGHT = 1e-4;

/** The dual simplex method with steepest-edge pricing (Forrest and Goldfarb). */
export class DualMethod {
  /** Of the working costs: it only rises. */
  objective: f64 = 0;
  candidates: Candidates;
  private longStep: LongStep;
  private products: SparseVector;
  private idleSteps: i32 = 0;

  constructor(
    private vertex: Vertex,
    private proofs: Proofs,
  ) {
    this.candidates = new Candidates(vertex.value.length);
    this.longStep = new LongStep(vertex);
    this.products = new SparseVector(vertex.rowCapacity);
  }

  /** The reduced costs must be right. With `hasValues`, the values satisfy the rows. */
  start(hasValues: bool): void {
    this.idleSteps = 0;
    this.settle(hasValues);
  }

  /** Refines the values, and says whether they satisfy the rows and keep their bounds. */
  confirmFeasible(): bool {
    const vertex = this.vertex;
    const accurate = (vertex.fineness * PRIMAL_TOLERANCE) / 100;
    let residual = vertex.findResiduals();
    if (residual <= accurate) return true;
    for (let round = 0; round < 3 && !(residual <= accurate); round++) {
      vertex.correctValues();
      residual = vertex.findResiduals();
    }
    if (!(residual <= PRIMAL_TOLERANCE * vertex.leniency)) {
      this.refactorise();
      return false;
    }
    this.listViolations();
    return this.candidates.count === 0;
  }

  step(): Step {
    const vertex = this.vertex;
    const longStep = this.longStep;
    const leaving = this.candidates.best(vertex.column.count + vertex.row.count);
    if (leaving === NONE) return Step.Done;
    if (vertex.factor.isWorn) return this.refactorise();
    const violation = this.violationOf(leaving);
    const perturb = this.idleSteps >= PATIENCE;
    vertex.computeRow(leaving);
    let entering = longStep.choose(violation, PIVOT_TOLERANCE, perturb);
    if (entering === NONE) {
      if (this.forgive(leaving, violation, vertex.fineness * FORGIVEN_VIOLATION)) return Step.Moved;
      if (this.proofs.provesInfeasible(leaving, violation > 0 ? -1 : 1)) return Step.Infeasible;
      if (!vertex.factor.isFresh) return this.refactorise();
      if (this.forgive(leaving, violation, this.roundingOfRow())) return Step.Moved;
      entering = longStep.choose(violation, NEGLIGIBLE * vertex.multipliers.largest(), perturb);
      if (entering === NONE) return Step.Blocked;
    }
    vertex.computeColumn(entering);
    if (!vertex.isPivotAccurate(entering, leaving)) {
      if (!vertex.factor.isFresh) return this.refactorise();
      if (!vertex.isPivotUsable(entering, leaving)) return Step.Blocked;
    }
    this.exchange(entering, leaving, violation > 0 ? AT_LOWER : AT_UPPER);
    return Step.Moved;
  }

  private refactorise(): Step {
    this.vertex.refactorise();
    this.vertex.computeReducedCosts();
    this.settle(false);
    return Step.Moved;
  }

  /** Makes the vertex dual feasible: by a flip where there is another bound, or by a cost shift. */
  private settle(hasValues: bool): void {
    const vertex = this.vertex;
    const places = vertex.problem.places;
    const columns = vertex.problem.columns;
    const reduced = vertex.reduced;
    const cost = vertex.cost;
    const value = vertex.value;
    const lower = vertex.lower;
    const upper = vertex.upper;
    const tolerance = vertex.dualTolerance;
    const moves = this.products;
    moves.clear();
    for (let v = 0, count = columns.count; v < count; v++) {
      const place = places[v];
      if (place === BASIC) continue;
      const before = value[v];
      const isAtBound = before === select(lower[v], upper[v], place === AT_LOWER) && place !== 0;
      if (isAtBound && <f64>place * reduced[v] >= -tolerance) continue;
      vertex.place(v, abs(reduced[v]) <= tolerance ? place : reduced[v] > 0 ? AT_LOWER : AT_UPPER);
      if (hasValues && value[v] !== before) moves.addList(columns, v, value[v] - before);
      if (vertex.gain(v) <= tolerance) continue;
      vertex.shiftCost(v, <f64>places[v] * vertex.perturbation(cost[v]));
    }
    if (hasValues) {
      vertex.factor.solve(moves);
      vertex.moveBasics(moves, 1);
    } else {
      vertex.computeValues();
    }
    this.listViolations();
    let objective: f64 = 0;
    const count = vertex.costsAreShifted ? columns.count : vertex.problem.columnCount;
    for (let v = 0; v < count; v++) objective += cost[v] * value[v];
    this.objective = objective;
  }

  /** What rounding can do to the basic variable of the vertex's `row`. */
  private roundingOfRow(): f64 {
    const row = this.vertex.row;
    let size: f64 = 0;
    for (let k = 0; k < row.count; k++) {
      size += abs(row.values[row.indices[k]] * this.vertex.value[row.indices[k]]);
    }
    return (ROW_ROUNDING / 2) * size;
  }

  /** Widens the bound by what no pivot can mend, unless that adds up to more than `most`. */
  private forgive(variable: i32, violation: f64, most: f64): bool {
    const vertex = this.vertex;
    const bounds = violation > 0 ? vertex.lower : vertex.upper;
    const stated = (violation > 0 ? vertex.problem.lower : vertex.problem.upper)[variable];
    const margin = this.longStep.shortfall + vertex.toleranceAt(stated) / 4;
    const widened = bounds[variable] - copysign(margin, violation);
    if (abs(widened - stated) > most + vertex.toleranceAt(stated)) return false;
    if (widened === bounds[variable]) return false;
    bounds[variable] = widened;
    this.candidates.set(variable, this.violationOf(variable));
    return true;
  }

  private exchange(entering: i32, leaving: i32, place: i32): void {
    const vertex = this.vertex;
    const gain = vertex.gain(entering);
    // A sign that is wrong by far less than the tolerance is rounding, and not worth a shift.
    if (gain > DUAL_TOLERANCE / 1e5) vertex.shiftCost(entering, 0);
    else if (gain > 0) vertex.reduced[entering] = 0;
    const enteringCost = vertex.reduced[entering];
    if (abs(enteringCost) <= vertex.dualTolerance) this.idleSteps++;
    this.updateWeights(entering, leaving);
    this.flipPassed();
    const before = vertex.value[entering];
    vertex.pivot(entering, leaving, place);
    this.objective += enteringCost * (vertex.value[entering] - before);
    this.candidates.set(leaving, 0);
    this.relist(vertex.column);
  }

  /** The weight of a basic variable is the squared norm of its row of B⁻¹. */
  private updateWeights(entering: i32, leaving: i32): void {
    const vertex = this.vertex;
    const weights = this.candidates.weights;
    const indices = vertex.column.indices;
    const values = vertex.column.values;
    const basic = vertex.basic;
    const products = this.products.values;
    const weight = vertex.multipliers.squaredNorm();
    const inverse = 1 / values[vertex.rowOf[leaving]];
    this.products.copy(vertex.multipliers);
    vertex.factor.solve(this.products);
    for (let k = 0, count = vertex.column.count; k < count; k++) {
      const i = indices[k];
      const v = basic[i];
      const ratio = values[i] * inverse;
      const updated = weights[v] + ratio * (ratio * weight - 2 * products[i]);
      weights[v] = updated > SMALLEST_WEIGHT ? updated : SMALLEST_WEIGHT;
    }
    weights[leaving] = weight;
    weights[entering] = max(weight * inverse * inverse, SMALLEST_WEIGHT);
  }

  private flipPassed(): void {
    const longStep = this.longStep;
    if (longStep.flipCount === 0) return;
    const vertex = this.vertex;
    const moves = this.products;
    const columns = vertex.problem.columns;
    moves.clear();
    for (let k = 0; k < longStep.flipCount; k++) {
      const v = longStep.flips[k];
      const before = vertex.value[v];
      vertex.place(v, -vertex.problem.places[v]);
      moves.addList(columns, v, vertex.value[v] - before);
      this.objective += vertex.reduced[v] * (vertex.value[v] - before);
    }
    vertex.factor.solve(moves);
    vertex.moveBasics(moves, 1);
    this.relist(moves);
  }

  private listViolations(): void {
    const basic = this.vertex.basic;
    const candidates = this.candidates;
    candidates.clear();
    for (let i = 0, size = this.vertex.problem.rows.count; i < size; i++) {
      const v = basic[i];
      candidates.set(v, this.violationOf(v));
    }
  }

  private relist(changed: SparseVector): void {
    const basic = this.vertex.basic;
    const candidates = this.candidates;
    const indices = changed.indices;
    for (let k = 0, count = changed.count; k < count; k++) {
      const v = basic[indices[k]];
      candidates.set(v, this.violationOf(v));
    }
  }

  /** The change that would bring a variable within its bounds, or 0 if it is near enough. */
  @inline private violationOf(variable: i32): f64 {
    const vertex = this.vertex;
    const value = vertex.value[variable];
    const below = vertex.lower[variable] - value;
    if (below > 0) return below > vertex.toleranceAt(value) ? below : 0;
    const above = value - vertex.upper[variable];
    return above > 0 && above > vertex.toleranceAt(value) ? -above : 0;
  }
}
