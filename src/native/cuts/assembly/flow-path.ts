// Along a path of balances, let the first i of them add up to Σ a_ij x_j >= b_i, with x >= 0 and
// rising b_i. If x_j is zero unless an integer y_j is at least 1, it need only count for the demand
// that comes after it enters:
//
//     Σ_{j in S} (Σ_{i: a_ij > 0} (b_i − b_{i−1})) y_j + Σ_{j not in S} (max_i a_ij) x_j >= b_last.
//
// For take the last i whose y_j in S are all zero: the second sum covers b_i, and the first each later
// step. These are the path inequalities of Van Roy and Wolsey, and the (l, S) ones of lot sizing.
import { Doubles, doubles, NONE } from "../../../lp/sparse/assembly/arrays";
import { CUT_ROUNDING, ON_BOUND } from "../../../numerics/cuts";
import { Separation } from "./separation";
import { SparseSum } from "./sparse-sum";

const MOST_STEPS = 12;

export function separateFlowPaths(separation: Separation): void {
  const point = separation.point;
  const path = new Path(separation);
  for (let r = 0; r < point.firstCut && !separation.isSpent; r++) {
    const variable = point.columnCount + r;
    if (point.rows.lengthOf(r) < 2 || point.slackOf(variable) > ON_BOUND) continue;
    for (let sign: f64 = -1; sign <= 1; sign += 2) {
      const slack = abs(point.values[variable] - point.startOf(variable, sign));
      if (slack <= ON_BOUND * point.lengths[variable] && hasInflow(separation, r, sign)) {
        path.follow(r, sign);
      }
    }
    separation.work += point.rows.lengthOf(r);
  }
}

/** One that an integer switches, in a row that is not that switch itself. */
function hasInflow(separation: Separation, row: i32, sign: f64): bool {
  const rows = separation.point.rows;
  const first = rows.start[row];
  for (let k = first; k < rows.start[row + 1]; k++) {
    const bound = separation.bounds.switches[rows.index[k]];
    if (!bound || sign * rows.value[k] <= 0) continue;
    if (k > first + 1 || bound.integer !== rows.index[2 * first + 1 - k]) return true;
  }
  return false;
}

class Path {
  /** Of the rows so far, which is at least `side`. */
  private sum: SparseSum;
  private used: i32[] = [];
  private side: f64 = 0;
  private size: f64 = 0;
  private demand: f64 = 0;
  /** By column: its greatest coefficient, and the steps of demand that it could serve. */
  private greatest: Doubles;
  private served: Doubles;

  constructor(private separation: Separation) {
    const columnCount = separation.point.columnCount;
    this.sum = new SparseSum(columnCount);
    this.greatest = doubles(columnCount);
    this.served = doubles(columnCount);
  }

  /** Offers each cut along the way that is violated more than those before it. */
  follow(start: i32, sign: f64): void {
    const sum = this.sum;
    let deepest = ON_BOUND;
    for (let goesOn = this.add(start, sign); goesOn; goesOn = this.addNextLink()) {
      const violation = this.violation();
      if (violation > deepest) {
        this.offer();
        deepest = violation;
      }
      this.separation.work += 4 * sum.count;
    }
    for (let k = 0; k < sum.count; k++) {
      this.greatest[sum.variables[k]] = 0;
      this.served[sum.variables[k]] = 0;
    }
    sum.clear();
    this.used.length = 0;
    this.side = this.size = this.demand = 0;
  }

  /** False if a column has no lower bound to be measured from. */
  private add(row: i32, weight: f64): bool {
    const sum = this.sum;
    const point = this.separation.point;
    const side = weight * point.startOf(point.columnCount + row, weight);
    this.used.push(row);
    sum.addRow(point.rows, row, weight);
    this.side += side;
    this.size += abs(side);
    let demand = this.side - CUT_ROUNDING * this.size;
    for (let k = 0; k < sum.count; k++) {
      const j = sum.variables[k];
      demand -=
        sum.coefficientOf(j) * point.lower[j] + CUT_ROUNDING * sum.sizes[j] * point.reachOf(j);
    }
    if (!isFinite(demand)) return false;
    const step = demand - this.demand;
    if (step <= 0) return true;
    this.demand = demand;
    for (let k = 0; k < sum.count; k++) {
      const j = sum.variables[k];
      const coefficient = sum.coefficientOf(j);
      if (coefficient <= 0 || point.lower[j] === point.upper[j]) continue;
      this.greatest[j] = max(this.greatest[j], coefficient);
      this.served[j] += step;
    }
    return true;
  }

  /** The integer that the column is to be counted by, or NONE if it counts less as itself. */
  private switchFor(j: i32): i32 {
    const bound = this.separation.bounds.switches[j];
    const integer = this.separation.point.isWhole[j] ? j : bound ? bound.integer : NONE;
    if (integer === NONE) return NONE;
    return this.served[j] * this.riseOf(integer) <= this.greatest[j] * this.riseOf(j)
      ? integer
      : NONE;
  }

  private riseOf(j: i32): f64 {
    return this.separation.point.values[j] - this.separation.point.lower[j];
  }

  private violation(): f64 {
    let violation = this.demand;
    for (let k = 0; k < this.sum.count; k++) {
      const j = this.sum.variables[k];
      if (this.served[j] === 0) continue;
      const integer = this.switchFor(j);
      violation -=
        integer === NONE
          ? this.greatest[j] * this.riseOf(j)
          : this.served[j] * this.riseOf(integer);
    }
    return violation;
  }

  private offer(): void {
    let side = -this.demand;
    for (let k = 0; k < this.sum.count; k++) {
      const j = this.sum.variables[k];
      if (this.served[j] === 0) continue;
      const integer = this.switchFor(j);
      const column = integer === NONE ? j : integer;
      const coefficient = integer === NONE ? this.greatest[j] : this.served[j];
      this.separation.draft.add(column, -coefficient);
      side -= coefficient * this.separation.point.lower[column];
    }
    this.separation.offer(side, this.demand);
  }

  /** Follows the largest outflow into a tight row of the model. False where the path ends. */
  private addNextLink(): bool {
    const sum = this.sum;
    const point = this.separation.point;
    const tightRows = this.separation.tightRows;
    let link = NONE;
    let linkWeight: f64 = 0;
    let largest = ON_BOUND;
    for (let k = 0; k < sum.count; k++) {
      const j = sum.variables[k];
      const outflow = -sum.coefficientOf(j) * this.riseOf(j);
      if (!(outflow > largest)) continue;
      for (let n = tightRows.start[j]; n < tightRows.start[j + 1]; n++) {
        const row = tightRows.index[n];
        const variable = point.columnCount + row;
        const weight = -sum.coefficientOf(j) / tightRows.value[n];
        if (row >= point.firstCut || this.used.includes(row)) continue;
        if (!isFinite(point.startOf(variable, weight))) continue;
        link = row;
        linkWeight = weight;
        largest = outflow;
        if (point.lower[variable] === point.upper[variable]) break;
      }
    }
    return link !== NONE && this.used.length < MOST_STEPS && this.add(link, linkWeight);
  }
}
