import { PIVOT_TOLERANCE } from "../../../numerics/tolerances";
import { AT_LOWER, AT_UPPER, BASIC } from "../../place";
import { NONE } from "./arrays";
import { Candidates } from "./candidates";
import { Ray } from "./ray";
import { NEGLIGIBLE } from "./sparse-vector";
import { Step, Vertex } from "./vertex";

/** Bounds are perturbed once this many steps in a row have had no length. */
const PATIENCE = 20;
/** Devex weights only grow, so past this they start again. */
const LARGEST_WEIGHT = 1e8;

/**
 * The primal simplex method with Devex pricing. It takes over from a feasible vertex when the dual
 * method has had to shift costs, and it is the one that finds rays.
 */
export class PrimalMethod {
  ray: Ray;
  private candidates: Candidates;
  private idleSteps: i32 = 0;

  constructor(private vertex: Vertex) {
    this.ray = new Ray(vertex);
    this.candidates = new Candidates(vertex.value.length);
  }

  /** The reduced costs must be right. */
  start(): void {
    this.idleSteps = 0;
    this.listGains();
    if (this.candidates.count > 0) this.candidates.weights.fill(1);
  }

  step(): Step {
    const vertex = this.vertex;
    let entering = this.candidates.best(vertex.column.count + vertex.row.count);
    while (entering !== NONE && !this.confirmGain(entering)) entering = this.candidates.best(0);
    if (entering === NONE) return Step.Done;
    if (vertex.factor.isWorn) return this.refactorise();
    const direction = vertex.reduced[entering] < 0 ? 1.0 : -1.0;
    const range = vertex.upper[entering] - vertex.lower[entering];
    let leaving = this.chooseLeaving(direction, range, PIVOT_TOLERANCE);
    if (leaving === NONE && range === Infinity) {
      if (this.ray.follows(entering, direction)) return Step.Ray;
      if (!vertex.factor.isFresh) return this.refactorise();
      leaving = this.chooseLeaving(direction, range, NEGLIGIBLE * vertex.column.largest());
      if (leaving === NONE) return Step.Blocked;
    }
    if (leaving === NONE) {
      vertex.moveBasics(vertex.column, direction * range);
      vertex.place(entering, direction > 0 ? AT_UPPER : AT_LOWER);
      this.relist(entering);
      return Step.Moved;
    }
    vertex.computeRow(leaving);
    if (!vertex.isPivotAccurate(entering, leaving)) {
      if (!vertex.factor.isFresh) return this.refactorise();
      if (!vertex.isPivotUsable(entering, leaving)) return Step.Blocked;
    }
    this.exchange(entering, leaving, direction);
    return Step.Moved;
  }

  private refactorise(): Step {
    this.vertex.refactorise();
    this.vertex.computeValues();
    this.vertex.computeReducedCosts();
    this.listGains();
    return Step.Moved;
  }

  private listGains(): void {
    this.candidates.clear();
    for (let v = 0, count = this.vertex.problem.variableCount; v < count; v++) this.relist(v);
  }

  @inline private relist(variable: i32): void {
    const gain = this.vertex.gain(variable);
    this.candidates.set(variable, gain > this.vertex.dualTolerance ? gain : 0);
  }

  /** Computes the variable's column, and from it a second value of its reduced cost. */
  private confirmGain(variable: i32): bool {
    const vertex = this.vertex;
    const cost = vertex.cost;
    const basic = vertex.basic;
    const indices = vertex.column.indices;
    const values = vertex.column.values;
    vertex.computeColumn(variable);
    let reduced = cost[variable];
    for (let k = 0, count = vertex.column.count; k < count; k++) {
      reduced -= cost[basic[indices[k]]] * values[indices[k]];
    }
    vertex.reduced[variable] = reduced;
    this.relist(variable);
    return vertex.gain(variable) > vertex.dualTolerance;
  }

  /** Harris's ratio test. NONE means that the entering variable can cross its whole range. */
  private chooseLeaving(direction: f64, range: f64, smallestPivot: f64): i32 {
    const vertex = this.vertex;
    const basic = vertex.basic;
    const indices = vertex.column.indices;
    const values = vertex.column.values;
    const count = vertex.column.count;
    let longest = Infinity;
    for (let k = 0; k < count; k++) {
      const fall = direction * values[indices[k]];
      if (abs(fall) <= smallestPivot) continue;
      const v = basic[indices[k]];
      const tolerance = vertex.toleranceAt(vertex.value[v]) / 2;
      if (this.idleSteps >= PATIENCE && this.room(v, fall) <= tolerance) this.widen(v, fall);
      const room = this.room(v, fall) + tolerance;
      if (room < longest * abs(fall)) longest = room / abs(fall);
    }
    if (longest >= range) return NONE;
    let best = NONE;
    let largest = smallestPivot;
    for (let k = 0; k < count; k++) {
      const fall = direction * values[indices[k]];
      const v = basic[indices[k]];
      if (abs(fall) <= largest || this.room(v, fall) / abs(fall) > longest) continue;
      largest = abs(fall);
      best = v;
    }
    return best;
  }

  @inline private room(variable: i32, fall: f64): f64 {
    const vertex = this.vertex;
    const value = vertex.value[variable];
    const room = fall > 0 ? value - vertex.lower[variable] : vertex.upper[variable] - value;
    return room > 0 ? room : 0;
  }

  /** A fixed variable is left as it is: once out of the basis, it never returns. */
  private widen(variable: i32, fall: f64): void {
    const vertex = this.vertex;
    if (vertex.lower[variable] === vertex.upper[variable]) return;
    const value = vertex.value[variable];
    if (fall > 0) vertex.lower[variable] = value - vertex.perturbation(value);
    else vertex.upper[variable] = value + vertex.perturbation(value);
  }

  private exchange(entering: i32, leaving: i32, direction: f64): void {
    const vertex = this.vertex;
    const lower = vertex.lower;
    const upper = vertex.upper;
    const value = vertex.value[leaving];
    const fall = direction * vertex.column.values[vertex.rowOf[leaving]];
    if (this.room(leaving, fall) <= vertex.toleranceAt(value)) this.idleSteps++;
    else if (this.idleSteps < PATIENCE) this.idleSteps = 0;
    // A variable that is already past its bound takes the bound along, so no step goes backwards.
    if (lower[leaving] === upper[leaving] && this.room(leaving, fall) === 0) {
      lower[leaving] = upper[leaving] = value;
    } else if (fall > 0) lower[leaving] = min(lower[leaving], value);
    else upper[leaving] = max(upper[leaving], value);
    vertex.pivot(entering, leaving, fall > 0 ? AT_LOWER : AT_UPPER);
    this.updatePricing(entering, leaving);
  }

  private updatePricing(entering: i32, leaving: i32): void {
    const weights = this.candidates.weights;
    const places = this.vertex.problem.places;
    const indices = this.vertex.row.indices;
    const values = this.vertex.row.values;
    const weight = weights[entering] / (values[entering] * values[entering]);
    weights[leaving] = 1;
    for (let k = 0, count = this.vertex.row.count; k < count; k++) {
      const v = indices[k];
      if (places[v] === BASIC) continue;
      const through = values[v] * values[v] * weight;
      if (through > weights[v]) weights[v] = through;
      this.relist(v);
    }
    this.relist(entering);
    if (weights[entering] > LARGEST_WEIGHT) weights.fill(1);
  }
}
