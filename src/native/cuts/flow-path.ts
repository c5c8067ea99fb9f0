// Along a path of balances, let the first i of them add up to Σ a_ij x_j >= b_i, with x >= 0 and
// rising b_i. If x_j is zero unless an integer y_j is at least 1, it need only count for the demand
// that comes after it enters:
//
//     Σ_{j in S} (Σ_{i: a_ij > 0} (b_i − b_{i−1})) y_j + Σ_{j not in S} (max_i a_ij) x_j >= b_last.
//
// For take the last i whose y_j in S are all zero: the second sum covers b_i, and the first each later
// step. These are the path inequalities of Van Roy and Wolsey, and the (l, S) ones of lot sizing.
import { CUT_ROUNDING, ON_BOUND } from "../../numerics/cuts.js";
import type { Separation, Separator } from "./separation.js";
import { SparseSum } from "./sparse-sum.js";

const MOST_STEPS = 12;

export const separateFlowPaths: Separator = (separation) => {
  const { point, bounds } = separation;
  const { columnCount, lower, upper, values } = point;
  const path = new Path(separation);
  for (let r = 0; r < point.firstCut && !separation.isSpent; r++) {
    const { indices, coefficients } = point.rows[r];
    const variable = columnCount + r;
    if (indices.length < 2 || point.slackOf(variable) > ON_BOUND) continue;
    for (let sign = -1; sign <= 1; sign += 2) {
      const side = sign > 0 ? lower[variable] : upper[variable];
      if (!(Math.abs(values[variable] - side) <= ON_BOUND * point.lengths[variable])) continue;
      const isInflow = (j: number, k: number): boolean =>
        sign * coefficients[k] > 0 &&
        bounds.switches[j] !== undefined &&
        bounds.switches[j].integer !== indices[1 - k];
      if (indices.some(isInflow)) path.follow(r, sign);
    }
    separation.work += indices.length;
  }
};

class Path {
  /** Of the rows so far, which is at least `side`. */
  private readonly sum: SparseSum;
  private side = 0;
  private size = 0;
  private demand = 0;
  /** By column: its greatest coefficient, and the steps of demand that it could serve. */
  private readonly greatest: Float64Array;
  private readonly served: Float64Array;

  constructor(private readonly separation: Separation) {
    const { columnCount } = separation.point;
    this.sum = new SparseSum(columnCount);
    this.greatest = new Float64Array(columnCount);
    this.served = new Float64Array(columnCount);
  }

  /** Offers each cut along the way that is violated more than those before it. */
  follow(start: number, sign: number): void {
    const { sum } = this;
    const used: number[] = [];
    let deepest = ON_BOUND;
    let next: Link | undefined = { row: start, weight: sign };
    while (next && used.push(next.row) <= MOST_STEPS && this.add(next)) {
      const violation = this.violation();
      if (violation > deepest) {
        this.offer();
        deepest = violation;
      }
      next = this.nextLink(used);
      this.separation.work += 4 * sum.count;
    }
    for (let k = 0; k < sum.count; k++)
      this.greatest[sum.variables[k]] = this.served[sum.variables[k]] = 0;
    sum.clear();
    this.side = this.size = this.demand = 0;
  }

  /** False if a column has no lower bound to be measured from. */
  private add({ row, weight }: Link): boolean {
    const { sum, greatest, served } = this;
    const { point } = this.separation;
    const side = weight * (weight > 0 ? point.lower : point.upper)[point.columnCount + row];
    sum.addForm(point.rows[row], weight);
    this.side += side;
    this.size += Math.abs(side);
    let demand = this.side - CUT_ROUNDING * this.size;
    for (let k = 0; k < sum.count; k++) {
      const j = sum.variables[k];
      demand -=
        sum.coefficientOf(j) * point.lower[j] + CUT_ROUNDING * sum.sizes[j] * point.reachOf(j);
    }
    if (!Number.isFinite(demand)) return false;
    const step = demand - this.demand;
    if (step <= 0) return true;
    this.demand = demand;
    for (let k = 0; k < sum.count; k++) {
      const j = sum.variables[k];
      const coefficient = sum.coefficientOf(j);
      if (coefficient <= 0 || point.lower[j] === point.upper[j]) continue;
      greatest[j] = Math.max(greatest[j], coefficient);
      served[j] += step;
    }
    return true;
  }

  /** The integer that the column is to be counted by, or −1 if it counts less as itself. */
  private switchFor(j: number): number {
    const { point, bounds } = this.separation;
    const { values, lower } = point;
    const integer = point.isWhole[j] ? j : bounds.switches[j]?.integer;
    if (integer === undefined) return -1;
    const asSwitch = this.served[j] * (values[integer] - lower[integer]);
    return asSwitch <= this.greatest[j] * (values[j] - lower[j]) ? integer : -1;
  }

  private violation(): number {
    const { values, lower } = this.separation.point;
    let violation = this.demand;
    this.forEachTerm((j, coefficient) => (violation -= coefficient * (values[j] - lower[j])));
    return violation;
  }

  private offer(): void {
    const { draft, point } = this.separation;
    let side = -this.demand;
    this.forEachTerm((j, coefficient) => {
      draft.add(j, -coefficient);
      side -= coefficient * point.lower[j];
    });
    this.separation.offer(side, this.demand);
  }

  private forEachTerm(visit: (column: number, coefficient: number) => void): void {
    const { sum, served, greatest } = this;
    for (let k = 0; k < sum.count; k++) {
      const j = sum.variables[k];
      if (served[j] === 0) continue;
      const integer = this.switchFor(j);
      if (integer < 0) visit(j, greatest[j]);
      else visit(integer, served[j]);
    }
  }

  /** Follows the largest outflow into a tight row of the model. */
  private nextLink(used: readonly number[]): Link | undefined {
    const { sum, separation } = this;
    const { point } = separation;
    const { values, lower, upper, columnCount } = point;
    let link: Link | undefined;
    let largest = ON_BOUND;
    for (let k = 0; k < sum.count; k++) {
      const j = sum.variables[k];
      const outflow = -sum.coefficientOf(j) * (values[j] - lower[j]);
      if (!(outflow > largest)) continue;
      for (const row of separation.tightRowsOf(j)) {
        if (row >= point.firstCut || used.includes(row)) continue;
        const { indices, coefficients } = point.rows[row];
        const weight = -sum.coefficientOf(j) / coefficients[indices.indexOf(j)];
        if (!Number.isFinite((weight > 0 ? lower : upper)[columnCount + row])) continue;
        link = { row, weight };
        largest = outflow;
        if (lower[columnCount + row] === upper[columnCount + row]) break;
      }
    }
    return link;
  }
}

interface Link {
  readonly row: number;
  readonly weight: number;
}
