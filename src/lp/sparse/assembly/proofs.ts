import {
  addColumn,
  addSide,
  beginProof,
  finishProof,
  remainderOf,
  sizeOf,
  subtractSparseRow,
} from "../../../numerics/assembly/duality";
import { sumError } from "../../../numerics/assembly/sum";
import { COEFFICIENT_ROUNDING, MULTIPLIER_SHRINKAGE } from "../../../numerics/tolerances";
import { BASIC } from "../../place";
import { addressOf, Doubles, doubles, NONE, zero } from "./arrays";
import { scaleFor } from "./problem";
import { SparseVector } from "./sparse-vector";
import { Vertex } from "./vertex";

/** Multipliers this much smaller than the largest may be rounding; a proof is tried without them. */
const QUICK_NOISE = 1e-14;
const CAREFUL_NOISE_LEVELS: StaticArray<f64> = [1e-24, 1e-14, 1e-10];
/** In a correction of the costs, larger ones than this only say that a variable should stay. */
const LARGEST_CORRECTION = 1e5;

/**
 * Bounds and contradictions from the multipliers at a vertex. Each is first tried as it comes, then
 * after one step of iterative refinement, and then refined to twice the precision of a double.
 */
export class Proofs {
  private multipliers: SparseVector;
  /** By row: what each multiplier is short of its refined value. */
  private tails: Doubles;
  private correction: SparseVector;
  private work: Doubles;
  /** The basic variable whose row is to be contradicted, or NONE for a bound on the cost. */
  private violated: i32 = NONE;
  private smallest: f64 = 0;

  constructor(private vertex: Vertex) {
    this.multipliers = new SparseVector(vertex.rowCapacity);
    this.tails = doubles(vertex.rowCapacity);
    this.correction = new SparseVector(vertex.rowCapacity);
    this.work = doubles(3 * (vertex.problem.columnCount + 1));
  }

  /** Whether the vertex's row of B⁻¹, times `sign`, combines the rows into a contradiction. */
  provesInfeasible(violated: i32, sign: f64): bool {
    this.violated = violated;
    this.multipliers.copy(this.vertex.multipliers, sign);
    return this.prove(f64.MIN_VALUE, true) > 0;
  }

  /** A lower bound on the scaled cost, from any basis. The work ends once it reaches `wanted`. */
  provenBound(wanted: f64, mayTakeCare: bool): f64 {
    const vertex = this.vertex;
    const multipliers = this.multipliers;
    const columnCount = vertex.problem.columnCount;
    const reduced = vertex.reduced;
    this.violated = NONE;
    multipliers.clear();
    for (let i = 0, count = vertex.problem.rows.count; i < count; i++) {
      if (reduced[columnCount + i] !== 0) multipliers.add(i, reduced[columnCount + i]);
    }
    return this.prove(wanted, mayTakeCare);
  }

  /** The multiplier that a row had in the last proof. */
  @inline multiplierOf(row: i32): f64 {
    const multiplier = this.multipliers.values[row];
    return abs(multiplier) > this.smallest && isFinite(this.sideOf(row)) ? multiplier : 0;
  }

  /**
   * After a careful bound: replaces the working costs by the accurate reduced costs, which have the
   * same optimum, magnified until the primal method can see those of the wrong sign (Gleixner,
   * Steffy and Wolter). Returns false if there are none.
   */
  magnifyCosts(): bool {
    const vertex = this.vertex;
    const problem = vertex.problem;
    const noise = CAREFUL_NOISE_LEVELS[0] * this.multipliers.largest();
    this.combine(true, false);
    let largest: f64 = 0;
    for (let v = 0; v < problem.variableCount; v++) {
      const isColumn = v < problem.columnCount;
      const reduced = isColumn ? remainderOf(v) : this.multipliers.values[v - problem.columnCount];
      const isEndless = isColumn && vertex.upper[v] - vertex.lower[v] === Infinity;
      const least = isEndless ? max(noise, COEFFICIENT_ROUNDING * sizeOf(v)) : noise;
      vertex.reduced[v] = problem.places[v] === BASIC || abs(reduced) <= least ? 0 : reduced;
      largest = max(largest, vertex.gain(v));
    }
    const scale = scaleFor(largest);
    for (let v = 0; v < problem.variableCount; v++) {
      if (largest === 0) break;
      const cost = min(max(scale * vertex.reduced[v], -LARGEST_CORRECTION), LARGEST_CORRECTION);
      vertex.cost[v] = vertex.reduced[v] = cost;
    }
    vertex.costsAreShifted = true;
    return largest > 0;
  }

