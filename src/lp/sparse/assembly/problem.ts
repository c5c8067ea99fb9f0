import { LARGEST_SCALED_COST } from "../../../numerics/tolerances";
import { AT_ZERO, BASIC } from "../../place";
import { Doubles, doubles, Integers, integers, withRoom } from "./arrays";
import { PackedLists } from "./packed-lists";

/** The power of two that brings a size nearest to 1. */
export function scaleFor(size: f64): f64 {
  const exponentBits = reinterpret<u64>(size * Math.SQRT2) & 0x7ff0000000000000;
  return exponentBits === 0 || !isFinite(size) ? 1 : 1 / reinterpret<f64>(exponentBits);
}

/**
 * What `push` remembers: the LP as the caller stated it, scaled, and where each variable is. The
 * matrix is [A, −I], with one column for each variable, and its product with the values is zero.
 */
export class Problem {
  rows: PackedLists = new PackedLists(0);
  cost: Doubles;
  /** A scaled objective is the true one times this. */
  costScale: f64 = 1;
  /** By variable. A scaled value is the true one times its scale. */
  scales: Doubles;
  lower: Doubles;
  upper: Doubles;
  places: Integers;
  /** What has changed other than by a pivot, since a solve last took note. */
  rowsChanged: bool = true;
  basisChanged: bool = true;
  costChanged: bool = true;
  depth: i32 = 0;

  private transposed: PackedLists = new PackedLists(0);
  private isTransposed: bool = false;
  /** Four numbers for each change: the variable, and its bounds and place before. */
  private trail: Doubles = doubles(16);
  private trailLength: i32 = 0;
  /** Two numbers for each level: the length of the trail, and the number of rows. */
  private levels: Integers = integers(16);
  /** By variable: the last era in which it went on the trail. Each push and pop starts an era. */
  private savedIn: Integers;
  private era: i32 = 0;

  constructor(
    public columnCount: i32,
    rowCount: i32,
  ) {
    const capacity = columnCount + rowCount;
    this.cost = doubles(columnCount + 1);
    this.scales = doubles(capacity);
    this.lower = doubles(capacity);
    this.upper = doubles(capacity);
    this.places = integers(capacity);
    this.savedIn = integers(capacity);
  }

  @inline get variableCount(): i32 {
    return this.columnCount + this.rows.count;
  }

  get columns(): PackedLists {
    if (!this.isTransposed) {
      this.transposed.start = withRoom(this.transposed.start, this.variableCount + 2);
      this.transposed.transpose(this.rows, this.variableCount);
      this.isTransposed = true;
    }
    return this.transposed;
  }

  setCost(cost: Doubles): void {
    let smallest = Infinity;
    let largest: f64 = 0;
    for (let j = 0; j < this.columnCount; j++) {
      const size = abs(cost[j]) / this.scales[j];
      if (size > 0) smallest = min(smallest, size);
      largest = max(largest, size);
    }
    this.costScale = scaleFor(max(smallest, largest / LARGEST_SCALED_COST));
    for (let j = 0; j < this.columnCount; j++) {
      this.cost[j] = (cost[j] * this.costScale) / this.scales[j];
    }
    this.costChanged = true;
  }

  addRow(indices: Integers, coefficients: Doubles, length: i32, lower: f64, upper: f64): void {
    const rows = this.rows;
    const variable = this.variableCount;
    this.makeRoom(variable + 1);
    let largest: f64 = 0;
    for (let k = 0; k < length; k++) {
      largest = max(largest, abs(coefficients[k]) / this.scales[indices[k]]);
    }
    const scale = scaleFor(largest);
    rows.reserve(length + 1);
    for (let k = 0; k < length; k++) {
      const entry = (coefficients[k] * scale) / this.scales[indices[k]];
      if (entry !== 0) rows.push(indices[k], entry);
    }
    rows.push(variable, -1);
    rows.close();
    this.scales[variable] = scale;
    this.lower[variable] = lower * scale;
    this.upper[variable] = upper * scale;
    this.places[variable] = BASIC;
    this.savedIn[variable] = this.era;
    this.noteNewRows();
  }

  /** Keeps the rows whose variables are marked, and moves the entries of `weights` along. */
  keepRows(marks: Integers, weights: Doubles): void {
    const rows = this.rows;
    const count = rows.count;
    rows.truncate(0);
    for (let i = 0, first = 0; i < count; i++) {
      const end = rows.start[i + 1];
      const from = this.columnCount + i;
      const to = this.variableCount;
      if (marks[from] !== 0) {
        for (let k = first; k < end - 1; k++) rows.push(rows.index[k], rows.value[k]);
        rows.push(to, -1);
        rows.close();
        this.scales[to] = this.scales[from];
        this.lower[to] = this.lower[from];
        this.upper[to] = this.upper[from];
        this.places[to] = this.places[from];
        weights[to] = weights[from];
      }
      first = end;
    }
    this.noteNewRows();
  }

  setBounds(variable: i32, lower: f64, upper: f64): void {
    this.save(variable);
    this.lower[variable] = lower * this.scales[variable];
    this.upper[variable] = upper * this.scales[variable];
  }

  @inline setPlace(variable: i32, place: i32): void {
    if (this.places[variable] !== place) {
      this.save(variable);
      this.places[variable] = place;
    }
  }

  /** Returns to the basis of the rows' own variables. */
  resetBasis(): void {
    for (let v = 0; v < this.variableCount; v++) {
      this.setPlace(v, v < this.columnCount ? AT_ZERO : BASIC);
    }
    this.basisChanged = true;
  }

  push(): void {
    this.levels = withRoom(this.levels, 2 * this.depth + 2);
    this.levels[2 * this.depth] = this.trailLength;
    this.levels[2 * this.depth + 1] = this.rows.count;
    this.depth++;
    this.era++;
  }

  pop(): void {
    const trail = this.trail;
    const places = this.places;
    const length = this.levels[2 * --this.depth];
    for (let k = this.trailLength - 4; k >= length; k -= 4) {
      const variable = <i32>trail[k];
      const place = <i32>trail[k + 3];
      this.lower[variable] = trail[k + 1];
      this.upper[variable] = trail[k + 2];
      if ((places[variable] === BASIC) !== (place === BASIC)) this.basisChanged = true;
      places[variable] = place;
    }
    this.trailLength = length;
    this.era++;
    const rowCount = this.levels[2 * this.depth + 1];
    if (rowCount === this.rows.count) return;
    this.rows.truncate(rowCount);
    this.noteNewRows();
  }

  private noteNewRows(): void {
    this.isTransposed = false;
    this.rowsChanged = this.basisChanged = true;
  }

  private makeRoom(variableCount: i32): void {
    this.rows.start = withRoom(this.rows.start, this.rows.count + 3);
    if (variableCount <= this.scales.length) return;
    this.scales = withRoom(this.scales, variableCount);
    this.lower = withRoom(this.lower, variableCount);
    this.upper = withRoom(this.upper, variableCount);
    this.places = withRoom(this.places, variableCount);
    this.savedIn = withRoom(this.savedIn, variableCount);
  }

  private save(variable: i32): void {
    if (this.depth === 0 || this.savedIn[variable] === this.era) return;
    this.savedIn[variable] = this.era;
    const at = this.trailLength;
    const trail = (this.trail = withRoom(this.trail, (this.trailLength += 4)));
    trail[at] = variable;
    trail[at + 1] = this.lower[variable];
    trail[at + 2] = this.upper[variable];
    trail[at + 3] = this.places[variable];
  }
}
