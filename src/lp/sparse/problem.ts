import { columnScales, nearestPowerOfTwo, rowScale } from "../scaling.js";
import type { LinearProgram, LpRow } from "../simplex.js";
import { PackedLists } from "./packed-lists.js";

/** Rounding in a scaled cost above this would drown the dual tolerance. */
const LARGEST_SCALED_COST = 2 ** 16;

/** Where a variable is. The first two are also the direction in which it may move. */
export const AT_LOWER = 1;
export const AT_UPPER = -1;
/** Nonbasic and without bounds. */
export const AT_ZERO = 0;
export const BASIC = 2;

/**
 * What `push` remembers: the LP as the caller stated it, and where each variable is. The scaled
 * matrix is [A, −I], with one column for each variable, and its product with the values is zero.
 */
export class Problem {
  readonly columnCount: number;
  readonly rows: LpRow[] = [];
  readonly cost: Float64Array;
  /** A scaled objective is the true one times this. */
  costScale = 1;
  /** By variable. */
  readonly lower: number[];
  readonly upper: number[];
  readonly scales: number[];
  readonly places: number[];
  readonly scaledRows = new PackedLists();
  /** Set when the rows or the set of basic variables change other than by a pivot. */
  basisChanged = true;

  private readonly transposed = new PackedLists();
  private rowsChanged = true;
  /** Four numbers for each change: the variable, and its bounds and place before. */
  private readonly trail: number[] = [];
  private readonly frames: { trailLength: number; rowCount: number }[] = [];
  /** By variable: the last era in which it went on the trail. Each push and pop starts an era. */
  private readonly savedIn: number[];
  private era = 0;

  constructor({ cost, lower, upper, rows }: LinearProgram) {
    this.columnCount = cost.length;
    this.cost = new Float64Array(cost.length);
    this.lower = Array.from(lower);
    this.upper = Array.from(upper);
    this.scales = Array.from(columnScales(cost.length, rows));
    this.places = this.lower.map(() => AT_ZERO);
    this.savedIn = this.lower.map(() => 0);
    this.setCost(cost);
    for (const row of rows) this.addRow(row);
  }

  get variableCount(): number {
    return this.columnCount + this.rows.length;
  }

  get scaledColumns(): PackedLists {
    if (this.rowsChanged) this.transposed.transpose(this.scaledRows, this.variableCount);
    this.rowsChanged = false;
    return this.transposed;
  }

  setCost(cost: ArrayLike<number>): void {
    let smallest = Infinity;
    let largest = 0;
    for (let j = 0; j < this.columnCount; j++) {
      this.cost[j] = cost[j];
      if (cost[j] === 0) continue;
      smallest = Math.min(smallest, Math.abs(cost[j]) / this.scales[j]);
      largest = Math.max(largest, Math.abs(cost[j]) / this.scales[j]);
    }
    this.costScale = 1 / nearestPowerOfTwo(Math.max(smallest, largest / LARGEST_SCALED_COST));
  }

  addRow(row: LpRow): number {
    const variable = this.variableCount;
    const scale = rowScale(row, this.scales);
    for (let k = 0; k < row.indices.length; k++) {
      const j = row.indices[k];
      const entry = (row.coefficients[k] * scale) / this.scales[j];
      if (entry !== 0) this.scaledRows.push(j, entry);
    }
    this.scaledRows.push(variable, -1);
    this.scaledRows.close();
    this.rows.push(row);
    this.lower.push(row.lower);
    this.upper.push(row.upper);
    this.scales.push(scale);
    this.places.push(BASIC);
    this.savedIn.push(this.era);
    this.rowsChanged = this.basisChanged = true;
    return variable;
  }

  setBounds(variable: number, lower: number, upper: number): void {
    this.save(variable);
    this.lower[variable] = lower;
    this.upper[variable] = upper;
  }

  setPlace(variable: number, place: number): void {
    if (this.places[variable] === place) return;
    this.save(variable);
    this.places[variable] = place;
  }

  /** Returns to the basis of the rows' own variables. */
  resetBasis(): void {
    for (let v = 0; v < this.variableCount; v++) {
      this.setPlace(v, v < this.columnCount ? AT_ZERO : BASIC);
    }
    this.basisChanged = true;
  }

  hasCrossedBounds(): boolean {
    const { lower, upper } = this;
    for (let v = 0; v < lower.length; v++) {
      if (lower[v] > upper[v] || lower[v] === Infinity || upper[v] === -Infinity) return true;
    }
    return false;
  }

  push(): void {
    this.frames.push({ trailLength: this.trail.length, rowCount: this.rows.length });
    this.era++;
  }

  pop(): void {
    const frame = this.frames.pop();
    if (!frame) throw new Error("pop without push");
    const { trail, places } = this;
    for (let k = trail.length - 4; k >= frame.trailLength; k -= 4) {
      const variable = trail[k];
      this.lower[variable] = trail[k + 1];
      this.upper[variable] = trail[k + 2];
      if ((places[variable] === BASIC) !== (trail[k + 3] === BASIC)) this.basisChanged = true;
      places[variable] = trail[k + 3] | 0;
    }
    trail.length = frame.trailLength;
    this.era++;
    if (frame.rowCount === this.rows.length) return;
    this.rows.length = frame.rowCount;
    this.scaledRows.truncate(frame.rowCount);
    for (const list of [this.lower, this.upper, this.scales, places, this.savedIn]) {
      list.length = this.variableCount;
    }
    this.rowsChanged = this.basisChanged = true;
  }

  private save(variable: number): void {
    if (this.frames.length === 0 || this.savedIn[variable] === this.era) return;
    this.savedIn[variable] = this.era;
    this.trail.push(variable, this.lower[variable], this.upper[variable], this.places[variable]);
  }
}