  private prove(wanted: f64, mayTakeCare: bool): f64 {
    let bound = this.boundFrom(QUICK_NOISE, false);
    if (bound >= wanted) return bound;
    this.combine(false, false);
    this.refine(false);
    bound = this.boundFrom(QUICK_NOISE, false);
    if (bound >= wanted || !mayTakeCare) return bound;
    zero(this.tails, this.tails.length);
    let best = 0;
    bound = -Infinity;
    for (let level = 0; level < CAREFUL_NOISE_LEVELS.length; level++) {
      this.combine(true, false);
      this.refine(true);
      const proven = this.boundFrom(CAREFUL_NOISE_LEVELS[level], true);
      if (proven >= wanted) return proven;
      if (proven > bound) best = level;
      bound = max(bound, proven);
    }
    if (bound === -Infinity && this.violated === NONE) {
      const proven = this.boundFromShrunk();
      if (proven >= wanted) return proven;
      this.combine(true, false);
      this.refine(true);
    }
    return this.boundFrom(CAREFUL_NOISE_LEVELS[best], true);
  }

  /**
   * Slightly smaller multipliers leave each column a share of its cost. That outweighs a reduced cost
   * which rounding has turned towards a missing bound, if the cost itself points away from it.
   */
  private boundFromShrunk(): f64 {
    this.multipliers.scale(1 - MULTIPLIER_SHRINKAGE);
    return this.boundFrom(QUICK_NOISE, true);
  }

  private boundFrom(noise: f64, careful: bool): f64 {
    const problem = this.vertex.problem;
    const start = problem.columns.start;
    const lower = problem.lower;
    const upper = problem.upper;
    const value = this.vertex.value;
    this.smallest = noise * this.multipliers.largest();
    this.combine(careful, true);
    for (let j = 0, count = problem.columnCount; j < count; j++) {
      inline.always(addColumn(j, lower[j], upper[j], value[j], start[j + 1] - start[j]));
    }
    return finishProof();
  }

  @inline private sideOf(row: i32): f64 {
    const problem = this.vertex.problem;
    const sides = this.multipliers.values[row] > 0 ? problem.lower : problem.upper;
    return sides[problem.columnCount + row];
  }

  /** Takes the rows from the cost. A proof leaves out those whose multiplier it cannot use. */
  private combine(careful: bool, isProof: bool): void {
    const problem = this.vertex.problem;
    const rows = problem.rows;
    const multipliers = this.multipliers;
    const cost = this.violated === NONE ? addressOf(problem.cost) : 0;
    beginProof(addressOf(this.work), (<usize>((problem.columnCount + 1) & ~1)) << 3, cost, careful);
    for (let k = 0; k < multipliers.count; k++) {
      const i = multipliers.indices[k];
      const multiplier = isProof ? this.multiplierOf(i) : multipliers.values[i];
      if (multiplier === 0) continue;
      const columns = addressOf(rows.index, rows.start[i]);
      const entries = addressOf(rows.value, rows.start[i]);
      subtractSparseRow(multiplier, columns, entries, rows.lengthOf(i) - 1);
      if (isProof) addSide(multiplier, this.sideOf(i));
      if (!careful || this.tails[i] === 0) continue;
      subtractSparseRow(this.tails[i], columns, entries, rows.lengthOf(i) - 1);
      if (isProof) addSide(this.tails[i], this.sideOf(i));
    }
  }

  /** Corrects the multipliers by what the last `combine` left on the basic variables. */
  private refine(careful: bool): void {
    const vertex = this.vertex;
    const columnCount = vertex.problem.columnCount;
    const multipliers = this.multipliers;
    const correction = this.correction;
    correction.clear();
    for (let i = 0; i < vertex.problem.rows.count; i++) {
      const v = vertex.basic[i];
      const left = v < columnCount ? remainderOf(v) : multipliers.values[v - columnCount];
      if (left !== 0 && v !== this.violated) correction.add(i, left);
    }
    // A solve drops what is small beside 1.
    const scale = scaleFor(correction.largest());
    correction.scale(scale);
    vertex.factor.solveTransposed(correction);
    for (let k = 0; k < correction.count; k++) {
      const i = correction.indices[k];
      const before = multipliers.values[i];
      const change = correction.values[i] / scale + (careful ? this.tails[i] : 0);
      multipliers.add(i, change);
      this.tails[i] = sumError(before, change, before + change);
    }
  }
}
