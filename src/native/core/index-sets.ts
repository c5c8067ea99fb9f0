import type { FormBound, FormTable } from "../../dnf/forms.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { NO_DISTANCE } from "../../numerics/search-tolerances.js";
import type { Encoding } from "../encoding/encode.js";
import type { Trail } from "./trail.js";

/**
 * The disjunctions as bounds on the LP's variables, and which disjuncts the trail has left.
 * Disjuncts are numbered through the program: disjunction d has `first[d]` up to `first[d + 1]`.
 */
export class IndexSets {
  readonly count: number;
  readonly first: Int32Array;
  // By disjunct.
  readonly bounds: (readonly FormBound[])[] = [];
  readonly owner: Int32Array;
  readonly guards: readonly number[];
  readonly isPrivate: readonly boolean[];
  /** By disjunct, after `findViolated`, for the disjunctions found: the distance to holding. */
  readonly gaps: Float64Array;
  /** By variable: the Euclidean length of its form. */
  readonly lengths: Float64Array;

  constructor(
    private readonly program: DisjunctiveProgram,
    table: FormTable,
    { guards, isPrivate }: Encoding,
    private readonly trail: Trail,
  ) {
    const { disjunctions } = program;
    this.guards = guards;
    this.isPrivate = isPrivate;
    this.count = disjunctions.length;
    this.first = new Int32Array(this.count + 1);
    for (let d = 0; d < this.count; d++) {
      const { disjuncts } = disjunctions[d];
      for (const rows of disjuncts) this.bounds.push(rows.map((row) => table.boundOf(row)));
      this.first[d + 1] = this.bounds.length;
    }
    this.owner = new Int32Array(this.bounds.length);
    for (let d = 0; d < this.count; d++) this.owner.fill(d, this.first[d], this.first[d + 1]);
    this.gaps = new Float64Array(this.bounds.length);
    this.lengths = new Float64Array(table.lower.length).fill(1);
    table.forms.forEach(({ coefficients }, k) => {
      let squares = 0;
      for (let j = 0; j < coefficients.length; j++) squares += coefficients[j] * coefficients[j];
      this.lengths[table.columnCount + k] = Math.sqrt(squares) || 1;
    });
  }

  /** Whether a variable of the LP is an integer column, and so has its bounds on the trail too. */
  isInteger(variable: number): boolean {
    const { columns } = this.program;
    return variable < columns.length && columns[variable].integer;
  }

  isEnforced(disjunct: number): boolean {
    return this.trail.holds(this.guards[disjunct]);
  }

  isDropped(disjunct: number): boolean {
    return this.trail.holds(this.guards[disjunct] ^ 1);
  }

  /** Whether none of its disjuncts is enforced yet. */
  isOpen(disjunction: number): boolean {
    for (let k = this.first[disjunction]; k < this.first[disjunction + 1]; k++) {
      if (this.isEnforced(k)) return false;
    }
    return true;
  }

  /** The index set: the disjunct that is enforced, or else all that have not been dropped. */
  aliveOf(disjunction: number): number[] {
    const disjuncts: number[] = [];
    for (let k = this.first[disjunction]; k < this.first[disjunction + 1]; k++) {
      if (this.isEnforced(k)) return [k];
      if (!this.isDropped(k)) disjuncts.push(k);
    }
    return disjuncts;
  }

  /** The largest distance from the point to one of the disjunct's half-spaces. */
  gapAt(disjunct: number, point: Float64Array): number {
    const bounds = this.bounds[disjunct];
    let gap = 0;
    for (let b = 0; b < bounds.length; b++) {
      const { variable, lower, upper } = bounds[b];
      const value = point[variable];
      const miss = (value < lower ? lower - value : value - upper) / this.lengths[variable];
      if (miss > gap) gap = miss;
    }
    return gap;
  }

  /** The disjunct left that is nearest to holding. */
  nearest(disjunction: number, point: Float64Array): number {
    let nearest = -1;
    let least = Infinity;
    for (let k = this.first[disjunction]; k < this.first[disjunction + 1]; k++) {
      const gap = this.isDropped(k) ? Infinity : this.gapAt(k, point);
      if (gap < least) [nearest, least] = [k, gap];
    }
    return nearest;
  }

  /** The open disjunctions in which no disjunct holds at the point and all along the ray. */
  findViolated(point: Float64Array, ray?: Float64Array): number[] {
    const { first, gaps } = this;
    const violated: number[] = [];
    for (let d = 0; d < this.count; d++) {
      let k = first[d];
      for (; k < first[d + 1]; k++) {
        if (this.isDropped(k)) continue;
        gaps[k] = this.gapAt(k, point);
        if (gaps[k] <= NO_DISTANCE && !(ray && this.isLeftBy(k, ray))) break;
      }
      if (k === first[d + 1] && this.isOpen(d)) violated.push(d);
    }
    return violated;
  }

  private isLeftBy(disjunct: number, ray: Float64Array): boolean {
    return this.bounds[disjunct].some(
      ({ variable, lower, upper }) =>
        (ray[variable] > 0 && upper < Infinity) || (ray[variable] < 0 && lower > -Infinity),
    );
  }
}
