import { COEFFICIENT_ROUNDING } from "../../../numerics/tolerances";
import { Doubles, doubles, zero } from "./arrays";
import { SparseVector } from "./sparse-vector";
import { Vertex } from "./vertex";

/** Entries this much smaller than the largest may be rounding; a ray is tried without them. */
const NOISE_LEVELS: StaticArray<f64> = [1e-14, 0, 1e-10];

/** A direction in which the cost falls without end, checked against the rows as they were stated. */
export class Ray {
  /** By variable. */
  direction: Doubles;
  private correction: SparseVector;

  constructor(private vertex: Vertex) {
    this.direction = doubles(vertex.value.length);
    this.correction = new SparseVector(vertex.rowCapacity);
  }

  /** Whether moving `entering`, whose column the vertex holds, gives such a direction. */
  follows(entering: i32, sign: f64): bool {
    const vertex = this.vertex;
    const direction = this.direction;
    const largest = vertex.column.largest();
    const rows = vertex.problem.rows;
    for (let level = 0; level < NOISE_LEVELS.length; level++) {
      zero(direction, direction.length);
      direction[entering] = sign;
      this.move(vertex.column, sign);
      this.correction.clear();
      for (let i = 0; i < rows.count; i++) this.correction.add(i, rows.dot(i, direction));
      vertex.factor.solve(this.correction);
      this.move(this.correction, 1);
      for (let i = 0; i < rows.count; i++) {
        const v = vertex.basic[i];
        if (abs(direction[v]) <= NOISE_LEVELS[level] * largest) direction[v] = 0;
      }
      if (this.lowersCost() && this.keepsRows()) return true;
    }
    return false;
  }

  private move(solved: SparseVector, step: f64): void {
    for (let k = 0; k < solved.count; k++) {
      const i = solved.indices[k];
      this.direction[this.vertex.basic[i]] -= step * solved.values[i];
    }
  }

  private meetsBound(variable: i32): bool {
    const problem = this.vertex.problem;
    const rate = this.direction[variable];
    return rate !== 0 && isFinite(rate > 0 ? problem.upper[variable] : problem.lower[variable]);
  }

  private lowersCost(): bool {
    const problem = this.vertex.problem;
    let fall: f64 = 0;
    let size: f64 = 0;
    for (let j = 0; j < problem.columnCount; j++) {
      if (this.meetsBound(j)) this.direction[j] = 0;
      fall -= problem.cost[j] * this.direction[j];
      size += abs(problem.cost[j] * this.direction[j]);
    }
    return fall > 4 * COEFFICIENT_ROUNDING * size;
  }

  private keepsRows(): bool {
    const problem = this.vertex.problem;
    const rows = problem.rows;
    for (let i = 0; i < rows.count; i++) {
      let change: f64 = 0;
      let size: f64 = 0;
      for (let k = rows.start[i]; k < rows.start[i + 1] - 1; k++) {
        const term = rows.value[k] * this.direction[rows.index[k]];
        change += term;
        size += abs(term);
      }
      const variable = problem.columnCount + i;
      this.direction[variable] = abs(change) <= (COEFFICIENT_ROUNDING / 2) * size ? 0 : change;
      if (this.meetsBound(variable)) return false;
    }
    return true;
  }
}
