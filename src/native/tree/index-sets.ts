import type { FormBound, FormTable } from "../../dnf/forms.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";

/** A disjunct holds if it misses by no more than this, in units of its form's length. */
const HOLDS = 1e-9;

/**
 * The disjunctions as bounds on the LP's variables, and which disjuncts the node in hand has left.
 * Disjuncts are numbered through the program: disjunction d has `first[d]` up to `first[d + 1]`.
 */
export class IndexSets {
  readonly count: number;
  readonly first: Int32Array;
  /** By disjunct. */
  readonly bounds: (readonly FormBound[])[] = [];
  readonly owner: Int32Array;
  readonly alive: Uint8Array;
  /** By disjunct, after `findViolated`, for the disjunctions found: the distance to holding. */
  readonly gaps: Float64Array;
  /** By disjunction. */
  readonly aliveCount: Int32Array;
  /** By variable: the Euclidean length of its form. */
  readonly lengths: Float64Array;
  /** The dropped disjuncts, oldest first. */
  readonly trail: number[] = [];

  constructor({ disjunctions }: DisjunctiveProgram, table: FormTable) {
    this.count = disjunctions.length;
    this.first = new Int32Array(this.count + 1);
    this.aliveCount = new Int32Array(this.count);
    for (let d = 0; d < this.count; d++) {
      const { disjuncts } = disjunctions[d];
      for (const rows of disjuncts) this.bounds.push(rows.map((row) => table.boundOf(row)));
      this.first[d + 1] = this.bounds.length;
      this.aliveCount[d] = disjuncts.length;
    }
    this.owner = new Int32Array(this.bounds.length);
    for (let d = 0; d < this.count; d++) this.owner.fill(d, this.first[d], this.first[d + 1]);
    this.alive = new Uint8Array(this.bounds.length).fill(1);
    this.gaps = new Float64Array(this.bounds.length);
    this.lengths = new Float64Array(table.lower.length).fill(1);
    table.forms.forEach(({ coefficients }, k) => {
      let squares = 0;
      for (let j = 0; j < coefficients.length; j++) squares += coefficients[j] * coefficients[j];
      this.lengths[table.columnCount + k] = Math.sqrt(squares) || 1;
    });
  }

  aliveOf(disjunction: number): number[] {
    const disjuncts: number[] = [];
    for (let k = this.first[disjunction]; k < this.first[disjunction + 1]; k++) {
      if (this.alive[k]) disjuncts.push(k);
    }
    return disjuncts;
  }

  /** Only the search changes the sets; a part asks it to with a `Change`. */
  drop(disjunct: number): void {
    this.alive[disjunct] = 0;
    this.aliveCount[this.owner[disjunct]]--;
    this.trail.push(disjunct);
  }

  undo(trailLength: number): void {
    while (this.trail.length > trailLength) {
      const disjunct = this.trail.pop()!;
      this.alive[disjunct] = 1;
      this.aliveCount[this.owner[disjunct]]++;
    }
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
      const gap = this.alive[k] ? this.gapAt(k, point) : Infinity;
      if (gap < least) [nearest, least] = [k, gap];
    }
    return nearest;
  }

  /** The open disjunctions in which no disjunct holds at the point and all along the ray. */
  findViolated(point: Float64Array, ray: Float64Array | undefined): number[] {
    const { first, alive, aliveCount, gaps } = this;
    const violated: number[] = [];
    for (let d = 0; d < this.count; d++) {
      if (aliveCount[d] <= 1) continue;
      let k = first[d];
      for (; k < first[d + 1]; k++) {
        if (!alive[k]) continue;
        gaps[k] = this.gapAt(k, point);
        if (gaps[k] <= HOLDS && !(ray && this.isLeftBy(k, ray))) break;
      }
      if (k === first[d + 1]) violated.push(d);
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
