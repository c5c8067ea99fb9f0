import { FORGIVEN_VIOLATION, PIVOT_TOLERANCE } from "../../numerics/tolerances.js";
import { Candidates, NONE } from "./candidates.js";
import { LongStep } from "./long-step.js";
import { AT_LOWER, AT_UPPER, BASIC } from "./problem.js";
import type { Proofs } from "./proofs.js";
import { NEGLIGIBLE, SparseVector } from "./sparse-vector.js";
import type { Step, Vertex } from "./vertex.js";

/** Costs are perturbed once this many steps have not raised the objective. */
const PATIENCE = 10;
const SMALLEST_WEIGHT = 1e-4;

/** The dual simplex method with steepest-edge pricing (Forrest and Goldfarb). */
export class DualMethod {
  /** Of the working costs: it only rises. */
  objective = 0;
  private readonly candidates: Candidates;
  private readonly longStep: LongStep;
  private readonly products: SparseVector;
  private idleSteps = 0;

  constructor(
    private readonly vertex: Vertex,
    private readonly proofs: Proofs,
  ) {
    this.candidates = new Candidates(vertex.value.length);
    this.longStep = new LongStep(vertex);
    this.products = new SparseVector(vertex.rowCapacity);
  }

  start(): void {
    this.idleSteps = 0;
    this.refresh();
  }

  /** Refines the values, and says whether they keep their bounds. */
  confirmFeasible(): boolean {
    this.vertex.correctValues();
    this.listViolations();
    return this.candidates.best(0) === NONE;
  }

  step(): Step | "infeasible" {
    const { vertex, longStep } = this;
    if (vertex.factor.isWorn) return this.refactorise();
    const leaving = this.candidates.best(vertex.column.count + vertex.row.count);
    if (leaving === NONE) return "done";
    const violation = this.violationOf(leaving);
    const perturb = this.idleSteps >= PATIENCE;
    vertex.computeRow(leaving);
    let entering = longStep.choose(violation, PIVOT_TOLERANCE, perturb);
    if (entering === NONE) {
      const isSlight = longStep.shortfall <= FORGIVEN_VIOLATION + vertex.toleranceAt(violation);
      if (isSlight && this.forgive(leaving, violation)) return "moved";
      if (this.proofs.provesInfeasible(-Math.sign(violation))) return "infeasible";
      if (!vertex.factor.isFresh) return this.refactorise();
      entering = longStep.choose(violation, NEGLIGIBLE * vertex.multipliers.largest(), perturb);
      if (entering === NONE) return "blocked";
    }
    vertex.computeColumn(entering);
    if (!vertex.isPivotAccurate(entering, leaving)) {
      if (!vertex.factor.isFresh) return this.refactorise();
      const product = vertex.column.values[vertex.rowOf[leaving]] * vertex.row.values[entering];
      if (!(product > 0)) return "blocked";
    }
    this.exchange(entering, leaving, violation > 0 ? AT_LOWER : AT_UPPER);
    return "moved";
  }

  private refactorise(): Step {
    this.vertex.refactorise();
    this.refresh();
    return "moved";
  }

  /** Makes the vertex dual feasible: by a flip where there is another bound, or by a cost shift. */
  private refresh(): void {
    const { vertex } = this;
    const { places } = vertex.problem;
    const { reduced, cost, value, dualTolerance } = vertex;
    vertex.computeReducedCosts();
    for (let v = 0; v < places.length; v++) {
      if (places[v] === BASIC) continue;
      vertex.place(v, Math.abs(reduced[v]) > dualTolerance ? Math.sign(reduced[v]) : places[v]);
      if (vertex.gain(v) <= dualTolerance) continue;
      vertex.shiftCost(v, places[v] * vertex.perturbation(cost[v]));
    }
    vertex.correctValues();
    this.listViolations();
    this.objective = 0;
    for (let v = 0; v < places.length; v++) this.objective += cost[v] * value[v];
  }

