import { Certificate } from "../../numerics/certificate.js";
import { CERTIFICATE_CANCELLATION, FORGIVEN_VIOLATION } from "../../numerics/tolerances.js";
import { SparseVector } from "./sparse-vector.js";
import type { Vertex } from "./vertex.js";

/** Entries this much smaller than the largest may be rounding; a proof is tried without them. */
const NOISE_LEVELS = [1e-13, 0, 1e-10];

/** Checks what the methods conclude at a vertex against the rows as they were stated. */
export class Proofs {
  /** After `provesRay`: the direction, unscaled, by variable. */
  readonly ray: Float64Array;
  private readonly certificate: Certificate;
  private readonly used: SparseVector;

  constructor(private readonly vertex: Vertex) {
    this.certificate = new Certificate(vertex.problem.columnCount);
    this.used = new SparseVector(vertex.rowCapacity);
    this.ray = new Float64Array(vertex.value.length);
  }

  /** Whether the vertex's multipliers, times `sign`, combine the rows into a contradiction. */
  provesInfeasible(sign: number): boolean {
    return NOISE_LEVELS.some((noise) => this.boundFrom(sign, noise) > 0);
  }

  /** A lower bound on the true objective from this basis, whether or not it is optimal. */
  provenBound(): number {
    const { vertex } = this;
    const { multipliers, problem } = vertex;
    multipliers.clear();
    for (let i = 0; i < problem.rows.length; i++) {
      const cost = vertex.trueCost(vertex.basic[i]);
      if (cost !== 0) multipliers.add(i, cost);
    }
    vertex.factor.solveTransposed(multipliers);
    return this.boundFrom(1 / problem.costScale, NOISE_LEVELS[0], problem.cost);
  }

  /** Whether moving `entering`, whose column the vertex holds, lowers the cost without end. */
  provesRay(entering: number, direction: number): boolean {
    return NOISE_LEVELS.some((noise) => {
      this.traceRay(entering, direction, noise);
      return this.isRay();
    });
  }

  /** Whether the rows' variables are what the columns make them. */
  valuesAgree(): boolean {
    const { value: values, problem } = this.vertex;
    const { start, index, value, count } = problem.scaledRows;
    for (let i = 0; i < count; i++) {
      let residual = 0;
      let size = 0;
      for (let k = start[i]; k < start[i + 1]; k++) {
        residual += value[k] * values[index[k]];
        size += Math.abs(value[k] * values[index[k]]);
      }
      if (!(Math.abs(residual) <= FORGIVEN_VIOLATION + CERTIFICATE_CANCELLATION * size))
        return false;
    }
    return true;
  }

  /** Writes the non-zero multipliers of the last proof, by row. */
  readMultipliers(into: Float64Array): void {
    const { indices, values, count } = this.used;
    for (let k = 0; k < count; k++) into[indices[k]] = values[indices[k]];
  }

  private boundFrom(factor: number, noise: number, cost?: Float64Array): number {
    const { certificate, used } = this;
    const { multipliers, problem } = this.vertex;
    const { rows, lower, upper, scales, columnCount } = problem;
    const smallest = noise * multipliers.largest();
    certificate.begin(cost);
    used.clear();
    for (let k = 0; k < multipliers.count; k++) {
      const i = multipliers.indices[k];
      const v = columnCount + i;
      const multiplier = factor * multipliers.values[i] * scales[v];
      if (Math.abs(multipliers.values[i]) <= smallest) continue;
      if (!Number.isFinite(multiplier > 0 ? lower[v] : upper[v])) continue;
      used.add(i, multiplier);
      certificate.addRow(rows[i], multiplier, lower[v], upper[v]);
    }
    return certificate.finish(lower, upper);
  }

  private traceRay(entering: number, direction: number, noise: number): void {
    const { column, basic, problem } = this.vertex;
    const smallest = noise * column.largest();
    this.ray.fill(0);
    this.ray[entering] = direction / problem.scales[entering];
    for (let k = 0; k < column.count; k++) {
      const i = column.indices[k];
      if (Math.abs(column.values[i]) <= smallest) continue;
      this.ray[basic[i]] = (-direction * column.values[i]) / problem.scales[basic[i]];
    }
  }

  private isRay(): boolean {
    const { ray } = this;
    const { rows, lower, upper, cost, columnCount } = this.vertex.problem;
    const meetsBound = (v: number): boolean =>
      ray[v] !== 0 && Number.isFinite(ray[v] > 0 ? upper[v] : lower[v]);
    let fall = 0;
    let costSize = 0;
    for (let j = 0; j < columnCount; j++) {
      if (meetsBound(j)) ray[j] = 0;
      fall -= cost[j] * ray[j];
      costSize += Math.abs(cost[j] * ray[j]);
    }
    if (!(fall > CERTIFICATE_CANCELLATION * costSize)) return false;
    return rows.every(({ indices, coefficients }, i) => {
      let change = 0;
      let size = 0;
      for (let k = 0; k < indices.length; k++) {
        change += coefficients[k] * ray[indices[k]];
        size += Math.abs(coefficients[k] * ray[indices[k]]);
      }
      ray[columnCount + i] = Math.abs(change) <= CERTIFICATE_CANCELLATION * size ? 0 : change;
      return !meetsBound(columnCount + i);
    });
  }
}
