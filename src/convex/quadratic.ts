import type { LpRow } from "../lp/simplex.js";
import {
  addMultiple,
  cholesky,
  denseOf,
  inner,
  lengthOf,
  scaled,
  solveLower,
  solveTransposed,
  zeros,
  type Vector,
} from "./vector.js";

/** These three are relative to the size of a row's terms. */
const FEASIBILITY = 1e-12;
/** A violation that no step can mend is put down to rounding up to this. */
const FORGIVEN_VIOLATION = 1e-8;
/** One this small is not worth an exchange of active rows, which rounding could make endless. */
const SLIGHT_VIOLATION = 1e-11;
/** A normal with less than this share outside the span of the active ones lies in it. */
const DEPENDENCE = 1e-9;
const STEPS_PER_COLUMN = 6;

/** Minimise cost·x + ½ (x − centre)ᵀ·hessian·(x − centre) over the rows. */
interface QuadraticProgram {
  readonly cost: Vector;
  readonly centre: Vector;
  readonly hessian: readonly Vector[];
  readonly rows: readonly LpRow[];
}

export interface QuadraticSolution {
  readonly point: Vector;
  /** For each row: positive where its lower end binds, and negative where its upper end does. */
  readonly multipliers: Vector;
  /** How many times a row was made active. */
  readonly steps: number;
}

/** One end of a row, read as sign·row >= sign·end. */
interface Side {
  readonly row: number;
  readonly sign: number;
  multiplier: number;
}

/**
 * The dual active-set method of Goldfarb and Idnani, for a positive definite Hessian. Undefined
 * when the rows conflict or the method fails; that proves nothing.
 */
export function solveQuadratic(program: QuadraticProgram): QuadraticSolution | undefined {
  const factor = cholesky(program.hessian);
  return factor && new ActiveSet(program, factor).solve();
}

/** Works in the coordinates Lᵀx, in which the problem is to find a nearest point. */
class ActiveSet {
  private readonly point: number[];
  private readonly active: Side[] = [];
  /** An orthonormal basis of the active normals, and the coordinates of each normal in it. */
  private readonly basis: number[][] = [];
  private readonly triangle: number[][] = [];
  private readonly forgiven = new Set<number>();

  constructor(
    private readonly program: QuadraticProgram,
    private readonly factor: readonly Vector[],
  ) {
    this.point = [...program.centre];
    addMultiple(this.point, solveTransposed(factor, solveLower(factor, program.cost)), -1);
  }

  solve(): QuadraticSolution | undefined {
    for (let step = 0; step < STEPS_PER_COLUMN * (this.point.length + 5); step++) {
      const side = this.mostViolated();
      if (side) {
        if (!this.activate(side)) return undefined;
        continue;
      }
      const multipliers = zeros(this.program.rows.length);
      for (const { row, sign, multiplier } of this.active) multipliers[row] += sign * multiplier;
      const { point } = this;
      return point.every(Number.isFinite) ? { point, multipliers, steps: step } : undefined;
    }
    return undefined;
  }

  private measure({ indices, coefficients }: LpRow): { value: number; size: number } {
    let [value, size] = [0, 1];
    for (let k = 0; k < indices.length; k++) {
      const term = coefficients[k] * this.point[indices[k]];
      value += term;
      size += Math.abs(term);
    }
    return { value, size };
  }

  private mostViolated(): Side | undefined {
    const settled = new Set([...this.forgiven, ...this.active.map(({ row }) => row)]);
    let worst: Side | undefined;
    let largest = FEASIBILITY;
    this.program.rows.forEach((limits, row) => {
      const { value, size } = this.measure(limits);
      const violation = Math.max(limits.lower - value, value - limits.upper) / size;
      if (violation <= largest || settled.has(row)) return;
      largest = violation;
      worst = { row, sign: value < limits.lower ? 1 : -1, multiplier: 0 };
    });
    return worst;
  }

  /** Raises the side's multiplier until it holds, and drops the sides whose own reach zero. */
  private activate(side: Side): boolean {
    const row = this.program.rows[side.row];
    const normal = solveLower(this.factor, denseOf(row, this.point.length, side.sign));
    for (;;) {
      const { value, size } = this.measure(row);
      const shortfall = side.sign > 0 ? row.lower - value : value - row.upper;
      const { coordinates, rest } = this.decompose(normal);
      const length = lengthOf(rest);
      const full = length > DEPENDENCE * lengthOf(normal) ? shortfall / length ** 2 : Infinity;
      const rates = solveTransposed(this.triangle, coordinates);
      const limits = rates.map((rate, k) =>
        rate > 0 ? this.active[k].multiplier / rate : Infinity,
      );
      const step = Math.min(full, ...limits);
      if (!Number.isFinite(step) || (full === Infinity && shortfall <= SLIGHT_VIOLATION * size)) {
        this.forgiven.add(side.row);
        return shortfall <= FORGIVEN_VIOLATION * size;
      }
      if (full < Infinity) addMultiple(this.point, solveTransposed(this.factor, rest), step);
      this.active.forEach((other, k) => (other.multiplier -= step * rates[k]));
      side.multiplier += step;
      if (step < full) {
        this.drop(limits.indexOf(step));
        continue;
      }
      this.active.push(side);
      this.basis.push(scaled(rest, 1 / length));
      this.triangle.push([...coordinates, length]);
      return true;
    }
  }

  /** Gram–Schmidt, twice over, since one pass loses orthogonality. */
  private decompose(normal: Vector): { coordinates: number[]; rest: number[] } {
    const rest = [...normal];
    const coordinates = zeros(this.basis.length);
    for (let pass = 0; pass < 2; pass++) {
      this.basis.forEach((axis, k) => {
        const along = inner(axis, rest);
        coordinates[k] += along;
        addMultiple(rest, axis, -along);
      });
    }
    return { coordinates, rest };
  }

  /** Plane rotations make the coordinates triangular again. */
  private drop(position: number): void {
    const { basis, triangle } = this;
    this.active.splice(position, 1);
    triangle.splice(position, 1);
    for (let k = position; k < triangle.length; k++) {
      const radius = Math.hypot(triangle[k][k], triangle[k][k + 1]);
      const [cosine, sine] = [triangle[k][k] / radius, triangle[k][k + 1] / radius];
      const rotate = (first: number[], i: number, second: number[], j: number): void => {
        const rotated = cosine * first[i] + sine * second[j];
        second[j] = cosine * second[j] - sine * first[i];
        first[i] = rotated;
      };
      for (const row of triangle.slice(k)) rotate(row, k, row, k + 1);
      for (let j = 0; j < basis[k].length; j++) rotate(basis[k], j, basis[k + 1], j);
      triangle[k].pop();
    }
    basis.pop();
  }
}