  /** Widens the bound by what no pivot can mend, unless that adds up to more than rounding. */
  private forgive(variable: number, violation: number): boolean {
    const { vertex } = this;
    const { problem } = vertex;
    const bounds = violation > 0 ? vertex.lower : vertex.upper;
    const stated =
      (violation > 0 ? problem.lower : problem.upper)[variable] * problem.scales[variable];
    const margin = this.longStep.shortfall + vertex.toleranceAt(stated) / 1024;
    const widened = bounds[variable] - Math.sign(violation) * margin;
    if (Math.abs(widened - stated) > FORGIVEN_VIOLATION + vertex.toleranceAt(stated)) return false;
    if (widened === bounds[variable]) return false;
    bounds[variable] = widened;
    this.candidates.set(variable, this.violationOf(variable));
    return true;
  }

  private exchange(entering: number, leaving: number, place: number): void {
    const { vertex } = this;
    const { reduced, value } = vertex;
    if (vertex.gain(entering) > 0) vertex.shiftCost(entering, 0);
    if (Math.abs(reduced[entering]) <= vertex.dualTolerance) this.idleSteps++;
    this.updateWeights(entering, leaving);
    this.flipPassed();
    const enteringCost = reduced[entering];
    const before = value[entering];
    vertex.pivot(entering, leaving, place);
    this.objective += enteringCost * (value[entering] - before);
    this.candidates.set(leaving, 0);
    this.relist(vertex.column);
  }

  /** The weight of a basic variable is the squared norm of its row of B⁻¹. */
  private updateWeights(entering: number, leaving: number): void {
    const { vertex, products } = this;
    const { weights } = this.candidates;
    const { indices, values, count } = vertex.column;
    const weight = vertex.multipliers.squaredNorm();
    const pivot = values[vertex.rowOf[leaving]];
    products.copy(vertex.multipliers);
    vertex.factor.solve(products);
    for (let k = 0; k < count; k++) {
      const i = indices[k];
      const v = vertex.basic[i];
      const ratio = values[i] / pivot;
      const updated = weights[v] + ratio * (ratio * weight - 2 * products.values[i]);
      weights[v] = updated > SMALLEST_WEIGHT ? updated : SMALLEST_WEIGHT;
    }
    weights[entering] = Math.max(weight / (pivot * pivot), SMALLEST_WEIGHT);
  }

  private flipPassed(): void {
    const { vertex, products } = this;
    const { flips, flipCount } = this.longStep;
    if (flipCount === 0) return;
    const { value, basic, problem } = vertex;
    products.clear();
    for (let k = 0; k < flipCount; k++) {
      const v = flips[k];
      const before = value[v];
      vertex.place(v, -problem.places[v]);
      products.addList(problem.scaledColumns, v, value[v] - before);
      this.objective += vertex.reduced[v] * (value[v] - before);
    }
    vertex.factor.solve(products);
    const { indices, values, count } = products;
    for (let k = 0; k < count; k++) value[basic[indices[k]]] -= values[indices[k]];
    this.relist(products);
  }

  private listViolations(): void {
    const { basic, problem } = this.vertex;
    this.candidates.clear();
    for (let i = 0; i < problem.rows.length; i++) {
      this.candidates.set(basic[i], this.violationOf(basic[i]));
    }
  }

  private relist({ indices, count }: SparseVector): void {
    const { basic } = this.vertex;
    for (let k = 0; k < count; k++) {
      const v = basic[indices[k]];
      this.candidates.set(v, this.violationOf(v));
    }
  }

  /** The change that would bring a variable within its bounds, or 0 if it is near enough. */
  private violationOf(variable: number): number {
    const { vertex } = this;
    const value = vertex.value[variable];
    const below = vertex.lower[variable] - value;
    if (below > 0) return below > vertex.toleranceAt(value) ? below : 0;
    const above = value - vertex.upper[variable];
    return above > 0 && above > vertex.toleranceAt(value) ? -above : 0;
  }
}
