import { PIVOT_TOLERANCE } from "../../numerics/tolerances.js";
import { Candidates, NONE } from "./candidates.js";
import { AT_LOWER, AT_UPPER, BASIC } from "./problem.js";
import type { Proofs } from "./proofs.js";
import { NEGLIGIBLE } from "./sparse-vector.js";
import type { Step, Vertex } from "./vertex.js";

/** Bounds are perturbed once this many steps in a row have had no length. */
const PATIENCE = 20;
/** Devex weights only grow, so past this they start again. */
const LARGEST_WEIGHT = 1e8;

/**
 * The primal simplex method with Devex pricing. It takes over from a feasible vertex when the dual
 * method has had to shift costs, and it is the one that finds rays.
 */
export class PrimalMethod {
  private readonly candidates: Candidates;
  private idleSteps = 0;

  constructor(
    private readonly vertex: Vertex,
    private readonly proofs: Proofs,
  ) {
    this.candidates = new Candidates(vertex.value.length);
  }

  start(): void {
    this.idleSteps = 0;
    this.candidates.weights.fill(1);
    this.refresh();
  }

  step(): Step | "ray" {
    const { vertex } = this;
    let entering = this.candidates.best(vertex.column.count + vertex.row.count);
    while (entering !== NONE && !this.confirmGain(entering)) entering = this.candidates.best(0);
    if (entering === NONE) return "done";
    if (vertex.factor.isWorn) return this.refactorise();
    const direction = -Math.sign(vertex.reduced[entering]);
    const range = vertex.upper[entering] - vertex.lower[entering];
    let leaving = this.chooseLeaving(direction, range, PIVOT_TOLERANCE);
    if (leaving === NONE && range === Infinity) {
      if (this.proofs.provesRay(entering, direction)) return "ray";
      if (!vertex.factor.isFresh) return this.refactorise();
      leaving = this.chooseLeaving(direction, range, NEGLIGIBLE * vertex.column.largest());
      if (leaving === NONE) return "blocked";
    }
    if (leaving === NONE) {
      vertex.moveBasics(direction * range);
      vertex.place(entering, -direction);
      this.relist(entering);
      return "moved";
    }
    vertex.computeRow(leaving);
    if (!vertex.isPivotAccurate(entering, leaving)) {
      if (!vertex.factor.isFresh) return this.refactorise();
      const product = vertex.column.values[vertex.rowOf[leaving]] * vertex.row.values[entering];
      if (!(product > 0)) return "blocked";
    }
    this.exchange(entering, leaving, direction);
    return "moved";
  }

  private refactorise(): Step {
    this.vertex.refactorise();
    this.vertex.correctValues();
    this.refresh();
    return "moved";
  }

  private refresh(): void {
    const { variableCount } = this.vertex.problem;
    this.vertex.computeReducedCosts();
    this.candidates.clear();
    for (let v = 0; v < variableCount; v++) this.relist(v);
  }

  private relist(variable: number): void {
    const gain = this.vertex.gain(variable);
    this.candidates.set(variable, gain > this.vertex.dualTolerance ? gain : 0);
  }

  /** Computes the variable's column, and from it a second value of its reduced cost. */
  private confirmGain(variable: number): boolean {
    const { vertex } = this;
    const { cost, basic } = vertex;
    vertex.computeColumn(variable);
    const { indices, values, count } = vertex.column;
    let reduced = cost[variable];
    for (let k = 0; k < count; k++) reduced -= cost[basic[indices[k]]] * values[indices[k]];
    vertex.reduced[variable] = reduced;
    this.relist(variable);
    return vertex.gain(variable) > vertex.dualTolerance;
  }

  /** Harris's ratio test. NONE means that the entering variable can cross its whole range. */
  private chooseLeaving(direction: number, range: number, smallestPivot: number): number {
    const { vertex } = this;
    const { basic, value } = vertex;
    const { indices, values, count } = vertex.column;
    let longest = Infinity;
    for (let k = 0; k < count; k++) {
      const fall = direction * values[indices[k]];
      if (Math.abs(fall) <= smallestPivot) continue;
      const v = basic[indices[k]];
      const tolerance = vertex.toleranceAt(value[v]) / 2;
      if (this.idleSteps >= PATIENCE && this.room(v, fall) <= tolerance) this.widen(v, fall);
      longest = Math.min(longest, (this.room(v, fall) + tolerance) / Math.abs(fall));
    }
    if (longest >= range) return NONE;
    let best = NONE;
    let largest = smallestPivot;
    for (let k = 0; k < count; k++) {
      const fall = direction * values[indices[k]];
      const v = basic[indices[k]];
      if (Math.abs(fall) <= largest || this.room(v, fall) / Math.abs(fall) > longest) continue;
      largest = Math.abs(fall);
      best = v;
    }
    return best;
  }

  private room(variable: number, fall: number): number {
    const { value, lower, upper } = this.vertex;
    return Math.max(
      0,
      fall > 0 ? value[variable] - lower[variable] : upper[variable] - value[variable],
    );
  }

  /** A fixed variable is left as it is: once out of the basis, it never returns. */
  private widen(variable: number, fall: number): void {
    const { value, lower, upper } = this.vertex;
    if (lower[variable] === upper[variable]) return;
    const amount = this.vertex.perturbation(value[variable]);
    if (fall > 0) lower[variable] = value[variable] - amount;
    else upper[variable] = value[variable] + amount;
  }

  private exchange(entering: number, leaving: number, direction: number): void {
    const { vertex } = this;
    const { value, lower, upper } = vertex;
    const fall = direction * vertex.column.values[vertex.rowOf[leaving]];
    if (this.room(leaving, fall) <= vertex.toleranceAt(value[leaving])) this.idleSteps++;
    else if (this.idleSteps < PATIENCE) this.idleSteps = 0;
    // A variable that is already past its bound takes the bound along, so no step goes backwards.
    if (lower[leaving] === upper[leaving] && this.room(leaving, fall) === 0) {
      lower[leaving] = upper[leaving] = value[leaving];
    } else if (fall > 0) lower[leaving] = Math.min(lower[leaving], value[leaving]);
    else upper[leaving] = Math.max(upper[leaving], value[leaving]);
    vertex.pivot(entering, leaving, fall > 0 ? AT_LOWER : AT_UPPER);
    this.updatePricing(entering, leaving);
  }

  private updatePricing(entering: number, leaving: number): void {
    const { weights } = this.candidates;
    const { places } = this.vertex.problem;
    const { indices, values, count } = this.vertex.row;
    const weight = weights[entering] / (values[entering] * values[entering]);
    weights[leaving] = 1;
    for (let k = 0; k < count; k++) {
      const v = indices[k];
      if (places[v] === BASIC) continue;
      weights[v] = Math.max(weights[v], values[v] * values[v] * weight);
      this.relist(v);
    }
    this.relist(entering);
    if (weights[entering] > LARGEST_WEIGHT) weights.fill(1);
  }
}
