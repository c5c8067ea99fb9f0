import type { LpRow } from "../../lp/simplex.js";
import { dot } from "../../model/affine.js";
import { LEAST_EFFICACY } from "../../numerics/search-tolerances.js";

/** A cut is dropped once so many points in a row have satisfied it. */
const OLDEST_AGE = 100;
const MOST_ENTRIES = 100_000;

interface PooledCut {
  readonly row: LpRow;
  readonly length: number;
  age: number;
}

/** Cuts that hold in the whole tree, kept outside the LP until a point violates them. */
export class CutPool {
  /** The coefficients of all cuts, which is what a look through the pool costs. */
  entries = 0;
  private cuts: PooledCut[] = [];

  add(row: LpRow): void {
    if (this.entries > MOST_ENTRIES) return;
    const length = Math.sqrt(row.coefficients.reduce((sum, each) => sum + each * each, 0));
    this.cuts.push({ row, length, age: 0 });
    this.entries += row.indices.length;
  }

  /** The cuts that the point is furthest from satisfying. The others grow older. */
  violatedBy(point: Float64Array, most: number): LpRow[] {
    const violated: { row: LpRow; efficacy: number }[] = [];
    let oldest = 0;
    for (const cut of this.cuts) {
      const { row, length } = cut;
      const value = dot(row, point);
      const efficacy = Math.max(row.lower - value, value - row.upper) / length;
      if (efficacy > LEAST_EFFICACY) violated.push({ row, efficacy });
      cut.age = efficacy > -LEAST_EFFICACY ? 0 : cut.age + 1;
      oldest = Math.max(oldest, cut.age);
    }
    if (oldest > OLDEST_AGE) {
      this.cuts = this.cuts.filter(({ age }) => age <= OLDEST_AGE);
      this.entries = this.cuts.reduce((sum, { row }) => sum + row.indices.length, 0);
    }
    violated.sort((first, second) => second.efficacy - first.efficacy);
    return violated.slice(0, most).map(({ row }) => row);
  }
}
